#pragma once

#include <string>

namespace stipple {

/// Whether any analysis writes a field of this name in a layer of this name. That tells the user's own fields from
/// Stipple's in a layer that has no marks, as in an SQLite file or in a result of an earlier release.
bool is_result_field(const std::string& layer, const std::string& field);

}  // namespace stipple
