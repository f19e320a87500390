#include "core/inference/plane/pair_check.h"

#include "core/estimators/pairs/pair_tally.h"
#include "geometry/base/numbers.h"
#include "geometry/base/quadrature.h"
#include "geometry/index/neighbours.h"
#include "geometry/plane/cell_areas.h"
#include "geometry/plane/circle_losses.h"

namespace stipple {
namespace {

constexpr double kRung = std::numbers::sqrt2;
/// The chance that two points within r of a third are within r of each other: 1 − 3√3/4π.
constexpr double kClosing = 0.5865;

double pair_budget(double points) { return std::max(1e6, 2 * points); }

/// The chance that a uniform point is within some distance of the place x: its mean and its variance over x.
std::vector<Moments> chances(const Window& window, const std::vector<double>& ladder, double points, Monitor& monitor) {
  // A disc's loss is a weighted mean of its circles', by Gauss's rule over the area of each ring of the ladder.
  CircleMixtures discs;
  std::vector<double> areas;
  for (std::size_t k = 0; k < ladder.size(); ++k) {
    const double inner = k > 0 ? square(ladder[k - 1]) : 0;
    for (const QuadratureNode& node : gauss_nodes<3>()) {
      discs.radii.push_back(std::sqrt(std::lerp(inner, square(ladder[k]), node.place)));
      areas.push_back(node.weight * (square(ladder[k]) - inner));
    }
    discs.weights.push_back(scaled(areas, 1 / square(ladder[k])));
  }
  std::vector<Moments> moments = circle_losses(window, discs, std::clamp(points / 2, 200.0, 2000.0), monitor);
  for (std::size_t k = 0; k < ladder.size(); ++k) {
    const double whole = kPi * square(ladder[k]) / window.area();
    moments[k].mean = whole * (1 - moments[k].mean);
    moments[k].variance *= square(whole);
  }
  return moments;
}

/// Two numbers between −1/2 and 1/2 that follow from the key alone (SplitMix64).
Vec2 scrambled(std::uint64_t key) {
  key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9;
  key = (key ^ (key >> 27)) * 0x94d049bb133111eb;
  key ^= key >> 31;
  return {static_cast<double>(key >> 32) * 0x1p-32 - 0.5, static_cast<double>(key & 0xffffffff) * 0x1p-32 - 0.5};
}

/// Undoes the rounding of the `rank`-th point on a tick. Every tile that sees the point moves it alike.
Vec2 moved_within_cell(Vec2 p, std::uint64_t rank, const Window& window, const Rounding& grid) {
  constexpr std::uint64_t kTries = 8;
  // Counted from the window, the key does not depend on which node the grid was found from.
  const Vec2 index = grid.index_of(p) - grid.index_of(window.bounds().low + 0.01 * grid.cell());
  const auto key = static_cast<std::uint64_t>(std::llround(index.x)) * 0xd1342543de82ef95 +
                   static_cast<std::uint64_t>(std::llround(index.y)) * 0xaf251af3b0f025b5;
  for (std::uint64_t tries = 0; tries < kTries; ++tries) {
    const Vec2 shares = scrambled(key + (rank * kTries + tries + 1) * 0x9e3779b97f4a7c15);
    if (const Vec2 moved = grid.in_cell(p, shares); window.contains(moved)) return moved;
  }
  return p;
}

/// Points that are uniform if the data is: without those that the window was made from, with rounding undone, and only
/// the share `kept` of them.
Pattern freed(const PointStrips& points, const Window& window, const PlanarRecording& recording, double kept) {
  Random random(0, Random::Use::Thinning, 0);
  Pattern out;
  std::uint64_t rank = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 p = points.point(i);
    rank = i > 0 && p == points.point(i - 1) ? rank + 1 : 0;
    if (kept < 1 && random.uniform() >= kept) continue;
    if (std::binary_search(recording.fixed.begin(), recording.fixed.end(), p)) continue;
    out.points.push_back(recording.grid ? moved_within_cell(p, rank, window, *recording.grid) : p);
    if (points.weighted()) out.weights.push_back(points.weight(i));
  }
  return out;
}

/// ladder_sums() of points that are already freed.
std::vector<double> sums_of_freed(const PointStrips& points, const PointStrips* around, const Window& window,
                                  const std::vector<double>& ladder, Monitor& monitor) {
  Muted quiet(&monitor);
  const Lattice rungs{
      .origin = std::log(ladder[0] / kRung), .cell = std::log(kRung), .cells = ladder.size(), .logarithmic = true};
  const PairSearch search{window, nullptr, Correction::None, ladder.back(), rungs};
  PairTally tally = tally_pairs(search, points, nullptr, quiet);
  if (around != nullptr) tally.add(tally_pairs(search, points, around, quiet), 0.5);
  std::vector<double> sums(tally.bins.sums().begin(), tally.bins.sums().end());
  sums.resize(ladder.size() + 4);
  for (std::size_t i = 0; i < points.size(); ++i) {
    double power = 1;
    for (double& sum : std::span(sums).last(4)) sum += power *= points.weight(i);
  }
  return sums;
}

}  // namespace

