#pragma once

// An area that is given in another way than as a layer of polygons.

#include "core/io/read/format.h"

namespace stipple {

/// The rectangle of a setting whose value is four numbers; null if it is not. Throws UsageError if they make none.
std::unique_ptr<Source> extent_source(const NamedValue& dataset, Monitor& monitor);

/// The cells of a raster's first band that are neither zero nor nodata; null if the dataset is no raster.
std::unique_ptr<Source> mask_source(const NamedValue& dataset, Monitor& monitor);

}  // namespace stipple
