#pragma once

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// Returns the name of each covariate's coefficient. The names are the same in every plot that has rasters.
std::vector<std::string> covariate_names(const MappedPoints& mapped);

/// Returns the error for a covariate that is constant, or follows from those before it.
DataError explains_nothing(const Plot& plot, std::size_t covariate);

/// Returns the trend that is fitted to the plot's rasters. `rasters` is the setting that gave them, for messages.
/// Throws DataError if a raster is constant or follows from the others, or if the points all lie where one is at an
/// extreme, so that the fit has no finite maximum.
std::unique_ptr<Trend> covariate_trend(const NamedValue& rasters, const Plot& plot, Monitor& monitor);

}  // namespace stipple
