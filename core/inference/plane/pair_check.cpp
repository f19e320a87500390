#include "core/inference/plane/pair_check.h"

#include "core/estimators/pairs/pair_tally.h"
#include "geometry/base/numbers.h"
#include "geometry/base/quadrature.h"
#include "geometry/index/neighbours.h"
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

/// Points that are uniform if the data is: without those that the window was made from, with rounding undone by moving
/// each at random within its cell, and only the share `kept` of them.
Pattern freed(const PointStrips& points, const Window& window, const PlanarDesign& design, double kept) {
  constexpr int kTries = 8;
  Random random(0, Random::Use::Thinning, 0);
  const Vec2 cell = design.cell();
  Pattern out;
  for (std::size_t i = 0; i < points.size(); ++i) {
    Vec2 p = points.point(i);
    if (kept < 1 && random.uniform() >= kept) continue;
    if (std::binary_search(design.fixed.begin(), design.fixed.end(), p)) continue;
    for (int tries = 0; design.grid && tries < kTries; ++tries) {
      const Vec2 moved = p + Vec2{cell.x * (random.uniform() - 0.5), cell.y * (random.uniform() - 0.5)};
      if (!window.contains(moved)) continue;
      p = moved;
      break;
    }
    out.points.push_back(p);
    if (points.weighted()) out.weights.push_back(points.weight(i));
  }
  return out;
}

/// Σw, Σw², Σw³ and Σw⁴, at places 1 to 4.
std::array<double, 5> power_sums(const PointStrips& points) {
  std::array<double, 5> sums{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    double power = 1;
    for (double& sum : sums) sum += std::exchange(power, power * points.weight(i));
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

std::vector<Count> count_pairs(const PointStrips& points, const Window& window, const PlanarDesign& design,
                               const std::vector<double>& ladder, Monitor& monitor) {
  // Tight clusters have far more pairs than random points, and show as well in a sample.
  const double reach = ladder.back();
  const auto n = static_cast<double>(points.size());
  const double kept = std::sqrt(4 * pair_budget(n) / (n * mean_neighbours(points, reach) / 2));
  std::optional<PointStrips> own;
  if (kept < 1 || design.grid || !design.fixed.empty()) own.emplace(freed(points, window, design, kept));
  const PointStrips& used = own ? *own : points;
  std::vector<Count> counts(ladder.size());
  if (used.size() < 2) return counts;

  Muted quiet(&monitor);
  const Lattice rungs{
      .origin = std::log(ladder[0] / kRung), .cell = std::log(kRung), .cells = ladder.size(), .logarithmic = true};
  const PairTally tally = tally_pairs({window, nullptr, Correction::None, reach, rungs}, used, nullptr, quiet);
  const std::vector<Moments> chance = chances(window, ladder, n, quiet);

  // The sums over the pairs, and over the pairs of pairs that share a point.
  const auto [unused, s1, s2, s3, s4] = power_sums(used);
  const double pairs = (s1 * s1 - s2) / 2;
  const double pairs_squared = (s2 * s2 - s4) / 2;
  const double forks = s2 * s1 * s1 - 2 * s1 * s3 + 2 * s4 - s2 * s2;
  // Rounding leaves in doubt a strip half a cell wide along the boundary.
  const double doubtful_share = window.perimeter() * std::max(design.cell().x, design.cell().y) / (2 * window.area());
  double observed = 0;
  for (std::size_t k = 0; k < ladder.size(); ++k) {
    const double p = chance[k].mean;
    // The mean is itself taken on a lattice of places, which does about as well as four times as many random ones.
    const double doubt = square(pairs) * (chance[k].variance / (4 * chance[k].places) + square(p * doubtful_share));
    observed += tally.bins.sums()[k];
    counts[k] = {.observed = observed,
                 .mean = pairs * p,
                 .variance = pairs_squared * p * (1 - p) + forks * chance[k].variance + doubt,
                 .third = s3 * s3 / 2 * p + kClosing * s2 * s2 * s2 * p * p};
  }
  return counts;
}

std::vector<Departure> departures_of(const std::vector<Count>& counts, const std::vector<double>& ladder) {
  std::vector<Departure> departures;
  for (std::size_t k = 0; k < counts.size(); ++k) departures.push_back({ladder[k], counts[k].score()});
  return departures;
}

}  // namespace stipple
