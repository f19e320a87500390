#pragma once

#include <array>
#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/line/attitude.h"

namespace stipple {

/// Returns the eigenvectors of the weighted scatter of some axes, the mean axis first.
std::array<Vec3, 3> principal_axes(const std::vector<Vec3>& axes, const std::vector<double>& weights);

/// Returns the root of the weighted mean of the squared angles from `mean`, in degrees.
double spread_about(Vec3 mean, const std::vector<Vec3>& axes, const std::vector<double>& weights);

/// The poles of planes, each with the number that it stands for.
struct Poles {
  std::vector<Vec3> axes;
  std::vector<double> weights;
  bool are_level = false;  ///< If so they are those of traces, and lie on one circle.
  /// If there are any, neighbours with one number here are crossings of one trace, and are one piece of evidence.
  Rows sources{};

  /// Sets are sought in their density under Watson's kernel, with this standard deviation in degrees.
  static constexpr double kSmoothing = 10;

  /// Returns the weighted sum of a kernel whose top is 1, and the sum of the squares of its terms.
  std::pair<double, double> kernel_sums(Vec3 at, double smoothing = kSmoothing) const;
};

/// Sets of nearly parallel planes.
///
/// The sets are peaks of the density of poles. A peak counts if it stands clear of the pass that leads to a higher one,
/// and of the density's median, by more than the noise of its own events. Each plane then goes to the nearest set's
/// mean, unless it is more than three of that set's standard deviations away, which is taken as 15 to 45 degrees.
struct JointSets {
  struct Set {
    Vec3 pole;
    std::size_t count = 0;
    double weight = 0;
    double spread = 0;
    double elongation = 1;  ///< Its poles spread so many times as far one way as the other.
    bool is_clear = true;   ///< If not, it is there only because so many were asked for.
  };

  std::vector<Set> sets{};            ///< They are in order of falling weight.
  std::vector<std::size_t> labels{};  ///< Each plane has the number of its set, from 1, or 0 if it is in none.

  /// With `wanted`, it takes so many of the peaks, clear or not, and smooths less if it must. There may still be fewer.
  static JointSets find(const Poles& poles, std::optional<std::size_t> wanted, const Monitor& monitor);
};

}  // namespace stipple
