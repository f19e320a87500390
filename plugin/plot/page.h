#pragma once

#include <string>

#include "core/analyses/figure.h"
#include "core/io/text/named_value.h"

namespace stipple::plot {

class Canvas;

/// A figure is as wide as the text of a report, in points.
inline constexpr double kPageWidth = 520;

enum class Format { Png, Svg, Pdf };

/// Returns the format that the path's extension names, in any letter case. Throws UsageError for any other extension.
Format format_of(const NamedValue& path);

/// Returns the content of a file that shows the figure, which must have a panel. Throws DataError if Cairo fails.
std::string render(const Figure& figure, Format format, double pixels_per_point = 2.5);
/// Does the same for whatever is drawn on white paper of this size.
std::string render(Vec2 size, Format format, double pixels_per_point, const std::function<void(Canvas&)>& draw);

}  // namespace stipple::plot
