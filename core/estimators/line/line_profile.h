#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/estimators/kernel/kernel_filter.h"
#include "core/estimators/line/line_pairs.h"
#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// This cuts a stretch into pieces of one step each, of which the last may be shorter. There is at least one piece.
struct Pieces {
  double length = 0;
  double step = 1;

  /// Returns the fewest equal pieces that are no longer than `most`.
  static Pieces evenly(double length, double most) {
    return {length, length / std::max(1.0, steps_covering(length, most))};
  }

  std::size_t size() const { return static_cast<std::size_t>(std::max(1.0, steps_covering(length, step))); }
  Interval operator[](std::size_t k) const {
    return {static_cast<double>(k) * step, k + 1 == size() ? length : static_cast<double>(k + 1) * step};
  }
  /// Returns the piece that holds a distance, or the nearest one.
  std::size_t index_at(double x) const {
    return std::min(static_cast<std::size_t>(std::max(0.0, x / step)), size() - 1);
  }
  double middle(std::size_t k) const { return ((*this)[k].from + (*this)[k].to) / 2; }
};

/// Computes Diggle's end-corrected kernel intensity (1.1) at the middle of each piece of a stretch, as weight per unit
/// of length. It is safe to use from many threads.
///
/// With few events or a narrow kernel, each event adds its kernel to the pieces in reach. Otherwise the events are
/// binned once and a KernelFilter gives the sums, at a cost per piece that does not depend on their number.
class Profiler {
 public:
  /// `events` is how many a stretch is likely to hold, and only chooses the algorithm. An event within `rounding` of
  /// the rim of a uniform kernel is inside it.
  Profiler(const Pieces& pieces, const Smoother& smoother, std::size_t events, double rounding);

  std::vector<double> intensity(const Stretch& stretch, Monitor& monitor) const;
  /// Writes the kernel sums before the end correction to `out`, which is resized to fit.
  void sums(const Stretch& stretch, std::vector<double>& out) const;
  /// Returns the mass on the stretch of the kernel about a piece's middle, by which that piece's sum is divided.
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
