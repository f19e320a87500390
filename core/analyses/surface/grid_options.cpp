#include "core/analyses/surface/grid_options.h"

#include "core/analyses/shared/common_options.h"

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

void check_size(double columns, double rows, const Option& cause, const Job& job) {
  if (columns * rows > kMostCells || std::max(columns, rows) > kLongestSide) {
    throw UsageError("{} {} gives {:.0f} x {:.0f} cells, over the limit of {:.0f}; check its unit, or map a smaller {}",
                     cause, job.args.text(cause), columns, rows, kMostCells, kExtent);
  }
}

}  // namespace

Options grid_options() { return {&kResolution, &kSize, &kExtent}; }

void check_grid_options(const Job& job) {
  job.args.forbid(kResolution, kSize);
  if (const std::vector<double> size = job.args.list(kSize); !size.empty()) {
    if (size.size() != 2 || size[0] != std::floor(size[0]) || size[1] != std::floor(size[1])) {
      throw UsageError("{} cannot be {}; give two whole numbers W,H", kSize, job.args.text(kSize));
    }
    check_size(size[0], size[1], kSize, job);
  }
  if (const std::vector<double> e = job.args.list(kExtent);
      !e.empty() && (e.size() != 4 || e[0] >= e[2] || e[1] >= e[3])) {
    throw UsageError("{} cannot be {}; give XMIN,YMIN,XMAX,YMAX with each least below its greatest", kExtent,
                     job.args.text(kExtent));
  }
}

Grid choose_grid(const Window& window, const Smoother& smoother, const Unit& unit, Job& job) {
  Box box = window.bounds();
  if (const std::vector<double> e = job.args.list(kExtent); !e.empty()) {
    const Box asked{{e[0], e[1]}, {e[2], e[3]}};
    if (!asked.overlaps(box)) {
      throw DataError("{} {} misses the window, which spans {:.7g},{:.7g},{:.7g},{:.7g} in the measuring CRS", kExtent,
                      job.args.text(kExtent), box.low.x, box.low.y, box.high.x, box.high.y);
    }
    box = asked;
  }
  const double longest = box.longer_side();
  const double side = plausible_length(kResolution, 0, longest, unit, job)
                          .value_or(std::clamp(smoother.planar_sd() / 2, longest / 4096, longest / 512));
  check_size(std::ceil(box.width() / side - 1e-9), std::ceil(box.height() / side - 1e-9), kResolution, job);
  Grid grid = Grid::covering(box, side);
  if (const std::vector<double> size = job.args.list(kSize); !size.empty()) {
    grid = Grid{grid.corner, box.high - box.low, 1, 1}.resized(static_cast<std::size_t>(size[0]),
                                                               static_cast<std::size_t>(size[1]));
  } else {
    job.args.settle(kResolution, side);
  }
  job.monitor.summary("The raster has {} x {} cells of {}{}.", grid.columns, grid.rows,
                      grid.cell.x != grid.cell.y ? Unit{}.show(grid.cell.x) + " x " : "", unit.show(grid.cell.y));
  if (std::max(grid.cell.x, grid.cell.y) > smoother.bandwidth) {
    job.monitor.warning(
        "the cells are larger than the bandwidth: each value is right at its centre, but the surface no longer sums to "
        "the number of points; lower {}",
        kResolution);
  }
  return grid;
}

}  // namespace stipple::surface
