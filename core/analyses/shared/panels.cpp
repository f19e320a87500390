#include "core/analyses/shared/panels.h"

#include <map>

#include "geometry/index/point_strips.h"

namespace stipple {
namespace {

/// At most one dot in each cell of a grid with so many along the window.
Series dots_of(const Window& window, const Pattern& points, std::string_view noun, double across) {
  if (points.size() == 0) return {Series::Kind::Dots};
  const Pattern places = PointStrips(points).merged().pattern();
  const Box& box = window.bounds();
  std::map<Vec2, std::size_t> heaviest;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Vec2 at = across / box.longer_side() * (places.points[i] - box.low);
    std::size_t& kept = heaviest.try_emplace({std::floor(at.x), std::floor(at.y)}, i).first->second;
    if (places.weight(i) > places.weight(kept)) kept = i;
  }
  const auto [least, most] = std::minmax_element(places.weights.begin(), places.weights.end());
  const bool sized = least != places.weights.end() && *least < *most;
  Series dots{sized ? Series::Kind::Rings : Series::Kind::Dots, counted(points.size(), noun)};
  if (sized) dots.label += fmt::format(", by {} up to {:.4g}", points.weights.empty() ? "repeats" : "size", *most);
  if (heaviest.size() < places.size()) dots.label += ", thinned where crowded";
  for (const auto& [cell, i] : heaviest) {
    dots.x.push_back(places.points[i].x);
    dots.y.push_back(places.points[i].y);
    if (sized) dots.values.push_back(places.weights[i]);
  }
  return dots;
}

}  // namespace

std::string axis_label(std::string_view quantity, const Unit& unit) {
  return fmt::format("{} ({})", quantity, unit.named() ? unit.name : "data units");
}

Panel criterion_panel(const Criterion& criterion, const std::vector<std::size_t>& minima, const Unit& unit) {
  Panel panel{.x_label = axis_label("Radius t", unit), .y_label = "Criterion M(t)", .log_x = true};
  panel.series.push_back({.x = criterion.t, .y = criterion.m});
  for (std::size_t rank = 0; rank < minima.size(); ++rank) {
    const std::size_t i = minima[rank];
    panel.series.push_back(
        {Series::Kind::Markers, "t = " + unit.show(criterion.t[i]), {criterion.t[i]}, {criterion.m[i]}, {}, rank});
  }
  return panel;
}

Panel map_panel(const Window& window, const Pattern& points, const Unit& unit) {
  constexpr double kFineEnough = 400;
  Series boundary{Series::Kind::Outline};
  for (const Polygon& polygon : window.polygons()) {
    for (const Path& ring : polygon) add_path(boundary, ring);
  }
  return {.x_label = axis_label("x", unit),
          .y_label = axis_label("y", unit),
          .series = {boundary, dots_of(window, points, "point", points.size() > 20'000 ? kFineEnough : 1e6)},
          .map = true};
}

Series sparse_dots(const Window& window, const Pattern& points, std::string_view noun) {
  return dots_of(window, points, noun, 90);
}

void drop_legend(Panel& panel) {
  for (Series& series : panel.series) series.label.clear();
}

void add_path(Series& series, const Path& path, double value) {
  for (const Vec2 p : path) {
    series.x.push_back(p.x);
    series.y.push_back(p.y);
  }
  series.x.push_back(kNull);
  series.y.push_back(kNull);
  series.values.resize(series.x.size(), value);
}

void add_name(Series& series, Vec2 at, std::string name) {
  series.x.push_back(at.x);
  series.y.push_back(at.y);
  series.names.push_back(std::move(name));
}

Panel line_map(std::vector<Series> series, std::string colour_label, const Unit& unit) {
  return {.x_label = axis_label("x", unit),
          .y_label = axis_label("y", unit),
          .series = std::move(series),
          .map = true,
          .colour_label = std::move(colour_label),
          .wide = true};
}

void record_window(const MappedSettings& settings, Report& report) {
  if (!settings.window) report.used[option::kWindow.path.name] = "hull";
}

void set_criterion(Table& table, const Criterion& criterion, const std::vector<std::size_t>& minima) {
  std::vector<double> ranks(criterion.t.size(), kNull);
  for (std::size_t rank = 0; rank < minima.size(); ++rank) ranks[minima[rank]] = static_cast<double>(rank + 1);
  table.set("t", criterion.t).set("m", criterion.m).set("scale", ranks);
}

}  // namespace stipple
