#pragma once

// Parts of figures and layers that several analyses share.

#include <span>

#include "core/analyses/analysis.h"
#include "core/estimators/kernel/criterion.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// Returns a label such as "Distance (m)".
std::string axis_label(std::string_view quantity, const Unit& unit);

Panel criterion_panel(const Criterion& criterion, const std::vector<std::size_t>& minima, const Unit& unit);
/// Where the points have weights or repeats, their dots are sized by those.
Panel map_panel(const Window& window, const Pattern& points, const Frame& frame);
/// These dots must not hide a map's image, so of those that would crowd each other only the heaviest is drawn.
Series sparse_dots(const Window& window, const Pattern& points, std::string_view noun = "point");

/// Removes the labels from a panel whose series another panel has named.
void drop_legend(Panel& panel);

/// These add to a series of a map.
void add_path(Series& series, const Path& path, double value = kNull);
void add_name(Series& series, Vec2 at, std::string name);
/// Makes a map with shaded lines.
Panel line_map(std::vector<Series> series, std::string colour_label, const Frame& frame);

/// Records that the hull was taken for the window, if it was.
void record_window(const MappedSettings& settings, Report& report);

inline constexpr auto kCriterionField = field::real("t m", "A smoothing radius, and the estimate M̂ of its error");
inline constexpr auto kScaleField = field::whole("scale", "The rank of a minimum that was chosen");
/// Sets those fields in the block of rows that the table has just started.
void set_criterion(Table& table, const Criterion& criterion, const std::vector<std::size_t>& minima);

}  // namespace stipple
