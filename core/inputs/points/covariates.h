#pragma once

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// The names of the coefficients. They are the same in every plot that has rasters.
std::vector<std::string> covariate_names(const MappedPoints& mapped);

/// The trend that is fitted to the plot's rasters, which `rasters` names. Throws DataError if there is no such fit.
std::unique_ptr<Trend> covariate_trend(const NamedValue& rasters, const Plot& plot, Monitor& monitor);

}  // namespace stipple
