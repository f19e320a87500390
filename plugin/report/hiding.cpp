#include <map>
#include <regex>

#include "plugin/plot/axis.h"
#include "plugin/plot/panel.h"
#include "plugin/report/html.h"

namespace stipple::html {
namespace {

using Kind = Series::Kind;

/// A map is blurred to about so many squares along its longer side.
constexpr double kSquares = 40;

bool shows_events(const Series& series) {
  constexpr std::array kKinds{Kind::Rug, Kind::Dots, Kind::Rings, Kind::Crosses, Kind::Traces, Kind::Spots};
  return series.shows_events || std::find(kKinds.begin(), kKinds.end(), series.kind) != kKinds.end();
}

/// Returns the whole squares that cover a box. They are counted from the origin, so they tell nothing of the data.
Box in_squares(const Box& box, double side) {
  const auto corner = [&](Vec2 p, double beyond) {
    return side * Vec2{std::floor(p.x / side) + beyond, std::floor(p.y / side) + beyond};
  };
  return {corner(box.low, 0), corner(box.high, 1)};
}

Image blurred(const Image& image, const Box& extent, double side) {
  const Grid grid{{extent.low.x, extent.high.y},
                  {side, side},
                  static_cast<std::size_t>(std::lround(extent.width() / side)),
                  static_cast<std::size_t>(std::lround(extent.height() / side))};
  const std::vector<double> cells = image.values();
  std::vector<double> sums(grid.size());
  std::vector<double> counts(grid.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Vec2 p = image.grid.centre(i);
    if (std::isnan(cells[i]) || !extent.grown(-side / 1e6).contains(p)) continue;
    const std::size_t square = static_cast<std::size_t>((extent.high.y - p.y) / side) * grid.columns +
                               static_cast<std::size_t>((p.x - extent.low.x) / side);
    sums[square] += cells[i];
    ++counts[square];
  }
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] = counts[k] > 0 ? sums[k] / counts[k] : kNull;
  return {grid, [sums] { return sums; }};
}

/// Makes each ranked shape the squares around it, since an outbreak's disc is centred on an event.
void blur_shapes(Series& series, double side) {
  std::map<double, Box> boxes;
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    if (!std::isnan(series.x[i])) boxes[series.values[i]].add({series.x[i], series.y[i]});
  }
  series = {.kind = Kind::Contour, .label = series.label, .colour = series.colour, .layer = series.layer};
  for (const auto& [rank, box] : boxes) {
    const auto [low, high] = in_squares(box, side);
    series.x.insert(series.x.end(), {low.x, high.x, high.x, low.x, low.x, kNull});
    series.y.insert(series.y.end(), {low.y, low.y, high.y, high.y, low.y, kNull});
    series.values.resize(series.x.size(), rank);
  }
}

/// Returns the side of the squares. A window that was drawn around the events has its corners on some.
double blur_map(Panel& panel, bool window_is_drawn) {
  const Box range = plot::data_range(panel);
  const double side = plot::Axis{0, range.longer_side()}.ticks(kSquares)[1].value;
  panel.extent = in_squares(range, side);
  if (panel.image) panel.image = blurred(*panel.image, panel.extent, side);
  if (window_is_drawn) std::erase_if(panel.series, [](const Series& one) { return one.kind == Kind::Outline; });
  for (Series& series : panel.series) {
    if (!series.layer.empty()) blur_shapes(series, side);
    for (std::size_t i = 0; series.kind == Kind::Names && i < series.x.size(); ++i) {
      const Vec2 middle = in_squares(Box{{series.x[i], series.y[i]}, {series.x[i], series.y[i]}}, side).centre();
      std::tie(series.x[i], series.y[i]) = std::pair(middle.x, middle.y);
    }
  }
  return side;
}

struct Revealed {
  std::string square{};  ///< This is the side of the smallest squares of any map, in words.
  double side = kInfinity;
  bool has_lines = false;
};

void hide_in(Result& result, Revealed& revealed) {
  for (Finding& finding : result.findings) {
    if (!finding.place.empty()) finding.text = replaced(finding.text, finding.place, "at a place that is withheld");
  }
  for (Listing& listing : result.listings) {
    std::erase_if(listing.columns, [](const Column& column) {
      return column.name == "x" || column.name == "y" || column.name == "distance";
    });
  }
  const std::string window = result.item("WINDOW");
  for (Panel& panel : result.figure.panels) {
    const auto is_along = [](const Series& one) { return one.kind == Kind::Shaded || one.kind == Kind::Rug; };
    revealed.has_lines = revealed.has_lines || std::any_of(panel.series.begin(), panel.series.end(), is_along);
    if (const double side =
            panel.map && !panel.is_bare ? blur_map(panel, window == "hull" || window == "bbox") : kInfinity;
        side < revealed.side)
      std::tie(revealed.side, revealed.square) = std::pair(side, panel.unit.about(side));
    std::erase_if(panel.series, shows_events);
  }
  for (Result& part : result.parts) hide_in(part, revealed);
}

}  // namespace

std::string hide_events(Result& result) {
  Revealed revealed;
  hide_in(result, revealed);
  const std::regex of_a_row("\\b(row|feature) [0-9]+ of ");
  const std::size_t withheld =
      std::erase_if(result.remarks, [&](const auto& one) { return std::regex_search(one.second, of_a_row); });
  if (withheld > 0)
    result.remarks.emplace_back(
        Tone::Warning,
        fmt::format("this page withholds {} about single rows of the input; the run's own output has all",
                    counted(withheld, "message")));

  std::string text = "No event is drawn, and no event's position or fields are given.";
  if (!revealed.square.empty()) {
    text += fmt::format(
        " Maps of areas, and the outlines of hotspots and outbreaks, are coarsened to squares of {} or more. Where "
        "events are sparse, a lone one can "
        "still be placed to about such a square.",
        revealed.square);
  }
  if (revealed.has_lines)
    text += " The intensity along lines is not coarsened, so a lone event shows as a bump, and lies at its middle.";
  return text +
         " The page also gives the extent of the data, the names of files, fields, types and streets, and the counts "
         "and dates of hotspots and outbreaks, however "
         "few events those hold. Read it before you send it on.";
}

}  // namespace stipple::html
