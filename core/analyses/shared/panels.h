#pragma once

// Parts of figures and layers that several analyses share.

#include <span>

#include "core/analyses/analysis.h"
#include "core/estimators/kernel/criterion.h"
#include "geometry/plane/window.h"

namespace stipple {

/// "Distance (m)".
std::string axis_label(std::string_view quantity, const Unit& unit);

Panel criterion_panel(const Criterion& criterion, const std::vector<std::size_t>& minima, const Unit& unit);
Panel map_panel(const Window& window, std::span<const Vec2> points, const Unit& unit);

/// These add to a series of a map.
void add_path(Series& series, const Path& path, double value = kNull);
void add_name(Series& series, Vec2 at, std::string name);
/// A map with shaded lines.
Panel line_map(std::vector<Series> series, std::string colour_label, const Unit& unit);

/// Adds the fields t, m and scale to the block of rows that the table has just started.
void set_criterion(Table& table, const Criterion& criterion, const std::vector<std::size_t>& minima);

}  // namespace stipple
