#include "core/analyses/surface/field_output.h"

#include "core/analyses/shared/panels.h"
#include "core/inputs/lengths.h"
#include "geometry/base/numbers.h"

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
              grid.cell.x != grid.cell.y ? Unit{}.show(grid.cell.x) + " x " : "", frame.unit().show(grid.cell.y));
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
  if (settings.at)
    places_ = QueryPoints::read(settings.at, layer.table(ShapeKind::Point), mapped.frame, reading, monitor);
}

void FieldOutput::add(const FieldView& view, const Smoother& smoother, Report& report) {
  const Window& window = *mapped_.plots[0].window;
  report.record_style_unit(view.unit);
  if (places_) report.add(values_at(view, *places_, window, report));
  if (report.wants_raster) add_raster(view, window, smoother, mapped_.frame, settings_, report);
}

Panel FieldOutput::map(const FieldView& view, std::string_view label, std::vector<Series> marks) const {
  const Window& window = *mapped_.plots[0].window;
  const auto values = [view, grid = figure_grid(window)] { return scaled(view.field->on_grid(grid), view.factor); };
  Panel panel = image_panel(values, window, mapped_.frame.unit(), label, view.unit);
  std::move(marks.begin(), marks.end(), std::back_inserter(panel.series));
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

Panel image_panel(std::function<std::vector<double>()> values, const Window& window, const Unit& length,
                  std::string_view label, const std::string& unit) {
  Panel map = map_panel(window, {}, length);
  map.image = {figure_grid(window), std::move(values)};
  map.colour_label = unit.empty() ? std::string(label) : fmt::format("{} ({})", label, unit);
  return map;
}

}  // namespace stipple::surface
