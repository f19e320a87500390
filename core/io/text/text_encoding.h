#pragma once

#include <string>

#include "core/io/text/named_value.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// Converts the bytes of a text file to UTF-8. UTF-8, UTF-16 and UTF-32 are recognised. Anything else is taken to be in
/// `code_page`, or if that is not given in CP1252, with a notice. `name` is what messages call the file.
///
/// A NUL byte between the last row and a footer ends the text. Throws DataError for one that has more of the table
/// after it, and UsageError if the code page is needed and unknown.
std::string decode_text(std::string bytes, const NamedValue& code_page, const std::string& name, Monitor& monitor);

}  // namespace stipple
