#pragma once

// The verdict on mapped points without simulations.
//
// Pairs are counted within each distance of a ladder, with no edge correction. For uniform points the count's mean,
// variance and skewness follow from the chance that a disc about a random place holds another point, which the window's
// shape gives. Rounding is undone first, and the points that the window was made from are left out.

#include <vector>

#include "core/inference/count_scan.h"
#include "core/inference/plane/recording.h"
#include "core/inference/verdict.h"
#include "geometry/index/point_strips.h"

namespace stipple {

/// Returns distances that rise by factors of √2, from where one pair of random points is expected up to `greatest`, or
/// less where that would take more than a moment. `crowding` is n(n − 1)/a, summed over the plots.
std::vector<double> pair_ladder(double points, double crowding, double greatest);

/// Counts the pairs within each distance of the ladder, against the same weights at uniform places in the window.
std::vector<Count> count_pairs(const PointStrips& points, const Window& window, const PlanarRecording& recording,
                               const std::vector<double>& ladder, Monitor& monitor);

/// These do the same in two steps, of which the first adds up over tiles. It gives the weight of the pairs in
/// each rung, and then the sums of the first four powers of the points' weights. `around` is as for
/// PairSummary::tally(), out to the last rung and two of the recording's cells.
std::vector<double> ladder_sums(const Pattern& tile, const Pattern& around, const Window& window,
                                const PlanarRecording& recording, const std::vector<double>& ladder, Monitor& monitor);
std::vector<Count> counts_from(std::span<const double> sums, double points, const Window& window,
                               const PlanarRecording& recording, const std::vector<double>& ladder, Monitor& monitor);

/// Scans the counts of points in squares, with their weights left aside.
CountPeak scan_counts(const PointStrips& points, const Window& window, const PlanarRecording& recording);

}  // namespace stipple
