#pragma once

#include <optional>
#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

class GDALDataset;
class OGRLayer;

namespace stipple {

/// The points of an unfiltered layer, one per feature and null where there is none, without making features of them.
/// Nothing if the format has no such way, or if the layer holds anything but plain points; then read it as usual.
std::optional<std::vector<Vec2>> bulk_points(GDALDataset& dataset, OGRLayer& layer, Monitor& monitor);

}  // namespace stipple
