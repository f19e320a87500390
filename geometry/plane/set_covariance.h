#pragma once

#include <cstddef>
#include <memory>

#include "geometry/base/monitor.h"
#include "geometry/plane/covariance_table.h"

namespace stipple {

/// This is the set covariance γ(v) = area(E ∩ (E + v)) of a window E, as a share of its area a. That share is the
/// chance that a uniform point of the window stays inside when it is shifted by v. It is safe to use from many threads.
class SetCovariance {
 public:
  virtual ~SetCovariance() = default;

  /// Returns γ̄(r)/a, the mean over all directions. The distance must be within the reach that this was made for.
  virtual double mean(double r) const = 0;

  /// Writes γ/a for `count` shifts (dx, dy), whose lengths are `d`. All four arrays must be padded.
  virtual void shares(const double* dx, const double* dy, const double* d, std::size_t count, double* out) const = 0;

  /// Returns the table that the values are interpolated in, or null if there is none.
  virtual const CovarianceTable* table() const { return nullptr; }
};

/// Shares below this are too small to divide by: an edge weight is capped at its inverse.
inline constexpr double kLeastShare = 0.01;

/// Returns the covariance out to `reach`. A rectangle has a closed form, and any other window gets the table of
/// tabulate_covariance(), which is good to 1e-4 unless it warns. shares() may be called only if `by_direction`.
std::unique_ptr<SetCovariance> fast_covariance(const Window& window, double reach, bool by_direction, Monitor& monitor);

/// Returns the covariance that a table describes, such as the table() of one that was made in another process.
std::unique_ptr<SetCovariance> tabulated_covariance(CovarianceTable table);

/// Returns a slow covariance that runs a GEOS overlay for every shift. The mean is taken over 360 directions at
/// multiples of `step` or finer, and is interpolated between them. The window and the monitor must outlive it.
std::unique_ptr<SetCovariance> overlay_covariance(const Window& window, double reach, double step, Monitor& monitor);

}  // namespace stipple
