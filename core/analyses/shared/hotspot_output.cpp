#include "core/analyses/shared/hotspot_output.h"

#include "core/analyses/shared/panels.h"

namespace stipple {

Table hotspot_layer(Table table, std::span<const Hotspot> hotspots, double factor, bool weighted, const Frame& frame,
                    const std::function<void(Table&, const Ground&)>& add_ground) {
  if (weighted) table.set("weight", kNull);
  for (const Hotspot& one : hotspots) {
    table.add_rows(1).set("n", one.events).set("expected", one.expected).set("peak", one.peak * factor);
    table.set("z", one.z).set("p_value", one.p_value).set("rank", table.rows()).set("bandwidth", one.bandwidth);
    add_ground(weighted ? table.set("weight", one.weight) : table, one.ground);
  }
  table.to_output_crs(frame);
  return table;
}

std::vector<Series> hotspot_marks(std::span<const Hotspot> hotspots, Series::Kind kind,
                                  const std::function<std::vector<Path>(const Ground&)>& paths_of,
                                  const std::function<Vec2(Position)>& point_of) {
  constexpr std::size_t kMostNumbered = 12;
  Series shapes{kind, hotspots.size() > kMostNumbered
                          ? fmt::format("{} hotspots, the {} strongest numbered", hotspots.size(), kMostNumbered)
                          : "Hotspot"};
  Series ranks{Series::Kind::Names};
  for (const Hotspot& hotspot : hotspots) {
    for (const Path& path : paths_of(hotspot.ground)) add_path(shapes, path);
    if (ranks.names.size() < kMostNumbered)
      add_name(ranks, point_of(hotspot.top), fmt::format("#{}", ranks.names.size() + 1));
  }
  return {shapes, ranks};
}

}  // namespace stipple
