#pragma once

#include <functional>
#include <string>

#include "core/io/read/source.h"

namespace stipple {

/// SQLite takes a name in double quotes for text if no field has it, so that a misspelt field passes every row or none.
/// This throws UsageError for such a name. If the name is compared with a field of text, or looks like a number or a
/// date, text is likely meant, and the source only gets a doubt. `compiles` says whether the database accepts a
/// condition.
void check_quoted_names(Source& source, const NamedValue& condition,
                        const std::function<bool(const std::string&)>& compiles);

/// Returns the condition with the names of fields in double quotes, as one that is a word of SQL needs, such as set.
std::string with_quoted_names(const Source& source, const std::string& sql);

}  // namespace stipple
