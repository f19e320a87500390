#pragma once

#include <vector>

#include "geometry/network/places.h"

namespace stipple {

/// Returns the intensity after the events have diffused along the lines for the time sd² (McSwiggan, Baddeley and Nair
/// 2017), at each of `at` in its sorted order. On an endless line that is the Gaussian kernel with the positive
/// standard deviation `sd`. The intensity is weight per unit of length, and integrates to the events' total weight.
///
/// There is no mesh. The Laplace transform of the heat equation has a closed form along each edge, which leaves one
/// sparse system for the nodes. Eight such systems on Talbot's contour (Trefethen, Weideman and Schmelzer 2006) give
/// the intensity to about 1e-8 of its peak. Values far below that are set to 0. Throws DataError if a system cannot be
/// solved.
std::vector<double> diffuse(const Network& network, double sd, const Places& events, const Places& at,
                            Monitor& monitor);

}  // namespace stipple
