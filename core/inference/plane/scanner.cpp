#include "core/inference/plane/scanner.h"

#include "geometry/plane/contour.h"

namespace stipple {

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

PlaneScanner::PlaneScanner(std::shared_ptr<const Window> window, const PointStrips& points,
                           const Background& background, Null<Sample> null, const std::vector<Smoother>& smoothers,
                           std::optional<std::size_t> preferred)
    : window_(std::move(window)),
      points_(points),
      background_(background),
      null_(std::move(null)),
      scans_(smoothers.size()),
      surfaces_(smoothers.size()) {
  for (const Smoother& smoother : smoothers) rungs_.push_back({smoother.bandwidth, rungs_.size() == preferred});
  parallel_for(scans_.size(),
               [&](std::size_t k) { scans_[k] = std::make_shared<PlaneScan>(background, smoothers[k]); });
}

double PlaneScanner::greatest_by_chance(Random& random, Monitor& monitor) const {
  const Pattern pattern = null_.draw(random, monitor).first;
  double greatest = 0;
  for (const auto& each : scans_) greatest = each->greatest(pattern, greatest);
  return greatest;
}

std::vector<std::vector<std::size_t>> PlaneScanner::patches(std::size_t rung, const std::vector<double>& z,
                                                            double critical) const {
  return patches_above(scans_[rung]->grid_about(0), z, critical);
}

Ground PlaneScanner::ground_of(const Patch& patch, const std::vector<double>& z, double critical) const {
  Region region = outline_of(patch.cells, scans_[patch.rung]->grid_about(patch.cells[0]), z, critical);
  Box box;
  for (const Polygon& polygon : region.polygons) {
    for (const Vec2 p : polygon[0]) box.add(p);
  }
  if (window_->index().touches(box)) region = intersect(region.polygons, window_->polygons());
  return {region.polygons.empty() ? nullptr : std::make_shared<Window>(std::move(region), window_->slack())};
}

void PlaneScanner::measure(const Patch& patch, Hotspot& hotspot, Monitor& monitor) {
  const Window& area = *hotspot.ground.area;
  points_.visit(area.bounds().grown(area.slack()), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (!area.contains(points_.point(i))) continue;
      ++hotspot.events;
      hotspot.weight += points_.weight(i);
    }
  });
  hotspot.expected = background_.expected_in(area);

  std::optional<IntensitySurface>& surface = surfaces_[patch.rung];
  if (!surface) surface.emplace(window_, points_, scans_[patch.rung]->smoother(), EdgeCorrection::Location, monitor);
  const double places = 4 * static_cast<double>(patch.cells.size()) + 64;
  for (const double value : surface->at(lattice_in(area, places), monitor))
    hotspot.peak = std::fmax(hotspot.peak, value);
}

}  // namespace stipple
