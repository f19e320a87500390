#include "core/estimators/pairs/ring_mass.h"

#include <cassert>

#include "geometry/base/quadrature.h"
#include "geometry/plane/circle_losses.h"

namespace stipple {
namespace {

constexpr std::size_t kRings = 48;
constexpr std::size_t kCircles = 128;
constexpr double kPlacesNearBoundary = 2000;

/// The first ring stands at this share of the last, since a reflected one of radius 0 has no mass.
constexpr double kLeastRing = 1e-6;

/// Rings and circles stand at squares of even steps, closest near zero.
double squared_step(std::size_t k, std::size_t count, double last) {
  return last * square(static_cast<double>(k) / static_cast<double>(count));
}

/// Returns the node below a distance, and the fraction of the way to the next.
std::pair<std::size_t, double> locate(double distance, std::size_t count, double last) {
  const auto k = std::min(count - 1, static_cast<std::size_t>(std::sqrt(distance / last) * static_cast<double>(count)));
  const double low = squared_step(k, count, last);
  return {k, (distance - low) / (squared_step(k + 1, count, last) - low)};
}

double mass_of(const RingKernel& ring, double t) {
  double mass = 0;
  ring.integrate(t, [&](double, double kernel, double measure) { mass += kernel * measure; });
  return mass;
}

}  // namespace

void RingKernel::integrate(double t, const std::function<void(double, double, double)>& add) const {
  constexpr int kPieces = 8;
  const double reach = smoother.reach();
  // Below t = ε the reflected kernel has a kink at ε − t.
  const std::array<double, 3> edges{std::max(0.0, t - reach), t < reach ? reach - t : t, t + reach};
  for (std::size_t part = 0; part < 2; ++part) {
    const double width = (edges[part + 1] - edges[part]) / kPieces;
    for (int piece = 0; piece < kPieces; ++piece) {
      for (const QuadratureNode& node : gauss_nodes<4>()) {
        const double r = edges[part] + (piece + node.place) * width;
        add(r, smoother.density(t - r) - (reflect ? smoother.density(t + r) : 0), 2 * kPi * r * node.weight * width);
      }
    }
  }
}

std::vector<double> ring_mass_variance(const Window& window, const RingKernel& ring,
                                       const std::vector<double>& distances, Monitor& monitor) {
  assert(!distances.empty() && distances.back() > 0);
  const double last = distances.back();
  const double reach = last + ring.smoother.reach();
  CircleMixtures rings{{}, {kRings + 1, std::vector<double>(kCircles + 1)}};
  for (std::size_t k = 0; k <= kCircles; ++k) rings.radii.push_back(squared_step(k, kCircles, reach));

  // The share of a ring's mass that is lost is a weighted mean of the shares that its circles lose.
  for (std::size_t j = 0; j <= kRings; ++j) {
    const double t = std::max(squared_step(j, kRings, last), kLeastRing * last);
    const double mass = mass_of(ring, t);
    ring.integrate(t, [&](double r, double kernel, double measure) {
      const auto [k, fraction] = locate(r, kCircles, reach);
      rings.weights[j][k] += (1 - fraction) * kernel * measure / mass;
      rings.weights[j][k + 1] += fraction * kernel * measure / mass;
    });
  }

  const std::vector<Moments> losses = circle_losses(window, rings, kPlacesNearBoundary, monitor);
  std::vector<double> variances;
  for (const double t : distances) {
    const auto [j, fraction] = locate(t, kRings, last);
    variances.push_back(square(mass_of(ring, t)) * std::lerp(losses[j].variance, losses[j + 1].variance, fraction));
  }
  return variances;
}

}  // namespace stipple
