// A viewer is a picture that Cairo has drawn, with the ranked shapes over it. So its size does not grow with the
// events.

#include <map>

#include "geometry/line/slope.h"
#include "plugin/plot/page.h"
#include "plugin/plot/panel.h"
#include "plugin/plot/series.h"
#include "plugin/report/html.h"

namespace stipple::html {
namespace {

using plot::Axis, plot::Canvas, plot::kPageWidth;

constexpr double kMostRanks = 200;

/// Returns the ranked shapes as JSON. Their vertices are whole steps from the corner of the range, northing first.
std::string shapes_of(const Panel& panel, const Box& range, double step) {
  constexpr std::size_t kMostVertices = 60'000;
  struct Shape {
    const Series* series;
    std::vector<std::string> paths;
    std::size_t vertices;
  };
  std::map<double, Shape> shapes;
  for (const Series& series : panel.series) {
    Path path;
    for (std::size_t i = 0; !series.layer.empty() && i < series.x.size(); ++i) {
      if (!std::isnan(series.x[i])) path.push_back((1 / step) * (Vec2{series.x[i], series.y[i]} - range.low));
      if (!std::isnan(series.x[i]) || path.empty()) continue;
      std::vector<std::string> vertices;
      for (const Vec3 p : simplified(level(std::exchange(path, {})), 1))
        vertices.push_back(fmt::format("[{:.0f},{:.0f}]", p.y, p.x));
      Shape& shape = shapes.try_emplace(series.values[i], Shape{&series, {}, 0}).first->second;
      shape.paths.push_back("[" + join(vertices, ",") + "]");
      shape.vertices += vertices.size();
    }
  }
  std::vector<std::string> listed;
  for (std::size_t vertices = 0; const auto& [rank, shape] : shapes) {
    vertices += shape.vertices;
    if (rank > kMostRanks || vertices > kMostVertices) break;
    listed.push_back(fmt::format(R"({{"rank":{:.0f},"isArea":{},"isInner":{},"paths":[{}]}})", rank,
                                 shape.series->kind == Series::Kind::Contour, shape.series->colour > 0,
                                 join(shape.paths, ",")));
  }
  return "[" + join(listed, ",") + "]";
}

/// Returns the labels that are ranks, as in #3, with their places.
std::string labels_of(const Panel& panel, const Box& range, double step) {
  std::vector<std::string> labels;
  for (const Series& series : panel.series) {
    for (std::size_t i = 0; series.kind == Series::Kind::Names && i < series.names.size(); ++i) {
      const auto rank = series.names[i].starts_with('#') ? plain_number(series.names[i].substr(1)) : std::nullopt;
      if (rank)
        labels.push_back(fmt::format(R"({{"rank":{:.0f},"at":[{:.0f},{:.0f}]}})", *rank,
                                     (series.y[i] - range.low.y) / step, (series.x[i] - range.low.x) / step));
    }
  }
  return "[" + join(labels, ",") + "]";
}

std::string legend_of(const Panel& panel, const plot::ColourScale& scale) {
  std::string out;
  if (!panel.colour_label.empty()) {
    std::vector<std::string> stops;
    for (const unsigned colour : panel.diverging ? kDivergingRamp : kRamp)
      stops.push_back(fmt::format("#{:06x}", colour));
    out += fmt::format(
        "<span>{}: <span>{}{} <i class=\"ramp\" style=\"background: linear-gradient(to right, {})\"></i> "
        "{}{}</span></span>",
        escaped(replaced(panel.colour_label, "2)", "\u00b2)")), roughly(scale.range.from),
        scale.is_cut_below ? " or less" : "", join(stops, ", "), roughly(scale.range.to),
        scale.is_cut_above ? " or more" : "");
  }
  for (const Series& series : panel.series) {
    if (series.label.empty() || series.x.empty()) continue;
    const auto draw = [&](Canvas& canvas) { plot::draw_key(canvas, series, {{1, 2}, {15, 10}}); };
    out += fmt::format("<span>{} {}</span>",
                       series.layer.empty() ? picture(plot::render({16, 12}, plot::Format::Png, 4, draw), "")
                                            : fmt::format("<i class=\"key{}\"></i>", series.colour > 0 ? " inner" : ""),
                       escaped(series.label));
  }
  for (const std::string& line : panel.key) out += line.starts_with('#') ? "" : "<span>" + escaped(line) + "</span>";
  return "<p class=\"legend\">" + out + "</p>\n";
}

std::string map_viewer(const Panel& panel, std::string_view title, const std::string& id, double pixels_per_point) {
  constexpr double kSide = 700;
  constexpr double kSteps = 20'000;
  const Box range = plot::data_range(panel);
  const Vec2 size = kSide / range.longer_side() * (range.high - range.low);
  const std::vector<double> cells = panel.image ? panel.image->values() : std::vector<double>();
  const plot::ColourScale scale = plot::ColourScale::of(panel, cells);
  const auto draw = [&](Canvas& canvas) {
    const Axis x{range.low.x, range.high.x, false, 0, size.x};
    const Axis y{range.low.y, range.high.y, false, size.y, 0};
    const Axis colours{scale.range.from, scale.range.to};
    if (panel.image) plot::draw_image(canvas, panel.image->grid, cells, x, y, colours);
    for (const Series& series : panel.series) {
      if (series.layer.empty() && series.kind != Series::Kind::Names) plot::draw_series(canvas, series, x, y, colours);
    }
  };
  const double step = range.longer_side() / kSteps;
  const std::string data = fmt::format(R"({{"size":[{:.1f},{:.1f}],"metres":{:.6g},"shapes":{},"labels":{}}})",
                                       range.height() / step, range.width() / step, step * panel.unit.metres,
                                       shapes_of(panel, range, step), labels_of(panel, range, step));
  return fmt::format(
      "<div class=\"viewer\" id=\"{0}\">\n<div class=\"map\" role=\"group\" aria-label=\"{1}\" "
      "data-map=\"{2}\">{3}</div>\n{4}</div>\n",
      id, escaped(title), escaped(data), picture(plot::render(size, plot::Format::Png, pixels_per_point, draw), title),
      legend_of(panel, scale));
}

std::string profile_viewer(const Panel& panel, std::string_view title, const std::string& id, double pixels_per_point) {
  const Vec2 size{kPageWidth, 240};
  Box frame;
  const std::string png = plot::render(size, plot::Format::Png, pixels_per_point, [&](Canvas& canvas) {
    frame = plot::draw_panel(canvas, panel, {{0, 0}, size});
  });
  const Box range = plot::data_range(panel);
  const Axis x{range.low.x, range.high.x, false, 100 * frame.low.x / size.x, 100 * frame.high.x / size.x};
  std::string spans;
  for (const Series& series : panel.series) {
    for (std::size_t i = 0; !series.layer.empty() && i + 1 < series.x.size() && series.values[i] <= kMostRanks;
         i += 2) {
      spans += fmt::format(
          "<button class=\"span\" data-rank=\"{0:.0f}\" aria-label=\"Rank {0:.0f}\" style=\"left: {1:.2f}%; width: "
          "{2:.2f}%; top: {3:.2f}%; height: {4:.2f}%\"></button>",
          series.values[i], x.place(series.x[i]), x.place(series.x[i + 1]) - x.place(series.x[i]),
          100 * frame.low.y / size.y, 100 * frame.height() / size.y);
    }
  }
  return fmt::format(
      "<div class=\"viewer\" id=\"{}\"><div class=\"wide\"><div class=\"profile\">{}{}</div></div>\n"
      "<div class=\"told\" aria-live=\"polite\">Choose a shaded stretch to read its numbers.</div></div>\n",
      id, picture(png, title), spans);
}

}  // namespace

std::string viewer(const Panel& panel, std::string_view title, const std::string& id, double pixels_per_point) {
  if (panel.map && kLeafletScript.empty()) return "";
  return (panel.map ? map_viewer : profile_viewer)(panel, title, id, pixels_per_point);
}

}  // namespace stipple::html
