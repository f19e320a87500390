#pragma once

#include "core/io/read/format.h"

namespace stipple {

/// The layers of whatever GDAL's vector drivers open.
Sources open_gdal_layers(const File& file, const Opening& opening);

}  // namespace stipple
