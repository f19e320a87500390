#include <map>
#include <regex>
#include <set>

#include "core/analyses/shared/panels.h"
#include "plugin/plot/axis.h"
#include "plugin/plot/panel.h"
#include "plugin/report/html.h"

namespace stipple::html {
namespace {

using Kind = Series::Kind;

/// A map is blurred to about so many squares along its longer side.
constexpr double kSquares = 40;
/// A surface is drawn only where it is as high as so many events in one place would make it.
constexpr double kFewestShown = 5;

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
    sums[square] += cells[i] < kFewestShown * image.lone_peak ? 0 : cells[i];
    ++counts[square];
  }
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] = counts[k] > 0 ? sums[k] / counts[k] : kNull;
  return {grid, [sums] { return sums; }};
}

/// Returns the squares that a shape touches. Of one that is centred on an event they are all those of its box, since a
/// closer outline would give the centre away.
std::vector<Polygon> squares_of(const std::vector<Path>& paths, const Series& series, double side) {
  Box box;
  std::set<Vec2> corners;
  for (const Path& path : paths) {
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Segment edge{path[i - 1], path[i]};
      const int steps = 1 + static_cast<int>(4 * edge.length() / side);
      for (int k = 0; k <= steps; ++k)
        corners.insert(in_squares({edge.at(1.0 * k / steps), edge.at(1.0 * k / steps)}, side).low);
      box.add(edge.a);
      box.add(edge.b);
    }
  }
  box = in_squares(box, side);
  if (series.shows_events) return {outline(box)};

  const auto is_inside = [&](Vec2 p) {
    bool inside = false;
    for (const Path& ring : paths) {
      for (std::size_t i = 1; i < ring.size(); ++i)
        inside = inside != ((ring[i - 1].y > p.y) != (ring[i].y > p.y) &&
                            (cross(ring[i] - ring[i - 1], p - ring[i - 1]) > 0) == (ring[i].y > p.y));
    }
    return inside;
  };
  std::vector<Polygon> squares;
  for (int row = 0; row + 0.5 < box.height() / side; ++row) {
    for (int column = 0; column + 0.5 < box.width() / side; ++column) {
      const Vec2 middle = box.low + side * Vec2{column + 0.5, row + 0.5};
      const Box square = in_squares({middle, middle}, side);
      if (corners.contains(square.low) || (series.kind == Kind::Contour && is_inside(middle)))
        squares.push_back(outline(square));
    }
  }
  return dissolve(squares).polygons;
}

void blur_shapes(Series& series, double side) {
  std::map<double, std::vector<Path>> shapes;
  Path path;
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    if (!std::isnan(series.x[i])) path.push_back({series.x[i], series.y[i]});
    if (std::isnan(series.x[i]) && path.size() > 1) shapes[series.values[i]].push_back(std::exchange(path, {}));
  }
  Series blurred{.kind = Kind::Contour, .label = series.label, .colour = series.colour, .layer = series.layer};
  for (const auto& [rank, paths] : shapes) {
    for (const Polygon& polygon : squares_of(paths, series, side)) {
      for (const Path& ring : polygon) add_path(blurred, ring, rank);
    }
  }
  series = std::move(blurred);
}

/// Returns the side of the squares. A window that was drawn around the events has its corners on some.
double blur_map(Panel& panel, bool window_is_drawn) {
  const Box range = plot::data_range(panel);
  const double side = plot::Axis{0, range.longer_side()}.ticks(kSquares)[1].value;
  panel.extent = in_squares(range, side);
  if (panel.image && std::isnan(panel.image->lone_peak)) {
    panel.image.reset();
    panel.colour_label.clear();
    panel.key = {"The surface is withheld, since it could show single events."};
  }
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
  std::size_t withheld = 0;  ///< So many remarks of the last result quoted a row.
};

void hide_in(Result& result, Revealed& revealed) {
  for (Finding& finding : result.findings) {
    if (!finding.place.empty())
      finding.text = replaced(finding.text, finding.place, "at a place whose coordinates are withheld");
  }
  for (Listing& listing : result.listings) {
    std::erase_if(listing.columns, [](const Column& column) {
      return column.name == "x" || column.name == "y" || column.name == "distance";
    });
  }
  result.command.clear();
  const std::regex of_a_row("\\b(row|feature) [0-9]+ of |, such as ");
  revealed.withheld =
      std::erase_if(result.remarks, [&](const auto& one) { return std::regex_search(one.second, of_a_row); });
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
}

}  // namespace

std::string hide_events(Result& result) {
  Revealed revealed;
  for (Result& part : result.parts) hide_in(part, revealed);
  hide_in(result, revealed);
  if (revealed.withheld > 0)
    result.remarks.emplace_back(
        Tone::Warning,
        fmt::format("this page withholds {} about single rows of the input; the run's own output has all",
                    counted(revealed.withheld, "message")));

  std::string text = "No event is drawn, and no event's position or fields are given.";
  if (!revealed.square.empty()) {
    text += fmt::format(
        " Maps of areas, and the outlines of hotspots and outbreaks, are coarsened to squares of {} or more. A map of "
        "intensity shows nothing where fewer than about five events lie together, but a place with more can be found "
        "closely.",
        revealed.square);
  }
  if (revealed.has_lines)
    text += " The intensity along lines is not coarsened, so a lone event shows as a bump, and lies at its middle.";
  return text +
         " The page also gives the extent of the data with its first and last date, the names of files, fields, types "
         "and streets, and the counts and dates of hotspots and outbreaks, however few events those hold. Read it "
         "before you send it on.";
}

}  // namespace stipple::html
