#include "core/inference/plane/scanner.h"

#include "geometry/base/columns.h"
#include "geometry/plane/contour.h"

namespace stipple {
namespace {

/// Returns the ground that is nearest to each centre. Of several in one place, only one gets any.
std::vector<std::vector<Polygon>> nearest_ground(const std::vector<Vec2>& centres, const Box& box) {
  const PointStrips sorted(Pattern{centres, {}, all_rows(centres.size())});
  std::vector<std::vector<Polygon>> shapes(centres.size());
  for (Polygon& cell : nearest_cells(sorted.merged().pattern().points, box.grown(box.longer_side() / 100))) {
    Vec2 inside;
    for (const Vec2 p : cell[0]) inside = inside + (1 / static_cast<double>(cell[0].size())) * p;
    shapes[sorted.rows()[sorted.index_of_nearest(inside)]].push_back(std::move(cell));
  }
  return shapes;
}

}  // namespace

std::vector<Smoother> bandwidth_ladder(const Background& background, double least, Kernel kernel) {
  constexpr double kMostCells = 2e6;
  const Window& window = background.window();
  const auto like_quartic = [&](double radius) {
    return Smoother::with_planar_sd(kernel, Smoother{Kernel::Quartic, radius}.planar_sd());
  };
  const auto fits = [&](double radius) { return PlaneScan::cells_for(window, like_quartic(radius)) <= kMostCells; };
  least = std::max(least, background.resolution());

  // The root of the area stands for the width, which suits a strip too.
  double radius = std::sqrt(window.area()) / 4;
  while (!fits(radius)) radius *= 2;
  std::vector<Smoother> ladder{like_quartic(radius)};
  while ((radius /= 2) >= least && fits(radius) && background.expects_one_within(radius))
    ladder.push_back(like_quartic(radius));
  return ladder;
}

PlaneScanner::PlaneScanner(std::shared_ptr<const Window> window, const PointStrips& points,
                           const Background& background, Null<Sample> null, const std::vector<Smoother>& smoothers,
                           Blocks blocks)
    : window_(std::move(window)),
      points_(points),
      background_(background),
      null_(std::move(null)),
      blocks_(std::move(blocks)),
      scans_(smoothers.size()),
      surfaces_(smoothers.size()) {
  for (const Smoother& smoother : smoothers) bandwidths_.push_back(smoother.bandwidth);
  parallel_for(scans_.size(),
               [&](std::size_t k) { scans_[k] = std::make_shared<PlaneScan>(background, smoothers[k]); });
}

double PlaneScanner::greatest_by_chance(Random& random, Monitor& monitor) const {
  const Pattern pattern = null_.draw(random, monitor).first;
  double greatest = 0;
  for (const auto& each : scans_) greatest = each->greatest(pattern, greatest);
  return greatest;
}

std::vector<Holding> PlaneScanner::lay_out_sites() {
  const PlaneScan& finest = *scans_.back();
  std::vector<Holding> sites;
  for (const double mass : finest.masses(background_)) sites.push_back({.expected = mass});
  for (std::size_t i = 0; i < points_.size(); ++i) sites[finest.cell_of(points_.point(i))].add_event(points_.weight(i));
  for (std::size_t site = 0; site < sites.size(); ++site) {
    centres_.push_back(finest.centre(site));
    is_ground_.push_back(sites[site].expected > 0 || sites[site].events > 0 || window_->encloses(centres_[site]));
  }

  // The first site is on the rim, and so stands for none.
  middles_.resize(scans_.size());
  parallel_for(scans_.size(), [&](std::size_t rung) {
    middles_[rung].resize(scans_[rung]->size());
    for (std::uint32_t site = 0; site < sites.size(); ++site) {
      if (!is_ground_[site]) continue;
      const std::size_t cell = scans_[rung]->cell_of(centres_[site]);
      const Vec2 middle = scans_[rung]->centre(cell);
      std::uint32_t& best = middles_[rung][cell];
      if (best == 0 || widened(norm(centres_[site] - middle)) < norm(centres_[best] - middle)) best = site;
    }
  });
  return sites;
}

Scanner::Sites PlaneScanner::neighbours(std::size_t site) const {
  const std::size_t columns = scans_.back()->grid_about(0).columns;
  Sites beside{site - columns, site - 1, site + 1, site + columns};
  std::erase_if(beside, [&](std::size_t other) { return !is_ground_[other]; });
  return beside;
}

std::optional<std::size_t> PlaneScanner::site_in(std::size_t rung, std::size_t cell) const {
  return middles_[rung][cell] > 0 ? std::optional<std::size_t>(middles_[rung][cell]) : std::nullopt;
}

std::vector<double> PlaneScanner::excess_of(std::size_t rung, const std::vector<Tally>& sites) const {
  const PlaneScan& scan = *scans_[rung];
  // Sites in one column are in one column of cells, and so it is with rows.
  std::vector<std::size_t> across(scans_.back()->grid_about(0).columns);
  for (std::size_t i = 0; i < across.size(); ++i) across[i] = scan.cell_of(centres_[i]) - scan.cell_of(centres_[0]);
  std::vector<Tally> cells(scan.size());
  for (std::size_t first = 0; first < sites.size(); first += across.size()) {
    Tally* const row = &cells[scan.cell_of(centres_[first])];
    for (std::size_t i = 0; i < across.size(); ++i) row[across[i]].add(sites[first + i]);
  }
  return scan.z(cells);
}

Region PlaneScanner::region_of(const Sites& sites) {
  const PlaneScan& finest = *scans_.back();
  if (blocks_.centres.empty()) return outline_of(sites, finest.grid_about(sites[0]), is_ground_);
  if (blocks_.shapes.empty()) blocks_.shapes = nearest_ground(blocks_.centres, window_->bounds());
  std::vector<Polygon> parts;
  for (std::size_t i = 0; i < blocks_.centres.size(); ++i) {
    if (std::binary_search(sites.begin(), sites.end(), finest.cell_of(blocks_.centres[i])))
      parts.insert(parts.end(), blocks_.shapes[i].begin(), blocks_.shapes[i].end());
  }
  return dissolve(parts);
}

void PlaneScanner::measure(const Sites& sites, std::size_t rung, Hotspot& hotspot, Monitor& monitor) {
  Region region = region_of(sites);
  Box box;
  for (const Polygon& polygon : region.polygons) {
    for (const Vec2 p : polygon[0]) box.add(p);
  }
  if (!region.polygons.empty() && window_->index().touches(box))
    region = intersect(region.polygons, window_->polygons());
  if (region.polygons.empty()) return;
  const Window& area = *(hotspot.ground.area = std::make_shared<Window>(std::move(region), window_->slack()));

  hotspot.held = {.expected = background_.expected_in(area)};
  Path inside;
  points_.visit(area.bounds().grown(area.slack()), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (!area.contains(points_.point(i))) continue;
      hotspot.held.add_event(points_.weight(i));
      inside.push_back(points_.point(i));
    }
  });
  // The top's site may be outside the window, or in a block that is not the hotspot's.
  if (Vec2& top = hotspot.top.at; !inside.empty() && (!blocks_.centres.empty() || !area.contains(top)))
    top = *std::min_element(inside.begin(), inside.end(),
                            [top](Vec2 a, Vec2 b) { return norm(a - top) < norm(b - top); });

  std::optional<IntensitySurface>& surface = surfaces_[rung];
  const Smoother& smoother = scans_[rung]->smoother();
  if (!surface) surface.emplace(window_, points_, smoother, EdgeCorrection::Location, monitor);
  for (const double value : surface->at(lattice_in(area, 9 * area.area() / square(smoother.planar_sd()) + 64), monitor))
    hotspot.peak = std::fmax(hotspot.peak, value);
}

}  // namespace stipple
