#include "core/inputs/points/covariates.h"

#include "core/estimators/trend/covariate_trend.h"
#include "core/inputs/points/given_trend.h"

namespace stipple {

std::vector<std::string> covariate_names(const MappedPoints& mapped) {
  std::vector<std::string> names;
  for (const Plot& plot : mapped.plots) {
    for (std::size_t i = names.size(); i < plot.rasters.size(); ++i) names.push_back(plot.rasters[i].name);
  }
  return names;
}

DataError explains_nothing(const Plot& plot, std::size_t covariate) {
  return DataError("{} is constant over the window{}, so it can explain nothing; leave it out",
                   plot.rasters[covariate].label, covariate > 0 ? ", or follows from those before it" : "");
}

std::unique_ptr<Trend> covariate_trend(const NamedValue& rasters, const Plot& plot, Monitor& monitor) {
  const std::vector<Vec2>& points = plot.sample.first.points;
  std::vector<CovariateTrend::Covariate> covariates;
  for (const PlotRaster& raster : plot.rasters) covariates.push_back(raster.at);

  auto trend = std::make_unique<CovariateTrend>(*plot.window, std::move(covariates));
  if (const auto redundant = trend->redundant()) {
    throw explains_nothing(plot, *redundant);
  }

  const double mean = static_cast<double>(points.size()) / plot.window->area();
  if (!trend->has_maximum(points) || trend->surface(points, monitor).peak > kSpikiestTrend * mean) {
    throw DataError(
        "the points all lie where {} is at an extreme, so its effect has no finite estimate; if a value stands for no "
        "data, declare it so, or else cut the window to that ground",
        plot.rasters.size() == 1 ? plot.rasters[0].label : "one of " + rasters.name);
  }
  if (trend->empty_share() > 1e-3) {
    const bool has_classes = std::any_of(plot.rasters.begin(), plot.rasters.end(),
                                         [](const PlotRaster& one) { return one.kind == PlotRaster::Kind::Class; });
    monitor.warning("{} {:.2g}% of the window, which is taken as ground where no point can be",
                    has_classes ? "nodata, or a class that was left out, covers" : rasters.name + " is nodata over",
                    100 * trend->empty_share());
  }
  return trend;
}

}  // namespace stipple
