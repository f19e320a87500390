#pragma once

#include <optional>
#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

class GDALDataset;
class OGRLayer;

namespace stipple {

/// Reads the points of a layer without making features of them. It returns one for each feature, in order of id, and
/// null where a feature has none. The layer must have no filter.
///
/// It returns nothing unless the layer is in a GeoPackage on disk, has at least 2000 features and holds only single
/// points. The caller then reads it as usual.
std::optional<std::vector<Vec2>> bulk_points(GDALDataset& dataset, OGRLayer& layer, Monitor& monitor);

}  // namespace stipple
