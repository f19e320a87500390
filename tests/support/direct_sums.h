#pragma once

// The estimators as plain sums over all pairs, sharing no algorithm with the library.

#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "core/estimators/line/line_pairs.h"
#include "core/estimators/pairs/pair_tally.h"

namespace stipple::direct {

/// g if it has a smoother, else K.
struct PairCase {
  double max_distance = 1;
  std::size_t steps = 256;
  Correction correction = Correction::Ohser;
  std::optional<Smoother> smoother{};
  bool reflect = true;
  bool unbiased = true;
};

double kernel(const Smoother& smoother, double offset);
double planar_kernel(const Smoother& smoother, double distance);

/// By counting crossings over every edge.
bool inside(const Window& window, Vec2 p);
/// By cutting the circle at every edge and testing the middle of each arc.
double circle_share(const Window& window, Vec2 centre, double radius);
/// By adding up rings.
double kernel_mass(const Window& window, Vec2 centre, const Smoother& smoother);

/// g or K. Translation weights come from GEOS overlay; `mean_share` is γ̄/a.
std::vector<double> second_order(const Window& window, const Pattern& first, const Pattern* second,
                                 const PairCase& settings, const std::function<double(double)>& mean_share);
std::vector<double> planar_criterion(const Window& window, const Pattern& pattern, const std::vector<double>& radii,
                                     const std::function<double(double)>& mean_share);
double kernel_sum(const Pattern& pattern, const Smoother& smoother, Vec2 at);

double line_intensity(const Stretch& stretch, const Smoother& smoother, double at);
double line_k(const Stretch& stretch, double t);
double line_criterion(const Stretch& stretch, double t);

}  // namespace stipple::direct
