#pragma once

#include <string>

#include "core/io/text/named_value.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// The bytes of a text file as UTF-8. UTF-8, UTF-16 and UTF-32 are recognised; anything else is taken to be in
/// `code_page`, or if that is empty in CP1252, with a notice. Throws DataError for what is not text.
std::string decode_text(std::string bytes, const NamedValue& code_page, const std::string& name, Monitor& monitor);

}  // namespace stipple
