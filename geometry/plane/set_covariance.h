#pragma once

#include <cstddef>
#include <memory>

#include "geometry/base/monitor.h"
#include "geometry/plane/covariance_table.h"

namespace stipple {

/// A window's set covariance γ(v) = area(E ∩ (E + v)), as a share of its area. Safe to use from many threads.
class SetCovariance {
 public:
  virtual ~SetCovariance() = default;

  /// γ̄(r)/a, the mean over all directions.
  virtual double mean(double r) const = 0;

  /// γ/a at `count` shifts with lengths `d`. All four arrays are padded.
  virtual void shares(const double* dx, const double* dy, const double* d, std::size_t count, double* out) const = 0;

  /// Null unless it is taken from one.
  virtual const CovarianceTable* table() const { return nullptr; }
};

/// Shares below this are too small to divide by: an edge weight is capped at its inverse.
inline constexpr double kLeastShare = 0.01;

/// The covariance out to `reach`: the closed form for a rectangle, else a table good to 1e-4 that is checked against
/// GEOS. shares() may be called only if `by_direction`. Warns if the table cannot be made that fine.
std::unique_ptr<SetCovariance> fast_covariance(const Window& window, double reach, bool by_direction, Monitor& monitor);

/// From the table() of another.
std::unique_ptr<SetCovariance> tabulated_covariance(CovarianceTable table);

/// GEOS overlay at every shift. The mean is taken at multiples of `step` or finer, and interpolated between them.
std::unique_ptr<SetCovariance> overlay_covariance(const Window& window, double reach, double step, Monitor& monitor);

}  // namespace stipple
