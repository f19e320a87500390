#pragma once

// These are the ways to give an area other than as a layer of polygons.

#include "core/io/read/format.h"

namespace stipple {

/// Returns the rectangle of a setting whose value is four numbers, or null if the value is anything else. The order is
/// xmin,ymin,xmax,ymax. It is xmin,xmax,ymin,ymax, as QGIS writes it, if a CRS follows in square brackets or the first
/// order gives no area. Throws UsageError if the numbers make no plausible rectangle.
std::unique_ptr<Source> extent_source(const NamedValue& dataset, Monitor& monitor);

/// Returns the outline of the cells of a raster's first band that are neither zero nor nodata, or null if the dataset
/// is no raster. Throws DataError if it has no georeferencing, no such cell, or over 200 million cells.
std::unique_ptr<Source> mask_source(const NamedValue& dataset, Monitor& monitor);

}  // namespace stipple
