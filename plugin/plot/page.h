#pragma once

#include <string>

#include "core/analyses/figure.h"
#include "core/io/text/named_value.h"

namespace stipple::plot {

enum class Format { Png, Svg, Pdf };

/// By the extension of a file's name. Throws UsageError for any other.
Format format_of(const NamedValue& path);

/// The content of a file that shows the figure.
std::string render(const Figure& figure, Format format);

}  // namespace stipple::plot
