#include "core/analyses/surface/field_output.h"

#include <numeric>

#include "core/analyses/shared/panels.h"
#include "core/inputs/lengths.h"
#include "geometry/base/numbers.h"
#include "geometry/plane/cover.h"

namespace stipple::surface {
namespace {

constexpr double kMostCells = 1e10;
constexpr double kLongestSide = 1e7;

constexpr Option kResolution =
    option::length("resolution", "Cell size",
                   "The side of a cell. The default resolves the bandwidth, with 512 to 4096 cells along the window.");
constexpr Option kSize{.name = "size",
                       .type = OptionType::Numbers,
                       .label = "Columns and rows",
                       .help = "The number of columns and rows, as W,H.",
                       .least = 1,
                       .most = kLongestSide,
                       .advanced = true};
constexpr Option kExtent{
    .name = "extent",
    .type = OptionType::Numbers,
    .label = "Extent",
    .help = "The raster's extent in the measuring CRS, as XMIN,YMIN,XMAX,YMAX. Default: the window's.",
    .advanced = true};

void check_size(double columns, double rows, const NamedValue& cause) {
  if (columns * rows > kMostCells || std::max(columns, rows) > kLongestSide) {
    throw UsageError("{} {} gives {:.0f} x {:.0f} cells, over the limit of {:.0f}; check its unit, or map a smaller {}",
                     cause, cause.value, columns, rows, kMostCells, kExtent);
  }
}

Grid choose_grid(const Window& window, const Smoother& smoother, const Unit& unit, const FieldSettings& settings,
                 Monitor& monitor) {
  const Box& whole = window.bounds();
  const Box box = settings.box.value_or(whole);
  if (!box.overlaps(whole)) {
    throw DataError("{} {} misses the window, which spans {:.7g},{:.7g},{:.7g},{:.7g} in the measuring CRS", kExtent,
                    settings.extent.value, whole.low.x, whole.low.y, whole.high.x, whole.high.y);
  }
  if (settings.columns > 0)
    return Grid{{box.low.x, box.high.y}, box.high - box.low, 1, 1}.resized(settings.columns, settings.rows);
  const double longest = box.longer_side();
  const double side = plausible_length(settings.resolution, {0, longest}, unit, monitor)
                          .value_or(std::clamp(smoother.planar_sd() / 2, longest / 4096, longest / 512));
  check_size(steps_covering(box.width(), side), steps_covering(box.height(), side), settings.resolution);
  return Grid::covering(box, side);
}

void add_raster(const FieldView& view, const Window& window, const Smoother& smoother, const Frame& frame,
                const FieldSettings& settings, Report& report) {
  const Grid grid = choose_grid(window, smoother, frame.unit(), settings, report);
  report.note("The raster has {} x {} cells of {}{}.", grid.columns, grid.rows,
              grid.cell.x != grid.cell.y ? frame.unit().about(grid.cell.x, 3) + " x " : "",
              frame.unit().about(grid.cell.y, 3));
  if (std::max(grid.cell.x, grid.cell.y) > smoother.bandwidth) {
    report.warning(
        "the cells are larger than the bandwidth: each value is right at its centre, but the surface misses what lies "
        "between, and an intensity no longer sums to the number of points; lower {}",
        kResolution);
  }
  if (settings.columns == 0) report.record(kResolution, grid.cell.x);
  report.result.raster = Raster{grid, frame.measuring(), view.unit, view.field, view.factor};
}

Table values_at(const FieldView& view, QueryPoints& places, const Window& window, Monitor& monitor) {
  const auto outside = static_cast<std::size_t>(
      std::count_if(places.points.begin(), places.points.end(), [&](Vec2 p) { return !window.contains(p); }));
  if (outside == places.points.size()) throw DataError("no point of {} is inside the window; check its CRS", kAt.path);
  if (outside > 0) {
    monitor.warning("the {} is null at {} of {} outside the window or without a position", view.field->name(),
                    counted(outside, "point"), kAt.path);
  }
  const std::vector<double> values = view.field->at(places.points, monitor);
  const std::size_t nulls = count_nulls(values);
  if (nulls > outside)
    monitor.warning("the {} has no value at {} of {} inside the window", view.field->name(),
                    counted(nulls - outside, "point"), kAt.path);
  places.table.set(view.field->name(), scaled(values, view.factor));
  return std::move(places.table);
}

/// Names the three polygons with the highest means, by their first field of text or else by their rows.
void describe_highest(const Table& table, const std::vector<double>& means, const FieldView& view, Report& report) {
  std::vector<std::size_t> rows(means.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](std::size_t row) { return std::isnan(means[row]); });
  std::stable_sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) { return means[a] > means[b]; });
  if (rows.size() < 2) return;
  const auto names = std::find_if(table.columns().begin(), table.columns().end(),
                                  [](const Column& one) { return one.type == FieldType::Text; });
  std::vector<std::string> highest;
  for (const std::size_t row : std::span(rows).first(std::min<std::size_t>(rows.size(), 3)))
    highest.push_back(names != table.columns().end() ? in_quotes(names->texts[row]) : fmt::format("row {}", row + 1));
  report.note("Of the {} polygons, the highest are {}, in that order. The layer's {} is {}.", rows.size(),
              join(highest, ", "), view.field->name(), view.unit.empty() ? "a mean" : "a mean " + view.unit);
}

