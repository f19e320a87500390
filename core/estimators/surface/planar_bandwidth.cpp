#include "core/estimators/surface/planar_bandwidth.h"

#include <map>

#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/pairs/pair_tally.h"
#include "core/estimators/surface/kernel_mass.h"
#include "core/estimators/surface/kernel_sum.h"
#include "core/models/random.h"
#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

Pattern thinned(const Pattern& pattern, double share) {
  Random random(0, Random::Use::Thinning, 0);
  Pattern kept;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (random.uniform() >= share) continue;
    kept.points.push_back(pattern.points[i]);
    if (!pattern.weights.empty()) kept.weights.push_back(pattern.weights[i]);
  }
  return kept;
}

/// About how many pairs lie within r, judged from a sample.
double likely_pairs(const Pattern& pattern, double r) {
  const auto n = static_cast<double>(pattern.size());
  const std::vector<Vec2> sample = thinned(pattern, 3000 / n).points;
  double near = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) near += dot(sample[i] - sample[j], sample[i] - sample[j]) <= r * r ? 1 : 0;
  }
  return near * square(n / static_cast<double>(sample.size()));
}

/// Bins all pairs. Past the budget, each octave of distance comes from a thinning of its own, scaled up.
DistanceBins bin_pairs(const Pattern& pattern, const Window& window, const Lattice& lattice, double budget,
                       Monitor& monitor) {
  const auto weight_of_pairs = [](const Pattern& points) {
    const WeightSums sums(points.size(), points.weights);
    return square(sums.total) - sums.squares;
  };
  const auto octave = static_cast<std::size_t>(std::ceil(std::numbers::ln2 / lattice.cell));
  const bool may_exceed = square(static_cast<double>(pattern.size())) / 2 > budget;
  DistanceBins bins(lattice);
  for (std::size_t end = lattice.cells; end > 0;) {
    const double reach = lattice.distance(static_cast<double>(end));
    const double pairs = may_exceed ? likely_pairs(pattern, reach) : 0;
    const bool thin = pairs > budget && end > octave;
    const Pattern part = thin ? thinned(pattern, std::sqrt(budget / pairs)) : Pattern{};
    const Pattern& used = thin ? part : pattern;
    if (!thin && end < lattice.cells) {
      monitor.notice("there are too many pairs to visit, so beyond a distance of {:.4g} the criterion uses a sample",
                     reach);
    }
    const PointStrips strips(used, window.bounds().low.y,
                             strip_height(reach, static_cast<double>(used.size()) / window.area()));
    const PairTally tally = tally_pairs({window, nullptr, Correction::None, reach, lattice}, strips, nullptr, monitor);
    const double scale = weight_of_pairs(pattern) / weight_of_pairs(used);
    const std::size_t begin = thin ? end - octave : 0;
    for (std::size_t i = begin * lattice.moments; i < end * lattice.moments; ++i)
      bins.sums()[i] = scale * tally.bins.sums()[i];
    end = begin;
  }
  return bins;
}

/// The area shared by two discs of radius t at distance d.
double lens(double t, double d) {
  const double y = std::min(d / (2 * t), 1.0);
  return 2 * t * t * (std::acos(y) - y * std::sqrt(1 - y * y));
}

double log_likelihood(const Pattern& pattern, const std::vector<double>& nearest, const Window& window, double sd,
                      Monitor& monitor) {
  // With each kernel divided by its mass in the window, the likelihood's integral term is constant.
  const Smoother smoother{Kernel::Gaussian, sd};
  Pattern corrected{pattern.points, KernelMass(window, smoother, pattern.size()).at(pattern.points, monitor)};
  for (std::size_t i = 0; i < pattern.size(); ++i) corrected.weights[i] = pattern.weight(i) / corrected.weights[i];
  const std::vector<double> others = KernelSum(corrected, smoother).leaving_out(corrected, monitor);
  // Where the kernel was cut off before any neighbour, the nearest one alone stands for the sum.
  const double log_peak = std::log(smoother.planar_density(0) * WeightSums(pattern.size(), pattern.weights).total /
                                   static_cast<double>(pattern.size()));
  double total = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    total += pattern.weight(i) * (others[i] > 0 ? std::log(others[i]) : log_peak - square(nearest[i] / sd) / 2);
  }
  return total;
}

/// Of each position's type, as the other positions predict it.
double log_likelihood_of_types(const std::array<Pattern, 2>& types, double sd, Monitor& monitor) {
  const Smoother smoother{Kernel::Gaussian, sd};
  const std::array sums{KernelSum(types[0], smoother), KernelSum(types[1], smoother)};
  const std::array totals{WeightSums(types[0].size(), types[0].weights).total,
                          WeightSums(types[1].size(), types[1].weights).total};
  // A trace of the overall shares is added, so that a lone point is predicted by those.
  const double trace = smoother.planar_density(0) / 100;
  double total = 0;
  for (std::size_t own = 0; own < 2; ++own) {
    const std::vector<double> alike = sums[own].leaving_out(types[own], monitor);
    const std::vector<double> unlike = sums[1 - own].at(types[own].points, monitor);
    const double share = totals[own] / (totals[0] + totals[1]);
    for (std::size_t i = 0; i < alike.size(); ++i)
      total += types[own].weight(i) * std::log((alike[i] + trace * share) / (alike[i] + unlike[i] + trace));
  }
  return total;
}

