#pragma once

#include "core/estimators/time/cylinder_scan.h"

namespace stipple {

/// Counts the pairs of events in each band of distance and of lag (Knox 1964). A band has its upper end, and the first
/// starts at zero. A table has a row for each band of distance. It is safe to use from many threads.
///
/// The pairs in reach are listed once. Sixteen sets of periods then pass over that list together, in SIMD lanes.
class ClosePairs {
 public:
  static constexpr std::size_t kLanes = 16;

  /// Both lists of upper ends must rise. Returns nothing if over a hundred million pairs are in reach.
  static std::optional<ClosePairs> of(const Domain& domain, const Positions& positions, std::vector<double> distances,
                                      double tolerance, Periods lags, const Monitor& monitor);

  /// Returns a table for each of up to kLanes sets of periods.
  std::vector<std::vector<double>> counts(std::span<const Periods> sets, const Monitor& monitor) const;
  /// Returns the mean of the table over all orders of the periods.
  std::vector<double> expected(Periods periods) const;

 private:
  template <class Time>
  std::vector<std::vector<double>> counts_in(std::span<const Periods> sets, const Monitor& monitor) const;

  Periods lags_;
  std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> bands_;
};

}  // namespace stipple