/// Takes each mean on a lattice that resolves the kernel, over the part of the polygon that is in the window.
void add_means(const FieldView& view, const Smoother& smoother, const std::vector<Zones::Part>& zones, Table& table,
               Report& report) {
  Path places;
  std::vector<std::size_t> starts{0};
  double area = 0;
  for (const Zones::Part& zone : zones) area += zone.ground ? zone.ground->area() : 0;
  const double per_area = std::min(64 / square(smoother.planar_sd()), 4e6 / area);
  for (const Zones::Part& zone : zones) {
    const Path own = zone.ground ? lattice_in(*zone.ground, 256 + per_area * zone.ground->area()) : Path{};
    places.insert(places.end(), own.begin(), own.end());
    starts.push_back(places.size());
  }
  const std::vector<double> values = view.field->at(places, report);
  std::vector<double> means;
  for (std::size_t i = 0; i < zones.size(); ++i) {
    Vec2 sums;
    for (std::size_t k = starts[i]; k < starts[i + 1]; ++k)
      sums = sums + (std::isnan(values[k]) ? Vec2{} : Vec2{values[k], 1});
    means.push_back(sums.y > 0 ? view.factor * sums.x / sums.y : kNull);
  }
  table.set(view.field->name(), means);
  describe_highest(table, means, view, report);

  const auto cut = static_cast<std::size_t>(
      std::count_if(zones.begin(), zones.end(), [](const Zones::Part& zone) { return zone.ground && zone.share < 1; }));
  if (cut > 0)
    report.notice("{} of {} partly outside the window: only the part inside counts", counted(cut, "polygon"), kAt.path);
  if (const std::size_t nulls = count_nulls(means); nulls > 0) {
    report.warning("the {} is null for {} of {} that the map does not cover", view.field->name(),
                   counted(nulls, "polygon"), kAt.path);
  }
}

}  // namespace

Options FieldSettings::options() { return joined({{&kResolution, &kSize, &kExtent}, kAt.all()}); }

FieldSettings FieldSettings::from(const Arguments& args) {
  for (const Option* grid : {&kResolution, &kSize, &kExtent}) args.forbid(kAt.path, *grid);
  args.forbid(kResolution, kSize);
  FieldSettings settings{kAt.chosen(args), args.named(kResolution), args.named(kExtent), {}};
  if (const std::vector<double> size = args.numbers(kSize); !size.empty()) {
    if (size.size() != 2 || size[0] != std::floor(size[0]) || size[1] != std::floor(size[1]))
      throw UsageError("{} cannot be {}; give two whole numbers W,H", kSize, args.text(kSize));
    check_size(size[0], size[1], args.named(kSize));
    settings.columns = static_cast<std::size_t>(size[0]);
    settings.rows = static_cast<std::size_t>(size[1]);
  }
  if (const std::vector<double> e = args.numbers(kExtent); !e.empty()) {
    if (e.size() != 4 || e[0] >= e[2] || e[1] >= e[3]) {
      throw UsageError("{} cannot be {}; give XMIN,YMIN,XMAX,YMAX with each least below its greatest", kExtent,
                       args.text(kExtent));
    }
    settings.box = {{e[0], e[1]}, {e[2], e[3]}};
  }
  return settings;
}

