#pragma once

// The verdict on mapped points without simulations.

#include <vector>

#include "core/inference/plane/recording.h"
#include "core/inference/verdict.h"
#include "geometry/index/point_strips.h"

namespace stipple {

/// Distances that rise by factors of √2: from where one pair of random points is expected, up to `greatest`, or less
/// where that would take more than a moment. `crowding` is n(n − 1)/a, summed over the plots.
std::vector<double> pair_ladder(double points, double crowding, double greatest);

/// The pairs within each distance of the ladder, against the same weights at uniform places in the window.
std::vector<Count> count_pairs(const PointStrips& points, const Window& window, const PlanarRecording& recording,
                               const std::vector<double>& ladder, Monitor& monitor);

/// The same in two steps, the first of which adds up over the tiles of a window. It gives the weight of the pairs in
/// each rung, and then the sums of the first four powers of the points' weights. `around` is as for
/// PairSummary::tally(), out to the last rung and two of the recording's cells.
std::vector<double> ladder_sums(const Pattern& tile, const Pattern& around, const Window& window,
                                const PlanarRecording& recording, const std::vector<double>& ladder, Monitor& monitor);
std::vector<Count> counts_from(std::span<const double> sums, double points, const Window& window,
                               const PlanarRecording& recording, const std::vector<double>& ladder, Monitor& monitor);

/// The scores of the counts.
std::vector<Departure> departures_of(const std::vector<Count>& counts, const std::vector<double>& ladder);

}  // namespace stipple
