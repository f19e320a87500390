#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "core/io/read/source.h"

class OGRFeature;
class OGRFeatureQuery;

namespace stipple {

/// A condition in OGR's SQL, for sources that have no engine of their own.
class RowFilter {
 public:
  /// Nothing if the condition is empty. Throws UsageError if it cannot be used on the source.
  static std::optional<RowFilter> of(Source& source, const NamedValue& condition, bool any_case = false);

  bool passes(const Row& row) const;

 private:
  RowFilter() = default;
  /// Returns GDAL's objection, or nothing.
  std::string compile(const Source& source, const std::vector<FieldType>& types, const std::string& condition);

  bool any_case_ = false;
  std::set<std::size_t> dates_;
  std::vector<std::pair<int, FieldType>> used_;
  std::shared_ptr<OGRFeature> feature_;
  std::shared_ptr<OGRFeatureQuery> query_;
};

UsageError unusable_filter(const Source& source, const NamedValue& condition, const std::string& reason);

}  // namespace stipple
