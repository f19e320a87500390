#include "core/analyses/surface/field_output.h"

#include "core/inputs/lengths.h"
#include "geometry/base/numbers.h"

namespace stipple::surface {
namespace {

constexpr double kMostCells = 1e10;
constexpr double kLongestSide = 1e7;

constexpr Option kResolution{
    .name = "resolution",
    .type = OptionType::Length,
    .label = "Cell size",
    .help = "The side of a cell. The default resolves the bandwidth, with 512 to 4096 cells along the window.",
    .least = kAboveZero};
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

void check_size(double columns, double rows, const Setting& cause) {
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

}  // namespace

Options FieldSettings::options() { return joined({{&kResolution, &kSize, &kExtent}, kAt.all()}); }

FieldSettings FieldSettings::from(const Arguments& args) {
  for (const Option* grid : {&kResolution, &kSize, &kExtent}) args.forbid(kAt.path, *grid);
  args.forbid(kResolution, kSize);
  FieldSettings settings{kAt.chosen(args), args.setting(kResolution), args.setting(kExtent), {}};
  if (const std::vector<double> size = args.numbers(kSize); !size.empty()) {
    if (size.size() != 2 || size[0] != std::floor(size[0]) || size[1] != std::floor(size[1]))
      throw UsageError("{} cannot be {}; give two whole numbers W,H", kSize, args.text(kSize));
    check_size(size[0], size[1], args.setting(kSize));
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

void add_raster(const FieldView& view, const Window& window, const Smoother& smoother, const Frame& frame,
                const FieldSettings& settings, Result& result, Monitor& monitor) {
  const Grid grid = choose_grid(window, smoother, frame.unit(), settings, monitor);
  monitor.summary("The raster has {} x {} cells of {}{}.", grid.columns, grid.rows,
                  grid.cell.x != grid.cell.y ? Unit{}.show(grid.cell.x) + " x " : "", frame.unit().show(grid.cell.y));
  if (std::max(grid.cell.x, grid.cell.y) > smoother.bandwidth) {
    monitor.warning(
        "the cells are larger than the bandwidth: each value is right at its centre, but the surface no longer sums to "
        "the number of points; lower {}",
        kResolution);
  }
  if (settings.columns == 0) result.note(kResolution, grid.cell.x);
  result.raster = Raster{grid, frame.measuring(), view.unit, view.field, view.factor};
}

Table values_at(const FieldView& view, QueryPoints places, Monitor& monitor) {
  const std::vector<double> values = view.field->at(places.points, monitor);
  const auto nulls =
      static_cast<std::size_t>(std::count_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }));
  if (nulls == values.size()) throw DataError("no point of {} is inside the window; check its CRS", kAt.path);
  if (nulls > 0) {
    monitor.warning("the {} is null at {} of {} outside the window or without a position", view.field->name(),
                    counted(nulls, "point"), kAt.path);
  }
  places.table.set(view.field->name(), scaled(values, view.factor));
  return std::move(places.table);
}

void add_image(Panel& map, const FieldView& view, const Window& window, std::string_view label) {
  constexpr double kCellsAcross = 1200;
  const Grid grid = Grid::covering(window.bounds(), window.bounds().longer_side() / kCellsAcross);
  map.image = {grid, scaled(view.field->on_grid(grid), view.factor)};
  map.colour_label = fmt::format("{} ({})", label, view.unit);
}

}  // namespace stipple::surface
