#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/estimators/kernel/kernel_filter.h"
#include "core/estimators/line/line_pairs.h"
#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// A stretch cut into pieces of one step each; the last may be shorter.
struct Pieces {
  double length = 0;
  double step = 1;

  /// Equal pieces no longer than `most`.
  static Pieces evenly(double length, double most) { return {length, length / steps_covering(length, most)}; }

  std::size_t size() const { return static_cast<std::size_t>(std::max(1.0, steps_covering(length, step))); }
  Interval operator[](std::size_t k) const {
    return {static_cast<double>(k) * step, k + 1 == size() ? length : static_cast<double>(k + 1) * step};
  }
  double middle(std::size_t k) const { return ((*this)[k].from + (*this)[k].to) / 2; }
};

/// Diggle's end-corrected kernel intensity (1.1) at the middle of each piece. Safe to use from many threads.
class Profiler {
 public:
  /// `events` is how many a stretch is likely to hold; it chooses between two exact algorithms.
  Profiler(const Pieces& pieces, const Smoother& smoother, std::size_t events, double rounding);

  std::vector<double> intensity(const Stretch& stretch, Monitor& monitor) const;
  /// The kernel sums before the end correction. `out` is resized to fit.
  void sums(const Stretch& stretch, std::vector<double>& out) const;
  /// The kernel's mass on the stretch, by which a piece's sum is divided.
  double inside(std::size_t piece) const { return inside_[piece]; }

 private:
  /// Adds the kernels of the events to pieces [begin, end).
  void add_events(const Stretch& stretch, std::size_t begin, std::size_t end, double* out) const;

  Pieces pieces_;
  Smoother smoother_;
  double tolerance_;
  std::optional<KernelFilter> filter_;
  std::vector<double> inside_;
};

}  // namespace stipple