std::vector<double> pair_ladder(double points, double crowding, double greatest) {
  const double pairs_per_square = kPi * crowding / 2;
  std::vector<double> ladder{std::min(greatest, std::sqrt(pair_budget(points) / pairs_per_square))};
  while (pairs_per_square * square(ladder.back() / kRung) >= 1) ladder.push_back(ladder.back() / kRung);
  std::reverse(ladder.begin(), ladder.end());
  return ladder;
}

std::vector<Count> count_pairs(const PointStrips& points, const Window& window, const PlanarRecording& recording,
                               const std::vector<double>& ladder, Monitor& monitor) {
  // Tight clusters have far more pairs than random points, and show as well in a sample.
  const double reach = ladder.back();
  const auto n = static_cast<double>(points.size());
  const double kept = std::sqrt(4 * pair_budget(n) / estimated_pairs(points, reach));
  std::optional<PointStrips> own;
  if (kept < 1 || recording.grid || !recording.fixed.empty()) own.emplace(freed(points, window, recording, kept));
  return counts_from(sums_of_freed(own ? *own : points, nullptr, window, ladder, monitor), n, window, recording, ladder,
                     monitor);
}

std::vector<double> ladder_sums(const Pattern& tile, const Pattern& around, const Window& window,
                                const PlanarRecording& recording, const std::vector<double>& ladder, Monitor& monitor) {
  const double height =
      std::max(ladder.back(), Box::around(tile.points).height() / std::sqrt(1.0 + static_cast<double>(tile.size())));
  const auto sorted = [&](const Pattern& points) {
    return PointStrips(recording.grid ? freed(PointStrips(points), window, recording, 1) : points,
                       window.bounds().low.y, height);
  };
  const PointStrips others = sorted(around);
  return sums_of_freed(sorted(tile), &others, window, ladder, monitor);
}

std::vector<Count> counts_from(std::span<const double> sums, double points, const Window& window,
                               const PlanarRecording& recording, const std::vector<double>& ladder, Monitor& monitor) {
  Muted quiet(&monitor);
  const std::vector<Moments> chance = chances(window, ladder, points, quiet);
  std::vector<Count> counts(ladder.size());

  // The sums over the pairs, and over the pairs of pairs that share a point.
  const auto [s1, s2, s3, s4] = std::array{sums.end()[-4], sums.end()[-3], sums.end()[-2], sums.end()[-1]};
  const double pairs = (s1 * s1 - s2) / 2;
  const double pairs_squared = (s2 * s2 - s4) / 2;
  const double forks = s2 * s1 * s1 - 2 * s1 * s3 + 2 * s4 - s2 * s2;
  // Rounding leaves in doubt a strip half a cell wide along the boundary.
  const double doubtful_share =
      window.perimeter() * std::max(recording.cell().x, recording.cell().y) / (2 * window.area());
  double observed = 0;
  for (std::size_t k = 0; k < ladder.size(); ++k) {
    const double p = chance[k].mean;
    // The mean is itself taken on a lattice of places, which does about as well as four times as many random ones.
    const double doubt = square(pairs) * (chance[k].variance / (4 * chance[k].places) + square(p * doubtful_share));
    observed += sums[k];
    counts[k] = {.observed = observed,
                 .mean = pairs * p,
                 .variance = pairs_squared * p * (1 - p) + forks * chance[k].variance + doubt,
                 .third = s3 * s3 / 2 * p + kClosing * s2 * s2 * s2 * p * p};
  }
  return counts;
}

CountPeak scan_counts(const PointStrips& points, const Window& window, const PlanarRecording& recording) {
  const Pattern own =
      recording.grid || !recording.fixed.empty() ? freed(points, window, recording, 1) : points.pattern();
  const double intensity = static_cast<double>(own.size()) / window.area();
  const Vec2 cell = recording.cell();
  const Grid grid = CountScan::grid_for(window.bounds(), std::max({1 / std::sqrt(intensity), cell.x, cell.y}));
  std::vector<CountScan::Cell> cells;
  for (const double area : cell_areas(window, grid)) cells.push_back({0, intensity * area});
  for (const Vec2 p : own.points) ++cells[grid.cell_of(p)].count;

  // Rounding leaves in doubt a strip half a cell wide along the boundary.
  CountScan scan(1 + intensity * cell.x * cell.y / 4);
  scan.add(grid, std::move(cells));
  return scan.peak();
}

}  // namespace stipple
