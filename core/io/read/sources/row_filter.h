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
  /// Compiles the condition for the source's fields, or returns nothing if it is empty. With `any_case`, letter case
  /// does not count in text. Throws UsageError if the condition cannot be used on the source.
  static std::optional<RowFilter> of(Source& source, const NamedValue& condition, bool any_case = false);

  /// The row must be one of the source's, with the fields that the condition uses readable.
  bool passes(const Row& row) const;

 private:
  RowFilter() = default;

  /// Returns GDAL's objection to the condition, which is empty if it has none.
  std::string compile(const Source& source, const std::vector<FieldType>& types, const std::string& condition);

  bool any_case_ = false;
  std::set<std::size_t> dates_;
  std::vector<std::pair<int, FieldType>> used_;
  std::shared_ptr<OGRFeature> feature_;
  std::shared_ptr<OGRFeatureQuery> query_;
};

/// Returns the error for a condition that cannot be used, which lists the source's fields.
UsageError unusable_filter(const Source& source, const NamedValue& condition, const std::string& reason);

}  // namespace stipple
