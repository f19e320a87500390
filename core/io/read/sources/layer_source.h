#pragma once

#include "core/io/read/format.h"

namespace stipple {

/// Returns a source for each layer of a dataset that GDAL's vector drivers open. It throws as open_with_gdal() does.
Sources open_gdal_layers(const File& file, const Opening& opening);

}  // namespace stipple
