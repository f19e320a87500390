#pragma once

#include <functional>
#include <string>

#include "core/io/read/source.h"

namespace stipple {

/// SQLite takes a name in double quotes for text if no field has it, so that a misspelt field passes every row or
/// none. This throws UsageError for such a name, unless it stands where text is compared with a field of text.
/// `compiles` says whether the database accepts a condition.
void check_quoted_names(Source& source, const NamedValue& condition,
                        const std::function<bool(const std::string&)>& compiles);

}  // namespace stipple
