#include "core/inputs/points/plot_rasters.h"

#include <filesystem>

#include "core/io/read/files.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// A raster goes by the stem of its file, and a band of a stack by its description or else by that stem and its number.
/// A name that comes again is numbered.
std::string name_for(const std::string& path, const RasterBand& band, bool is_stack, const Plot& plot) {
  std::string stem = std::filesystem::path(path).stem().string();
  if (is_stack) stem = band.description.empty() ? fmt::format("{}_{}", stem, band.number) : band.description;
  std::string name = stem;
  const auto has_name = [&](const PlotRaster& other) { return other.name == name; };
  for (int number = 2; name == "intercept" || std::any_of(plot.rasters.begin(), plot.rasters.end(), has_name); ++number)
    name = fmt::format("{}_{}", stem, number);
  return name;
}

void read_over(Plot& plot, const MappedSettings& settings, const Frame& frame, Monitor& monitor) {
  if (settings.trend) {
    try {
      const RasterBand band = TrendRaster::read(settings.trend, RasterUse::Trend, *plot.window, frame, monitor)[0];
      plot.rasters.push_back({"", band.label, band.cells});
    } catch (const NoSuchData& error) {
      if (settings.population_field.name.empty()) throw;
      throw DataError("{}; polygons or points with counts go in {}, and need {}", error.what(),
                      settings.population.path, settings.population_field);
    }
  }
  for (const std::string& path : split(settings.covariates.value, ",")) {
    const std::vector<RasterBand> bands =
        TrendRaster::read({settings.covariates.name, path}, RasterUse::Covariates, *plot.window, frame, monitor);
    for (const RasterBand& band : bands)
      plot.rasters.push_back({name_for(path, band, bands.size() > 1, plot), band.label, band.cells});
  }
}

void leave_out_uncovered(Plot& plot, const PlotRaster& raster, const Frame& frame, Monitor& monitor) {
  Pattern& pattern = plot.sample.first;
  const auto lacks = [&](Vec2 p) { return std::isnan(raster.cells->at(p)); };
  const auto lacked = static_cast<std::size_t>(std::count_if(pattern.points.begin(), pattern.points.end(), lacks));
  if (lacked == 0) return;
  const std::string lacking = describe_points_where(lacks, pattern.points, frame);
  if (2 * lacked >= pattern.size()) {
    throw DataError("{} is nodata under {}, which is most of them; check its CRS and extent, or cut the window to it",
                    raster.label, lacking);
  }
  monitor.warning("{} is nodata under {}; such points are left out, so fill the raster if they should count",
                  raster.label, lacking);
  pattern.retain([&](std::size_t i) { return !lacks(pattern.points[i]); });
}

}  // namespace

void read_rasters(const MappedSettings& settings, MappedPoints& mapped, Monitor& monitor) {
  for (Plot& plot : mapped.plots) {
    // Such a plot gets no curve, and so it need not be covered.
    if (mapped.plots.size() > 1 && plot.sample.first.size() < 2) continue;
    read_over(plot, settings, mapped.frame, monitor);
    for (const PlotRaster& raster : plot.rasters) leave_out_uncovered(plot, raster, mapped.frame, monitor);

    const std::vector<Vec2>& points = plot.sample.first.points;
    const auto filled = std::count_if(points.begin(), points.end(), [&](Vec2 p) {
      return std::any_of(plot.rasters.begin(), plot.rasters.end(), [&](auto& one) { return one.cells->is_filled(p); });
    });
    if (filled > 0) {
      monitor.notice(
          "{} in nodata cells on the window's edge, or just off the raster, took the trend of the cells beside them",
          counted(static_cast<std::size_t>(filled), "point"));
    }
  }
}

std::string describe_points_where(const std::function<bool(Vec2)>& holds, const std::vector<Vec2>& points,
                                  const Frame& frame) {
  Vec2 p = *std::find_if(points.begin(), points.end(), holds);
  frame.to_output_crs({&p, 1});
  const auto count = static_cast<std::size_t>(std::count_if(points.begin(), points.end(), holds));
  return fmt::format("{}, the first at ({:.10g}, {:.10g})", counted(count, "point"), p.x, p.y);
}

}  // namespace stipple
