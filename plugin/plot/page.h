#pragma once

#include <string>

#include "core/analyses/figure.h"
#include "core/io/text/named_value.h"

namespace stipple::plot {

enum class Format { Png, Svg, Pdf };

/// Returns the format that the path's extension names, in any letter case. Throws UsageError for any other extension.
Format format_of(const NamedValue& path);

/// Returns the content of a file that shows the figure, which must have a panel. Throws DataError if Cairo fails.
std::string render(const Figure& figure, Format format);

}  // namespace stipple::plot
