#include "core/inputs/points/covariates.h"

#include <filesystem>

#include "core/estimators/trend/covariate_trend.h"
#include "core/inputs/points/given_trend.h"
#include "core/io/text/text.h"

namespace stipple {

std::vector<std::string> covariate_names(const Setting& rasters) {
  std::vector<std::string> names;
  for (const std::string& path : split(rasters.value, ",")) {
    const std::string stem = std::filesystem::path(path).stem().string();
    std::string name = stem;
    for (int number = 2; name == "intercept" || std::find(names.begin(), names.end(), name) != names.end(); ++number)
      name = fmt::format("{}_{}", stem, number);
    names.push_back(name);
  }
  return names;
}

std::unique_ptr<Trend> read_covariates(const Setting& rasters, const Plot& plot, const Frame& frame, Monitor& monitor) {
  const std::vector<Vec2>& points = plot.sample.first.points;
  const std::vector<std::string> paths = split(rasters.value, ",");
  std::vector<CovariateTrend::Covariate> covariates;
  for (const std::string& path : paths) {
    const auto cells = read_raster_under({rasters.name, path}, plot, frame, monitor);
    const auto lacks = [&](Vec2 p) { return std::isnan(cells->at(p)); };
    if (std::any_of(points.begin(), points.end(), lacks)) {
      throw DataError("{} {} is nodata under {}; fill the raster, or cut the window to it", rasters, in_quotes(path),
                      describe_points_where(lacks, points, frame));
    }
    covariates.emplace_back([cells](Vec2 p) { return cells->at(p); });
  }

  auto trend = std::make_unique<CovariateTrend>(*plot.window, std::move(covariates));
  if (const auto redundant = trend->redundant()) {
    throw DataError("{} {} is constant over the window{}, so it can explain nothing; leave it out", rasters,
                    in_quotes(paths[*redundant]), *redundant > 0 ? ", or follows from those before it" : "");
  }
  const double mean = static_cast<double>(points.size()) / plot.window->area();
  if (!trend->has_maximum(points) || trend->surface(points, monitor).peak > kSpikiestTrend * mean) {
    throw DataError(
        "the points all lie where {} is at an extreme, so its effect has no finite estimate; if a value stands for no "
        "data, declare it so, or else cut the window to that ground",
        paths.size() == 1 ? fmt::format("{} {}", rasters, in_quotes(paths[0])) : "one of " + rasters.name);
  }
  if (trend->empty_share() > 1e-3) {
    monitor.warning("{} is nodata over {:.2g}% of the window, which is taken as ground where no point can be", rasters,
                    100 * trend->empty_share());
  }
  return trend;
}

}  // namespace stipple
