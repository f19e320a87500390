#include "core/inference/plane/hotspots.h"

#include "core/estimators/surface/intensity_surface.h"
#include "core/inference/excess.h"
#include "geometry/plane/contour.h"

namespace stipple {
namespace {

struct Patch {
  std::size_t scan = 0;
  std::vector<std::size_t> cells;
  Vec2 top;
  double z = 0;
};

/// Null if nothing of it is inside the window, or if it overlaps one that was found before.
std::shared_ptr<const Window> area_of(const Patch& patch, const Grid& grid, const std::vector<double>& z,
                                      double critical, const Window& window, const std::vector<PlaneHotspot>& found) {
  if (std::any_of(found.begin(), found.end(),
                  [&](const PlaneHotspot& other) { return other.area->contains(patch.top); }))
    return nullptr;
  Region region = outline_of(patch.cells, grid, z, critical);
  Box box;
  for (const Polygon& polygon : region.polygons) {
    for (const Vec2 p : polygon[0]) box.add(p);
  }
  if (window.index().touches(box)) region = intersect(region.polygons, window.polygons());
  const auto overlaps = [&](const PlaneHotspot& other) {
    return other.area->bounds().overlaps(box) && intersect(region.polygons, other.area->polygons()).area > 0;
  };
  if (region.polygons.empty() || std::any_of(found.begin(), found.end(), overlaps)) return nullptr;
  return std::make_shared<Window>(std::move(region), window.slack());
}

void count_points(PlaneHotspot& hotspot, const PointStrips& points) {
  points.visit(hotspot.area->bounds().grown(hotspot.area->slack()), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (!hotspot.area->contains(points.point(i))) continue;
      ++hotspot.count;
      hotspot.weight += points.weight(i);
    }
  });
}

}  // namespace

PlaneHotspots PlaneHotspots::find(const std::shared_ptr<const Window>& window, const Pattern& points,
                                  const Background& background, const Null<Sample>& null,
                                  const std::vector<Smoother>& smoothers, std::optional<std::size_t> preferred,
                                  const Testing& testing, Monitor& monitor) {
  std::vector<std::shared_ptr<const PlaneScan>> scans(smoothers.size());
  parallel_for(scans.size(), [&](std::size_t k) { scans[k] = std::make_shared<PlaneScan>(background, smoothers[k]); });
  const Maxima maxima(simulate(null, testing, "simulations", monitor, [&](const Sample& sample, Monitor&) {
    double greatest = 0;
    for (const auto& each : scans) greatest = each->greatest(sample.first, greatest);
    return greatest;
  }));
  const double critical = maxima.critical(testing.alpha);

  const PointStrips sorted(points);
  const Pattern ordered = sorted.pattern();
  std::vector<std::vector<double>> z;
  std::vector<double> extremes;
  std::vector<Patch> patches;
  for (const auto& scan : scans) {
    const std::vector<double>& values = z.emplace_back(scan->z(ordered));
    extremes.push_back(scan->greatest(ordered, 0));
    for (std::vector<std::size_t>& cells : patches_above(scan->grid_about(0), values, critical)) {
      const std::size_t top = *std::max_element(cells.begin(), cells.end(),
                                                [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
      patches.push_back({z.size() - 1, std::move(cells), scan->grid_about(top).centre(top), values[top]});
    }
  }
  std::stable_sort(patches.begin(), patches.end(), [&](const Patch& a, const Patch& b) {
    return std::pair(a.scan == preferred, a.z) > std::pair(b.scan == preferred, b.z);
  });

  std::vector<PlaneHotspot> found;
  std::vector<std::optional<IntensitySurface>> surfaces(scans.size());
  Muted quiet(&monitor);
  Progress progress(monitor, "hotspots", patches.size());
  for (const Patch& patch : patches) {
    progress.advance();
    const PlaneScan& scan = *scans[patch.scan];
    const auto area = area_of(patch, scan.grid_about(patch.cells[0]), z[patch.scan], critical, *window, found);
    if (!area) continue;
    PlaneHotspot& hotspot =
        found.emplace_back(PlaneHotspot{area, scan.smoother(), patch.top, patch.z, maxima.p_value(patch.z)});
    count_points(hotspot, sorted);
    hotspot.expected = background.expected_in(*area);
    std::optional<IntensitySurface>& surface = surfaces[patch.scan];
    if (!surface) surface.emplace(window, sorted, scan.smoother(), EdgeCorrection::Location, quiet);
    const double places = 4 * static_cast<double>(patch.cells.size()) + 64;
    for (const double value : surface->at(lattice_in(*area, places), quiet))
      hotspot.peak = std::fmax(hotspot.peak, value);
  }
  std::stable_sort(found.begin(), found.end(), [](const PlaneHotspot& a, const PlaneHotspot& b) { return a.z > b.z; });

  const auto most = std::max_element(extremes.begin(), extremes.end());
  const std::size_t shown = !patches.empty() && patches[0].scan == preferred
                                ? patches[0].scan
                                : static_cast<std::size_t>(most - extremes.begin());
  const auto size = [](double value) { return std::fmax(std::abs(value), 0); };
  const auto cell = static_cast<std::size_t>(
      std::max_element(z[shown].begin(), z[shown].end(), [&](double a, double b) { return size(a) < size(b); }) -
      z[shown].begin());
  return {maxima.p_value(*most), std::move(found), scans[shown], std::move(z[shown]),
          scans[shown]->grid_about(cell).centre(cell)};
}

std::vector<Smoother> bandwidth_ladder(const Window& window, std::size_t count, double rounding, Kernel kernel) {
  constexpr double kMostCells = 2e6;
  const auto like_quartic = [&](double radius) {
    return Smoother::with_planar_sd(kernel, Smoother{Kernel::Quartic, radius}.planar_sd());
  };
  const double least = std::max(2 * rounding, std::sqrt(window.area() / (kPi * static_cast<double>(count))));
  // The root of the area stands for the width, which suits a strip too.
  double radius = std::sqrt(window.area()) / 4;
  while (PlaneScan::cells_for(window, like_quartic(radius)) > kMostCells) radius *= 2;
  std::vector<Smoother> ladder{like_quartic(radius)};
  while (radius / 2 >= least && PlaneScan::cells_for(window, like_quartic(radius / 2)) <= kMostCells) {
    radius /= 2;
    ladder.push_back(like_quartic(radius));
  }
  return ladder;
}

}  // namespace stipple
