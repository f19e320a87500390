#pragma once

#include "core/estimators/time/close_pairs.h"
#include "core/inference/monte_carlo.h"

namespace stipple {

/// One test of a whole table of close pairs: of each cell, and of each sum over all that is no farther and no later.
///
/// A count is scored by its signed root deviance, over the spread of that among the data and the shuffles together
/// where it is above 1. The p-values are those of ManyTests.
struct KnoxTest {
  struct Cell {
    double count = 0;
    double expected = 0;
    double z = 0;  ///< This is the deviance before it is scaled.
    double p_value = 1;

    double ratio() const { return expected > 0 ? count / expected : kNull; }
  };

  std::vector<Cell> cells;
  std::vector<Cell> sums;

  /// The table has `lags` columns. Unless the null `is_plain`, so that every order of the periods is as likely, what is
  /// expected is the mean of its patterns.
  static KnoxTest of(const ClosePairs& pairs, std::size_t lags, const Periods& periods, const Null<Periods>& null,
                     bool is_plain, const Testing& testing, Monitor& monitor);
};

}  // namespace stipple
