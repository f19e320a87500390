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
  std::vector<std::string> remarks;
  if (sized) remarks.emplace_back(points.weights.empty() ? "larger where several coincide" : "larger with more weight");
  if (heaviest.size() < places.size()) remarks.emplace_back("not all drawn where crowded");
  if (!remarks.empty()) dots.label += " (" + join(remarks, "; ") + ")";
  for (const auto& [cell, i] : heaviest) {
    dots.x.push_back(places.points[i].x);
    dots.y.push_back(places.points[i].y);
    if (sized) dots.values.push_back(places.weights[i]);
  }
  return dots;
}

/// Makes a map whose axes are marked in the coordinates of the results.
Panel map_in(const Frame& frame, std::vector<Series> series) {
  Box box;
  for (const Series& one : series) {
    for (std::size_t i = 0; i < one.y.size(); ++i) {
      if (!std::isnan(one.x[i])) box.add({one.x[i], one.y[i]});
    }
  }
  const auto way = box.longer_side() > 0 ? frame.reprojection(box.grown(box.longer_side() / 10)) : std::nullopt;
  const bool in_degrees = way && frame.output_crs().geographic();
  const Unit unit = way && !in_degrees ? frame.output_crs().unit() : frame.unit();
  return {.x_label = in_degrees ? "Longitude" : axis_label("x", unit),
          .y_label = in_degrees ? "Latitude" : axis_label("y", unit),
          .series = std::move(series),
          .map = true,
          .unit = frame.unit(),
          .written = way ? std::optional(way->to_written) : std::nullopt};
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
    panel.series.push_back({Series::Kind::Markers,
                            "Minimum at t = " + unit.about(criterion.t[i], 3),
                            {criterion.t[i]},
                            {criterion.m[i]},
                            {},
                            rank});
  }
  return panel;
}

Panel map_panel(const Window& window, const Pattern& points, const Frame& frame) {
  constexpr double kFineEnough = 400;
  Series boundary{Series::Kind::Outline};
  for (const Polygon& polygon : window.polygons()) {
    for (const Path& ring : polygon) add_path(boundary, ring);
  }
  return map_in(frame, {boundary, dots_of(window, points, "point", points.size() > 20'000 ? kFineEnough : 1e6)});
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

Panel line_map(std::vector<Series> series, std::string colour_label, const Frame& frame) {
  Panel map = map_in(frame, std::move(series));
  map.colour_label = std::move(colour_label);
  map.wide = true;
  return map;
}

void record_window(const MappedSettings& settings, Report& report) {
  if (!settings.window && !settings.population) report.used[option::kWindow.path.name] = "hull";
}

void set_criterion(Table& table, const Criterion& criterion, const std::vector<std::size_t>& minima) {
  std::vector<double> ranks(criterion.t.size(), kNull);
  for (std::size_t rank = 0; rank < minima.size(); ++rank) ranks[minima[rank]] = static_cast<double>(rank + 1);
  table.set("t", criterion.t).set("m", criterion.m).set("scale", ranks);
}

}  // namespace stipple
