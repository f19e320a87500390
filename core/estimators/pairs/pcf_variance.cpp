#include "core/estimators/pairs/pcf_variance.h"

#include <cassert>

#include "core/estimators/pairs/ring_mass.h"
#include "core/estimators/pairs/ripley_moments.h"

namespace stipple {
namespace {

/// Returns c(t), which turns a kernel sum over unordered pairs into the product density.
double scale_at(const PairCorrelation& estimator, double t) {
  const double share = estimator.mean_share(t);
  if (share < kLeastShare) return kNull;
  return 1 / (kPi * t * estimator.window().area() * (estimator.settings().correction == Correction::None ? 1 : share));
}

double root(double variance) { return variance >= 0 ? std::sqrt(variance) : kNull; }

}  // namespace

std::vector<double> heuristic_deviation(const PairCorrelation& estimator, const PairEstimate& curve) {
  assert(curve.values.size() == estimator.distances().size());
  std::vector<double> deviations;
  for (const double t : estimator.distances()) {
    const double g = curve.values[deviations.size()];
    deviations.push_back(root(scale_at(estimator, t) * g * estimator.ring().smoother.roughness() / curve.lambda2));
  }
  return deviations;
}

PcfDeviations exact_deviations(const PairCorrelation& estimator, std::size_t n, Monitor& monitor) {
  const RingKernel& ring = estimator.ring();
  std::optional<RipleyMoments> ripley;
  if (estimator.settings().correction == Correction::Ripley)
    ripley.emplace(estimator.window(), estimator.margin(), monitor);
  const std::vector<double> spreads =
      ripley ? std::vector<double>() : ring_mass_variance(estimator.window(), ring, estimator.distances(), monitor);
  const double a = estimator.window().area();
  const auto count = static_cast<double>(n);
  const double lambda = count / a;
  const double pairs = count * (estimator.settings().unbiased ? count - 1 : count);

  PcfDeviations out;
  for (const double t : estimator.distances()) {
    double mean = 0;  // S/a
    double s2 = 0;
    ring.integrate(t, [&](double r, double kernel, double measure) {
      mean += kernel * (ripley ? 1 : estimator.mean_share(r)) * measure;
      s2 += square(kernel) * a * (ripley ? ripley->mean_square(r) : estimator.mean_share(r)) * measure;
    });
    // Ripley's weights are inside the sums, in place of γ̄ before them.
    const double spread = ripley ? square(mean) * ripley->variance(t) : spreads[out.rho.size()];
    const double half_scale = scale_at(estimator, t) / 2 * (ripley ? estimator.mean_share(t) : 1);
    const double s1 = a * (spread + square(mean));
    out.rho.push_back(half_scale * root(4 * lambda * square(lambda) * s1 + 2 * square(lambda) * s2));
    // S₁/a = spread + mean², so the paper's two nearly equal terms cancel on paper and not in floating point.
    const double braces = (4 * count - 8) * spread - 2 * square(mean) + 2 * s2;
    out.g_poisson.push_back(half_scale * a / pairs * root(count * (count - 1) * braces));
  }
  return out;
}

PcfDeviations approximate_deviations(const PairCorrelation& estimator, std::size_t n, Monitor& monitor) {
  const Window& window = estimator.window();
  const double a = window.area();
  const double u = window.perimeter();
  const double e = estimator.ring().smoother.bandwidth;
  const double lambda = static_cast<double>(n) / a;

  PcfDeviations out;
  Progress progress(monitor, "eroded windows", estimator.distances().size());
  double eroded = a;
  for (const double t : estimator.distances()) {
    const double half_scale = scale_at(estimator, t) / 2;

    // S₁ is bounded by taking the ring as whole about every place in the eroded window, or in all of it.
    const double s2 = 6 / (5 * e) * (a * kPi * t - u * (e * e / 7 + t * t));
    const auto rho_given = [&](double inner_area) {
      const double s1 = square(2 * kPi * t) * inner_area;
      return s2 > 0 ? half_scale * root(4 * lambda * square(lambda) * s1 + 2 * square(lambda) * s2) : kNull;
    };
    if (eroded > 0) eroded = eroded_area(window.polygons(), t + e);
    out.rho_low.push_back(rho_given(eroded));
    out.rho_high.push_back(rho_given(a));

    // These are the terms of (4.7).
    const double moment = e * e / 5 + t * t;
    const double b = square(kPi * t) - square((t + e) * (kPi - 1));
    const double c = 4 * square(u * moment) - 8 * kPi * t * u * a * moment;  // The paper's second term lacks the a.
    const double d = u * (t + e) - 4 * square(t + e);
    const double x = 2 * s2 - 8 * square(kPi * t) + 6 * c / square(a) + 32 * b * d / a;
    out.g_poisson.push_back(s2 > 0 ? half_scale / lambda * root(x - 16 * lambda * b * d - 4 * lambda * c / a) : kNull);
    progress.advance();
  }
  return out;
}

}  // namespace stipple
