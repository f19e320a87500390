#include "core/estimators/surface/planar_bandwidth.h"

#include <cassert>
#include <functional>
#include <map>

#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/surface/kernel_mass.h"
#include "core/estimators/surface/kernel_sum.h"
#include "geometry/base/numbers.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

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

/// Returns the log-likelihood of each position's type, as the other positions predict it.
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

/// Returns the likeliest standard deviation in a range. It tries every octave, and then halves the stride about the
/// best.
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

double scott_sd(const PointStrips& merged) {
  assert(merged.size() >= 2);
  const WeightSums sums(merged.size(), std::span(merged.w(), merged.weighted() ? merged.size() : 0));
  Vec2 mean;
  for (std::size_t i = 0; i < merged.size(); ++i)
    mean = mean + merged.weight(i) / sums.total * (merged.point(i) - merged.point(0));
  double squares = 0;
  for (std::size_t i = 0; i < merged.size(); ++i)
    squares += merged.weight(i) * square(norm(merged.point(i) - merged.point(0) - mean));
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
