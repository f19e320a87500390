#include "core/analyses/shared/panels.h"

namespace stipple {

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

Panel map_panel(const Window& window, std::span<const Vec2> points, const Unit& unit) {
  constexpr std::size_t kMostDots = 20'000;
  Series boundary{Series::Kind::Outline};
  for (const Polygon& polygon : window.polygons()) {
    for (const Path& ring : polygon) add_path(boundary, ring);
  }
  const std::size_t stride = points.size() / kMostDots + 1;
  Series dots{Series::Kind::Dots,
              counted(points.size(), "point") + (stride > 1 ? fmt::format(", 1 in {} drawn", stride) : "")};
  for (std::size_t i = 0; i < points.size(); i += stride) {
    dots.x.push_back(points[i].x);
    dots.y.push_back(points[i].y);
  }
  return {.x_label = axis_label("x", unit), .y_label = axis_label("y", unit), .series = {boundary, dots}, .map = true};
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

void set_criterion(Table& table, const Criterion& criterion, const std::vector<std::size_t>& minima) {
  std::vector<double> ranks(criterion.t.size(), kNull);
  for (std::size_t rank = 0; rank < minima.size(); ++rank) ranks[minima[rank]] = static_cast<double>(rank + 1);
  table.set("t", criterion.t).set("m", criterion.m).set("scale", ranks, FieldType::Integer);
}

}  // namespace stipple
