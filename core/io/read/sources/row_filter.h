#pragma once

#include <memory>
#include <vector>

#include "core/io/read/source.h"

class OGRFeature;
class OGRFeatureQuery;

namespace stipple {

/// A condition in OGR's SQL, for sources that have no engine of their own.
class RowFilter {
 public:
  /// Throws UsageError if the condition cannot be used on the source.
  RowFilter(Source& source, const Setting& condition);

  bool passes(const Row& row) const;

 private:
  std::vector<std::pair<int, FieldType>> used_;
  std::shared_ptr<OGRFeature> feature_;
  std::shared_ptr<OGRFeatureQuery> query_;
};

UsageError unusable_filter(const Source& source, const Setting& condition, const std::string& reason);

}  // namespace stipple
