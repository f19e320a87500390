#include "core/estimators/pairs/ripley_moments.h"

#include <cassert>

#include "geometry/base/interpolation.h"
#include "geometry/base/parallel.h"
#include "geometry/plane/circle_shares.h"
#include "geometry/plane/cover.h"
#include "geometry/plane/set_covariance.h"

namespace stipple {
namespace {

constexpr std::size_t kDistances = 8;

/// Returns the variance of H, and the mean of the squared weights, at one distance.
std::pair<double, double> moments_at(const Window& window, double r, Progress& progress) {
  constexpr double kPlacesInReach = 600;
  constexpr double kMostPlaces = 20'000;
  constexpr int kDirections = 24;
  BoundaryView view(window);
  CircleShares circles;
  const auto share_at = [&](Vec2 p) {
    double share = 1;
    view.centre_on(p, widened(r));
    if (view.size() > 0) circles.compute(view, {&r, 1}, &share);
    return share;
  };

  // A weight differs from 1 only within 2r of the boundary, so the lattice is made dense enough for that rim.
  const double in_reach = std::min(1.0, 2 * r * window.perimeter() / window.area());
  const std::vector<Vec2> places = lattice_in(window, std::min(kMostPlaces, kPlacesInReach / in_reach));

  double sum = 0;
  double squares = 0;
  double of_squared = 0;
  double turn = 0;
  for (const Vec2 x : places) {
    // The share of the directions that lead inside is known exactly, so the sample gives only the mean among them.
    const double share = share_at(x);
    const bool clear = !window.index().nearest(x, 2 * r);
    double inside = 0;
    double others = 0;
    turn += std::numbers::sqrt2;
    for (int k = 0; k < kDirections && !clear; ++k) {
      const Vec2 y = x + r * heading(2 * kPi * (k + turn) / kDirections);
      if (!window.encloses(y)) continue;
      others += 1 / std::max(share_at(y), kLeastShare);
      ++inside;
    }

    const double own = 1 / std::max(share, kLeastShare);
    const double h = share * (own + (inside > 0 ? others / inside : own)) / 2;
    sum += h;
    squares += h * h;
    // A pair is met from both its ends, so of the weight's two halves the better known one can stand for both.
    of_squared += own * h;
  }
  progress.advance();
  const auto count = static_cast<double>(places.size());
  return {squares / count - square(sum / count), of_squared / count};
}

}  // namespace

RipleyMoments::RipleyMoments(const Window& window, double greatest, Monitor& monitor) : step_(greatest / kDistances) {
  assert(greatest > 0);
  variances_.resize(kDistances + 1);
  mean_squares_.resize(kDistances + 1);
  Progress progress(monitor, "variance", kDistances);
  parallel_for(kDistances, [&](std::size_t k) {
    std::tie(variances_[k + 1], mean_squares_[k + 1]) =
        moments_at(window, step_ * static_cast<double>(k + 1), progress);
  });
}

double RipleyMoments::variance(double r) const { return std::max(0.0, interpolate(variances_, r / step_)); }

double RipleyMoments::mean_square(double r) const { return std::max(1.0, interpolate(mean_squares_, r / step_)); }

}  // namespace stipple