/// The best of the octaves of a range, refined by halving the stride.
double likeliest(Interval range, Monitor& monitor, const std::function<double(double, Monitor&)>& likelihood) {
  constexpr int kPerOctave = 32;
  const int last = static_cast<int>(std::ceil(kPerOctave * std::log2(range.to / range.from)));
  const auto sd_at = [&](int k) { return std::max(range.from, range.to * std::exp2(-1.0 * k / kPerOctave)); };
  Muted quiet(&monitor);
  Progress progress(monitor, "likelihood", static_cast<std::size_t>(last / kPerOctave) + 11);
  std::map<int, double> tried;
  const auto attempt = [&](int k) {
    if (k < 0 || k > last || tried.contains(k)) return;
    tried[k] = likelihood(sd_at(k), quiet);
    progress.advance();
  };
  const auto best = [&] {
    return std::max_element(tried.begin(), tried.end(), [](auto& a, auto& b) { return a.second < b.second; })->first;
  };
  for (int k = 0; k <= last; k += kPerOctave) attempt(k);
  for (int stride = kPerOctave / 2; stride > 0; stride /= 2) {
    const int centre = best();
    attempt(centre - stride);
    attempt(centre + stride);
  }
  return sd_at(best());
}

}  // namespace

Criterion planar_criterion(const PointStrips& points, const Window& window, double top, Monitor& monitor,
                           double pair_budget) {
  const Pattern merged = points.pattern();
  Criterion criterion{Criterion::search_steps(median(nearest_distances(points)), top), {}, {}};
  const std::vector<double>& t = criterion.t;
  // Bin edges fall just beyond every t, and run on down to a thousandth of the first.
  const double ratio = std::log(t[1] / t[0]);
  const auto per_step = static_cast<std::size_t>(std::ceil(ratio / 0.01));
  const double cell = ratio / static_cast<double>(per_step);
  const auto below = static_cast<std::size_t>(std::log(1000.0) / cell);
  const Lattice lattice{
      .origin = std::log(widened(t[0]) + window.bounds().rounding()) - static_cast<double>(below) * cell,
      .cell = cell,
      .cells = below + per_step * (t.size() - 1) + static_cast<std::size_t>(std::ceil(std::numbers::ln2 / cell)),
      .moments = 4,
      .logarithmic = true};
  const auto covariance = fast_covariance(window, lattice.distance(static_cast<double>(lattice.cells)), false, monitor);
  const auto weight = [&](double d) { return 1 / std::max(covariance->mean(d), kLeastShare); };
  const DistanceBins bins = bin_pairs(merged, window, lattice, pair_budget, monitor);

  const WeightSums sums(merged.size(), merged.weights);
  const double scale = window.area() / square(sums.total);
  criterion.m.resize(t.size());
  criterion.variance.resize(t.size());
  parallel_for(t.size(), [&](std::size_t k) {
    const double disc = kPi * square(t[k]);
    double total = 0;
    for (std::size_t bin = 0; bin < lattice.cells && lattice.distance(static_cast<double>(bin)) < 2 * t[k]; ++bin) {
      const double within = bin < below + k * per_step ? 2 : 0;
      total += bins.sum_of(bin, [&](double d) { return weight(d) * (lens(t[k], d) / disc - within); });
    }
    criterion.variance[k] = scale * sums.squares / disc;
    criterion.m[k] = criterion.variance[k] + 2 * scale * total / disc;
  });
  return criterion;
}

double scott_sd(const Pattern& merged) {
  const WeightSums sums(merged.size(), merged.weights);
  Vec2 mean;
  for (std::size_t i = 0; i < merged.size(); ++i)
    mean = mean + merged.weight(i) / sums.total * (merged.points[i] - merged.points[0]);
  double squares = 0;
  for (std::size_t i = 0; i < merged.size(); ++i)
    squares += merged.weight(i) * square(norm(merged.points[i] - merged.points[0] - mean));
  return std::sqrt(squares / (sums.total - sums.squares / sums.total) / 2) *
         std::pow(square(sums.total) / sums.squares, -1.0 / 6);
}

double likelihood_sd(const PointStrips& merged, const Window& window, double top, Monitor& monitor) {
  const Pattern pattern = merged.pattern();
  const std::vector<double> nearest = nearest_distances(merged);
  return likeliest({std::min(median(nearest), top) / 2, top}, monitor,
                   [&](double sd, Monitor& quiet) { return log_likelihood(pattern, nearest, window, sd, quiet); });
}

double risk_sd(const PointStrips& cases, const PointStrips& controls, double top, Monitor& monitor) {
  const std::array types{cases.pattern(), controls.pattern()};
  const double least = std::max(median(nearest_distances(cases)), median(nearest_distances(controls)));
  return likeliest({std::min(least, top / 2), top}, monitor,
                   [&](double sd, Monitor& quiet) { return log_likelihood_of_types(types, sd, quiet); });
}

}  // namespace stipple
