#pragma once

#include <vector>

#include "geometry/network/places.h"

namespace stipple {

/// The events diffused for the time sd², at each of `at` in its sorted order (McSwiggan, Baddeley and Nair 2017).
///
/// There is no mesh. The Laplace transform of the heat equation has a closed form along each edge, which leaves one
/// sparse system for the nodes. Eight such systems on Talbot's contour (Trefethen, Weideman and Schmelzer 2006) give
/// the intensity to about 1e-8 of its peak.
std::vector<double> diffuse(const Network& network, double sd, const Places& events, const Places& at,
                            Monitor& monitor);

}  // namespace stipple
