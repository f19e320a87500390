#include "core/inputs/points/population.h"

#include <numeric>

#include "core/inputs/points/plot_rasters.h"
#include "geometry/base/numbers.h"
#include "geometry/plane/cover.h"

namespace stipple {
namespace {

/// Returns the middle of some ground's bounds, or a point near that if it is not inside.
Vec2 point_in(const Window& ground) {
  const Vec2 middle = ground.bounds().centre();
  if (ground.encloses(middle) && !ground.index().nearest(middle, ground.bounds().shorter_side() / 100)) return middle;
  Path lattice = lattice_in(ground, 64);
  lattice.push_back(ground.polygons()[0][0][0]);
  return *std::min_element(lattice.begin(), std::max(lattice.begin() + 1, lattice.end() - 1),
                           [&](Vec2 a, Vec2 b) { return norm(a - middle) < norm(b - middle); });
}

/// Returns each point's block, or the number of blocks if it has none. One on a border goes to the block whose point is
/// farthest west, so that the order of the rows does not matter.
std::vector<std::size_t> blocks_of(const Pattern& cases, const Plot& plot) {
  const std::vector<Vec2>& centres = plot.sample.second->points;
  const PointStrips sorted(Pattern{cases.points, {}, all_rows(cases.size())});
  std::vector<std::size_t> homes(cases.size(), centres.size());
  for (std::size_t block = 0; block < centres.size(); ++block) {
    for_each_in(*plot.blocks[block], sorted, [&](std::size_t i) {
      std::size_t& home = homes[sorted.rows()[i]];
      if (home == centres.size() || centres[block] < centres[home]) home = block;
    });
  }
  return homes;
}

}  // namespace

void add_blocks(Zones zones, const NamedValue& field, const Frame& frame, Plot& plot, Monitor& monitor) {
  const std::vector<Zones::Part> parts = zones.within(*plot.window, frame, monitor);
  Pattern& people = plot.sample.second.emplace();
  std::size_t blank = 0;
  std::size_t cut = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto& [ground, share] = parts[i];
    const double count = ground ? zones.columns.weights[i] : 0;
    blank += std::isnan(count) ? 1 : 0;
    if (!(count > 0)) continue;
    cut += share < 1 ? 1 : 0;
    people.points.push_back(point_in(*ground));
    people.weights.push_back(share * count);
    plot.blocks.push_back(ground);
  }
  if (blank > 0) {
    monitor.warning("{}: left out {} with a blank {}, and any cases in them", zones.name, counted(blank, "polygon"),
                    in_quotes(field.value));
  }
  if (cut > 0)
    monitor.notice("{}: {} cut by the window, with people taken in proportion to area", zones.name,
                   counted(cut, "polygon"));

  Pattern& cases = plot.sample.first;
  const std::vector<std::size_t> homes = blocks_of(cases, plot);
  Pattern lost{cases.points};
  lost.retain([&](std::size_t i) { return homes[i] == people.size(); });
  if (lost.size() == 0) return;
  const std::string where = describe_points_where([](Vec2) { return true; }, lost.points, frame);
  if (2 * lost.size() >= cases.size())
    throw DataError("{} has no people under {}, which is most of them; check its CRS and {}", zones.name, where, field);
  monitor.warning("{} has no people under {}; those cases are left out, so check where they are", zones.name, where);
  cases.retain([&](std::size_t i) { return homes[i] < people.size(); });
}

void round_population(Rounding grid, Plot& plot) {
  const std::size_t count = plot.blocks.size();
  std::vector<double>& people = plot.sample.second->weights;
  Pattern spread;
  for (std::size_t i = 0; i < count; ++i) {
    const Path own = lattice_in(*plot.blocks[i], std::clamp(1e6 / static_cast<double>(count), 100.0, 4000.0));
    spread.points.insert(spread.points.end(), own.begin(), own.end());
    spread.weights.resize(spread.size(), people[i] / static_cast<double>(own.size()));
  }
  const auto recorded_by = [&](const Rounding& rounding) {
    Pattern nodes{spread.points};
    for (Vec2& p : nodes.points) p = rounding.recorded(p);
    // A block that no node is in keeps a trace of its people, so that a case there is not impossible.
    std::vector<double> totals = scaled(people, 1e-3);
    const std::vector<std::size_t> homes = blocks_of(nodes, plot);
    for (std::size_t i = 0; i < homes.size(); ++i) {
      if (homes[i] < count) totals[homes[i]] += spread.weights[i];
    }
    return totals;
  };

  const Pattern& cases = plot.sample.first;
  const std::vector<std::size_t> homes = blocks_of(cases, plot);
  grid.choose_truncation(plot.window->bounds().centre(), [&](const Rounding& rounding) {
    const std::vector<double> totals = recorded_by(rounding);
    const double all = std::reduce(totals.begin(), totals.end());
    double total = 0;
    for (std::size_t i = 0; i < cases.size(); ++i) total += cases.weight(i) * std::log(totals[homes[i]] / all);
    return total;
  });
  people = recorded_by(grid);
}

Pattern moved_to_blocks(const Plot& plot) {
  Pattern cases = plot.sample.first;
  if (plot.blocks.empty()) {
    const PointStrips centres(*plot.sample.second);
    for (Vec2& p : cases.points) p = centres.point(centres.index_of_nearest(p));
  } else {
    const std::vector<std::size_t> homes = blocks_of(cases, plot);
    for (std::size_t i = 0; i < homes.size(); ++i) cases.points[i] = plot.sample.second->points[homes[i]];
  }
  return cases;
}

}  // namespace stipple