FieldOutput::FieldOutput(const FieldSettings& settings, const LayerSpec& layer, const MappedPoints& mapped,
                         const Reading& reading, Monitor& monitor)
    : settings_(settings), mapped_(mapped) {
  if (!settings.at) return;
  auto zones = Zones::read(settings.at, {.identity = ColumnSettings::Identity::Fields}, reading, monitor);
  if (!zones) {
    places_ = QueryPoints::read(settings.at, layer.table(ShapeKind::Point), mapped.frame, reading, monitor);
    return;
  }
  zones_ = zones->within(*mapped.plots[0].window, mapped.frame, monitor);
  Table& table = zone_table_.emplace(layer.table(ShapeKind::Area)).add_rows(zones_.size());
  const PointStrips events(mapped.plots[0].sample.first);
  table.set("n", zones_, [&](const Zones::Part& zone) {
    double count = 0;
    if (zone.ground) for_each_in(*zone.ground, events, [&](std::size_t) { ++count; });
    return zone.ground && !mapped.traces ? count : kNull;
  });
  zones->columns.copy_to(table, all_rows(zones_.size()), monitor);
  for (std::vector<Polygon>& shape : zones->shapes) table.add_shape(std::move(shape));
  table.set_crs(zones->crs);
}

void FieldOutput::add(const FieldView& view, const Smoother& smoother, Report& report) {
  const Window& window = *mapped_.plots[0].window;
  report.record_style_unit(view.unit);
  if (places_) report.add(values_at(view, *places_, window, report));
  if (zone_table_) add_means(view, smoother, zones_, report.add(std::move(*zone_table_)), report);
  if (report.wants_raster) add_raster(view, window, smoother, mapped_.frame, settings_, report);
}

Panel FieldOutput::map(const FieldView& view, std::string_view label, std::vector<Series> marks) const {
  const Window& window = *mapped_.plots[0].window;
  const auto values = [view, grid = figure_grid(window)] { return scaled(view.field->on_grid(grid), view.factor); };
  Panel panel = image_panel(values, window, mapped_.frame, label, view.unit);
  std::move(marks.begin(), marks.end(), std::back_inserter(panel.series));
  Series borders{Series::Kind::Outline};
  for (const Zones::Part& zone : zones_) {
    for (const Polygon& polygon : zone.ground ? zone.ground->polygons() : std::vector<Polygon>{})
      add_path(borders, polygon[0]);
  }
  panel.series.push_back(std::move(borders));
  if (!places_) return panel;
  Pattern inside;
  std::copy_if(places_->points.begin(), places_->points.end(), std::back_inserter(inside.points),
               [&](Vec2 p) { return window.contains(p); });
  Series& places = panel.series.emplace_back(sparse_dots(window, inside));
  places.kind = Series::Kind::Crosses;
  places.label = "Evaluated at " + counted(inside.size(), "place");
  return panel;
}

Grid figure_grid(const Window& window) {
  constexpr double kCellsAcross = 1200;
  return Grid::covering(window.bounds(), window.bounds().longer_side() / kCellsAcross);
}

Panel image_panel(std::function<std::vector<double>()> values, const Window& window, const Frame& frame,
                  std::string_view label, const std::string& unit) {
  Panel map = map_panel(window, {}, frame);
  map.image = {figure_grid(window), std::move(values)};
  map.colour_label = unit.empty() ? std::string(label) : fmt::format("{} ({})", label, unit);
  return map;
}

}  // namespace stipple::surface
