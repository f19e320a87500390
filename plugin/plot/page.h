#pragma once

#include <string>

#include "core/analyses/figure.h"
#include "core/io/text/setting.h"

namespace stipple::plot {

enum class Format { Png, Svg, Pdf };

/// By the extension of a file's name. Throws UsageError for any other.
Format format_of(const Setting& path);

/// The content of a file that shows the figure.
std::string render(const Figure& figure, Format format);

}  // namespace stipple::plot
