#pragma once

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// The stem of each raster's file, numbered where one comes again. `rasters` is a list separated by commas.
std::vector<std::string> covariate_names(const Setting& rasters);

/// The trend that is fitted to the rasters in the plot. Throws DataError if there is no such fit.
std::unique_ptr<Trend> read_covariates(const Setting& rasters, const Plot& plot, const Frame& frame, Monitor& monitor);

}  // namespace stipple
