#include "core/inputs/points/plot_rasters.h"

#include <fmt/ranges.h>

#include <filesystem>
#include <map>
#include <set>

#include "core/inputs/points/shape_covariates.h"
#include "core/io/read/files.h"
#include "core/io/text/text.h"
#include "geometry/plane/cover.h"

namespace stipple {
namespace {

/// A raster goes by the stem of its file, and a band of a stack by its description or else by that stem and its number.
/// A name that comes again is numbered.
std::string name_for(const std::string& path, const RasterBand& band, bool is_stack, const Plot& plot) {
  std::string stem = std::filesystem::path(path).stem().string();
  if (is_stack) stem = band.description.empty() ? fmt::format("{}_{}", stem, band.number) : band.description;
  std::string name = stem;
  const auto has_name = [&](const PlotRaster& other) {
    return other.name == name || other.name.starts_with(name + "=");
  };
  for (int number = 2; name == "intercept" || std::any_of(plot.rasters.begin(), plot.rasters.end(), has_name); ++number)
    name = fmt::format("{}_{}", stem, number);
  return name;
}

constexpr std::size_t kMostClasses = 50;

void warn_if_classes(const PlotRaster& raster, const Plot& plot, const NamedValue& factors, Monitor& monitor) {
  constexpr std::size_t kFew = 20;
  std::set<double> values;
  for (const Vec2 p : lattice_in(*plot.window, 4000)) {
    const double value = raster.at(p);
    if (!std::isnan(value)) values.insert(value);
    if (values.size() > kFew || value > std::floor(value)) return;
  }
  if (values.size() > 2) {
    monitor.warning("{} has only the whole values {}, and is fitted as a slope; if those are classes, give it as {}",
                    raster.label, fmt::join(values, ", "), factors);
  }
}

/// Adds a covariate for each class but the first. A class that has no point, or none of one type, would have no finite
/// estimate, so it is told of and left out with its points. So is one that is too small for a fitted trend's lattice.
void add_classes(const std::string& stem, const ClassMap& classes, Plot& plot, const MappedSettings& settings,
                 Monitor& monitor) {
  const Path places = plot.sample.second ? plot.sample.second->points : lattice_in(*plot.window, 65'536);
  std::map<double, std::array<std::size_t, 2>> found;
  for (const Path* some : {&std::as_const(plot.sample.first.points), &places}) {
    for (const Vec2 p : *some) {
      if (const double code = classes.code_at(p); !std::isnan(code)) ++found[code][some == &places ? 1 : 0];
    }
  }
  if (found.size() > kMostClasses) {
    throw DataError("{} has {} different values, and the limit for classes is {}; merge some, or give amounts as {}",
                    classes.label, found.size(), kMostClasses, settings.covariates);
  }
  const auto name_of = [&](double code) {
    return classes.names.empty() ? fmt::format("{:.7g}", code) : classes.names[static_cast<std::size_t>(code)];
  };
  const std::size_t points = plot.count();
  std::vector<double> codes;
  for (const auto& [code, counts] : found) {
    if (counts[0] > 0 && counts[1] > 0) codes.push_back(code);
  }
  const std::string_view lack = plot.sample.second ? "both cases and controls" : "both points and ground";
  if (codes.size() < 2)
    throw DataError("{} has fewer than two classes that hold {}, so it can explain nothing; leave it out",
                    classes.label, lack);
  for (const auto& [code, counts] : found) {
    if (counts[0] > 0 && counts[1] > 0) continue;
    const double even = static_cast<double>(points * counts[1]) / static_cast<double>(places.size());
    monitor.warning(
        "{}: the class {} holds {}, so its effect has no finite estimate, however strong it is; it is left out, and "
        "the "
        "results are of the other classes alone",
        classes.label, in_quotes(name_of(code)),
        plot.sample.second ? fmt::format("{} and {}", counted(counts[0], "case"), counted(counts[1], "control"))
        : counts[0] == 0   ? fmt::format("no point, where an even spread would put {}", roughly(even))
                           : counted(counts[0], "point") + " on next to no ground");
    for (Pattern* some : {&plot.sample.first, plot.sample.second ? &*plot.sample.second : nullptr}) {
      if (some != nullptr)
        some->retain([&, unfit = code](std::size_t i) { return classes.code_at(some->points[i]) != unfit; });
    }
  }
  for (const double own : std::span(codes).subspan(1)) {
    const auto at = [code_at = classes.code_at, codes, own](Vec2 p) {
      const double code = code_at(p);
      return std::find(codes.begin(), codes.end(), code) == codes.end() ? kNull : code == own ? 1.0 : 0.0;
    };
    plot.rasters.push_back(
        {stem + "=" + name_of(own), classes.label, nullptr, at, PlotRaster::Kind::Class, name_of(codes[0])});
  }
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
    const NamedValue file{settings.covariates.name, path};
    if (!TrendRaster::is_raster(file, monitor)) {
      plot.rasters.push_back({name_for(path, {}, false, plot), fmt::format("{} {}", file, in_quotes(path)), nullptr,
                              distance_to_shapes(file, frame, settings.reading, monitor), PlotRaster::Kind::Distance});
      continue;
    }
    const std::vector<RasterBand> bands = TrendRaster::read(file, RasterUse::Covariates, *plot.window, frame, monitor);
    for (const RasterBand& band : bands) {
      plot.rasters.push_back({name_for(path, band, bands.size() > 1, plot), band.label, band.cells});
      warn_if_classes(plot.rasters.back(), plot, settings.factors, monitor);
    }
  }
  for (const std::string& path : split(settings.factors.value, ",")) {
    const NamedValue file{settings.factors.name, path};
    if (!TrendRaster::is_raster(file, monitor)) {
      add_classes(name_for(path, {}, false, plot),
                  classes_of_polygons(file, settings.factor_field, frame, settings.reading, monitor), plot, settings,
                  monitor);
      continue;
    }
    const std::vector<RasterBand> bands = TrendRaster::read(file, RasterUse::Classes, *plot.window, frame, monitor);
    for (const RasterBand& band : bands) {
      add_classes(name_for(path, band, bands.size() > 1, plot),
                  {band.label, [cells = band.cells](Vec2 p) { return cells->at(p); }}, plot, settings, monitor);
    }
  }
}

void leave_out_uncovered(Pattern& pattern, const PlotRaster& raster, const Frame& frame, Monitor& monitor) {
  const auto lacks = [&](Vec2 p) { return std::isnan(raster.at(p)); };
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
    for (const PlotRaster& raster : plot.rasters) {
      leave_out_uncovered(plot.sample.first, raster, mapped.frame, monitor);
      if (plot.sample.second) leave_out_uncovered(*plot.sample.second, raster, mapped.frame, monitor);
    }

    const std::vector<Vec2>& points = plot.sample.first.points;
    const auto filled = std::count_if(points.begin(), points.end(), [&](Vec2 p) {
      return std::any_of(plot.rasters.begin(), plot.rasters.end(),
                         [&](auto& one) { return one.cells && one.cells->is_filled(p); });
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
