#include "core/inference/plane/scan.h"

#include "core/inference/excess.h"

namespace stipple {
namespace {

double side_of_cell(const Smoother& smoother) { return smoother.planar_sd() * 2 / 3; }

/// The Gaussian is cut at a hundredth of its peak.
std::size_t radius_in_cells(const Smoother& smoother) {
  return static_cast<std::size_t>((smoother.gaussian() ? 3 : 1) * smoother.bandwidth / side_of_cell(smoother) +
                                  kMargin);
}

Stencil stencil_of(const Smoother& smoother, int power) {
  return {radius_in_cells(smoother), [&](double squared) {
            return std::pow(falloff(smoother.kernel, squared * square(side_of_cell(smoother) / smoother.bandwidth)),
                            power);
          }};
}

}  // namespace

PlaneScan::Bands::Bands(std::vector<Interval> spans, double reach) {
  std::sort(spans.begin(), spans.end(), [](Interval a, Interval b) { return a.from < b.from; });
  double end = -kInfinity;
  for (const Interval span : spans) {
    if (const double first = std::floor(span.from) - reach; first > end) {
      offsets_.push_back(end = first);
      skipped_.push_back(first - static_cast<double>(size_));
    }
    const double more = std::max(0.0, std::floor(span.to) + 1 + reach - end);
    size_ += static_cast<std::size_t>(more);
    end += more;
  }
}

double PlaneScan::Bands::skipped_among_many(double offset) const {
  return skipped_[static_cast<std::size_t>(std::upper_bound(offsets_.begin() + 1, offsets_.end(), offset) -
                                           offsets_.begin()) -
                  1];
}

double PlaneScan::Bands::skipped_before(std::size_t cell) const {
  std::size_t band = 0;
  while (band + 1 < offsets_.size() && offsets_[band + 1] - skipped_[band + 1] <= static_cast<double>(cell)) ++band;
  return skipped_[band];
}

PlaneScan::Bands PlaneScan::bands_of(const Window& window, const Smoother& smoother, bool across) {
  const Box& whole = window.bounds();
  const double side = side_of_cell(smoother);
  std::vector<Interval> spans;
  for (const Polygon& polygon : window.polygons()) {
    const Box box = Box::around(polygon[0]);
    // Half a cell keeps the window's own corner, where points often lie, off the cells' edges.
    spans.push_back(across
                        ? Interval{(box.low.x - whole.low.x) / side + 0.5, (box.high.x - whole.low.x) / side + 0.5}
                        : Interval{(whole.high.y - box.high.y) / side + 0.5, (whole.high.y - box.low.y) / side + 0.5});
  }
  return {std::move(spans), static_cast<double>(radius_in_cells(smoother) + 2)};
}

double PlaneScan::cells_for(const Window& window, const Smoother& smoother) {
  return static_cast<double>(bands_of(window, smoother, true).size()) *
         static_cast<double>(bands_of(window, smoother, false).size());
}

PlaneScan::PlaneScan(const Background& background, const Smoother& smoother)
    : smoother_(smoother),
      stencil_(stencil_of(smoother, 1)),
      columns_(bands_of(background.window(), smoother, true)),
      rows_(bands_of(background.window(), smoother, false)),
      grid_{
          Grid::covering(background.window().bounds().grown(side_of_cell(smoother) / 2), side_of_cell(smoother)).corner,
          {side_of_cell(smoother), side_of_cell(smoother)},
          columns_.size(),
          rows_.size()} {
  const std::vector<double> own = masses(background);
  expected_ = stencil_.smoothed(own, grid_.columns);
  scale_ = stencil_of(smoother, 2).smoothed(own, grid_.columns);
  for (std::size_t cell = 0; cell < size(); ++cell) {
    const bool tested = scale_[cell] > 0 && (own[cell] > 0 || background.window().encloses(centre(cell)));
    scale_[cell] = tested ? expected_[cell] / (scale_[cell] * background.dispersion()) : 0;
    expected_[cell] *= scale_[cell];
    most_expected_ = std::max(most_expected_, expected_[cell]);
  }
}

std::vector<double> PlaneScan::masses(const Background& background) const {
  std::vector<double> masses(size());
  background.spread(2 * background.window().area() / square(grid_.cell.x),
                    [&](Vec2 p, double mass) { masses[cell_of(p)] += mass; });
  return masses;
}

Grid PlaneScan::grid_about(std::size_t cell) const {
  Grid grid = grid_;
  grid.corner = grid.corner + grid.cell.x * Vec2{columns_.skipped_before(cell % grid.columns),
                                                 -rows_.skipped_before(cell / grid.columns)};
  return grid;
}

Vec2 PlaneScan::position_of(Vec2 p) const {
  const Vec2 offset = (1 / grid_.cell.x) * Vec2{p.x - grid_.corner.x, grid_.corner.y - p.y};
  return offset - Vec2{columns_.skipped_at(offset.x), rows_.skipped_at(offset.y)};
}

std::size_t PlaneScan::cell_of(Vec2 p) const {
  const Vec2 at = position_of(p);
  const auto index = [&](double position, std::size_t count) {
    return std::clamp(static_cast<std::size_t>(std::max(0.0, position)), stencil_.radius(),
                      count - 1 - stencil_.radius());
  };
  return index(at.y, grid_.rows) * grid_.columns + index(at.x, grid_.columns);
}

double PlaneScan::between_cells(const std::vector<double>& values, Vec2 p) const {
  const Vec2 at = position_of(p) - Vec2{0.5, 0.5};
  Vec2 sums;
  for (const double row : {std::floor(at.y), std::floor(at.y) + 1}) {
    for (const double column : {std::floor(at.x), std::floor(at.x) + 1}) {
      if (!Box{{0, 0}, {static_cast<double>(grid_.columns - 1), static_cast<double>(grid_.rows - 1)}}.contains(
              Vec2{column, row}))
        continue;
      const double value = values[static_cast<std::size_t>(row) * grid_.columns + static_cast<std::size_t>(column)];
      if (!std::isnan(value)) sums = sums + (1 - std::abs(at.x - column)) * (1 - std::abs(at.y - row)) * Vec2{value, 1};
    }
  }
  return sums.y > 0 ? sums.x / sums.y : kNull;
}

std::vector<double> PlaneScan::counts_of(const Pattern& points) const {
  std::vector<double> counts(size());
  // In a loop of their own, many additions wait for memory at once.
  std::array<std::size_t, 256> cells{};
  for (std::size_t first = 0; first < points.size(); first += cells.size()) {
    const std::size_t count = std::min(cells.size(), points.size() - first);
    for (std::size_t i = 0; i < count; ++i) cells[i] = cell_of(points.points[first + i]);
    for (std::size_t i = 0; i < count; ++i) counts[cells[i]] += points.weight(first + i);
  }
  return counts;
}

std::vector<double> PlaneScan::z(const Pattern& points) const {
  std::vector<double> values = stencil_.smoothed(counts_of(points), grid_.columns);
  for (std::size_t cell = 0; cell < values.size(); ++cell)
    values[cell] = expected_[cell] > 0 ? standardised_excess(values[cell] * scale_[cell], expected_[cell]) : kNull;
  return values;
}

std::vector<double> PlaneScan::z(const std::vector<Tally>& cells) const {
  std::vector<double> values(size());
  const auto smoothed = [&](const Stencil& stencil, double Tally::*part) {
    std::transform(cells.begin(), cells.end(), values.begin(), std::mem_fn(part));
    return stencil.smoothed(values, grid_.columns);
  };
  const std::vector<double> counts = smoothed(stencil_, &Tally::count);
  const std::vector<double> expected = smoothed(stencil_, &Tally::expected);
  const std::vector<double> variances = smoothed(stencil_of(smoother_, 2), &Tally::variance);
  for (std::size_t cell = 0; cell < size(); ++cell)
    values[cell] = expected_[cell] > 0 ? Tally{counts[cell], expected[cell], variances[cell]}.excess() : kNull;
  return values;
}

double PlaneScan::greatest(const Pattern& points, double least) const {
  const auto take = [&](std::size_t cell, double sum) {
    least = greater_excess(least, sum * scale_[cell], expected_[cell]);
  };
  if (2 * most_expected_ > square(least) || 2 * points.size() * stencil_.size() > size()) {
    stencil_.smooth(counts_of(points), grid_.columns, [&](std::size_t first, std::span<const double> sums) {
      for (std::size_t i = 0; i < sums.size(); ++i) take(first + i, sums[i]);
    });
    return least;
  }

  // An empty cell cannot count here, so only those near the few points are visited. They are left at zero again.
  thread_local std::vector<double> sums;
  sums.resize(std::max(sums.size(), size()));
  double* const out = sums.data();
  for (std::size_t i = 0; i < points.size(); ++i) {
    stencil_.around(
        cell_of(points.points[i]), grid_.columns,
        [out, weight = points.weight(i)](std::size_t cell, double height) { out[cell] += weight * height; });
  }
  for (const Vec2 p : points.points)
    stencil_.around(cell_of(p), grid_.columns,
                    [&](std::size_t cell, double) { take(cell, std::exchange(out[cell], 0)); });
  return least;
}

}  // namespace stipple
