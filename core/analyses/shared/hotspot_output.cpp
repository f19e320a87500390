#include "core/analyses/shared/hotspot_output.h"

#include "core/analyses/shared/panels.h"

namespace stipple {

Table hotspot_layer(Table table, std::span<const Hotspot> hotspots, double factor, bool weighted, const Frame& frame,
                    const std::function<void(Table&, const Ground&)>& add_ground) {
  if (weighted) table.set("weight", kNull);
  for (const Hotspot& one : hotspots) {
    table.add_rows(1).set("n", one.held.events).set("expected", one.held.expected).set("peak", one.peak * factor);
    table.set("z", one.z).set("p_value", one.p_value).set("rank", table.rows()).set("bandwidth", one.bandwidth);
    table.set("ratio", one.ratio()).set("parent", one.parent ? static_cast<double>(*one.parent + 1) : kNull);
    add_ground(weighted ? table.set("weight", one.held.weights.total) : table, one.ground);
  }
  table.to_output_crs(frame);
  return table;
}

Table with_tops(Table table, std::span<const Hotspot> hotspots, const Frame& frame,
                const std::function<Vec2(Position)>& point_of) {
  Path tops;
  for (const Hotspot& one : hotspots) tops.push_back(point_of(one.top));
  frame.to_output_crs(tops);
  table.all_rows().set("x", tops, &Vec2::x).set("y", tops, &Vec2::y);
  return table;
}

std::vector<std::size_t> leading_hotspots(std::span<const Hotspot> hotspots, std::size_t outer, std::size_t inner) {
  std::vector<std::size_t> leading;
  std::vector<std::size_t> children;
  for (std::size_t i = 0; i < hotspots.size(); ++i) {
    if (hotspots[i].parent || i < outer) (hotspots[i].parent ? children : leading).push_back(i);
  }
  std::stable_sort(children.begin(), children.end(),
                   [&](std::size_t a, std::size_t b) { return hotspots[a].z > hotspots[b].z; });
  children.resize(std::min(children.size(), inner));
  leading.insert(leading.end(), children.begin(), children.end());
  return leading;
}

std::vector<Series> hotspot_marks(std::span<const Hotspot> hotspots, Series::Kind kind,
                                  const std::function<std::vector<Path>(const Ground&)>& paths_of,
                                  const std::function<Vec2(Position)>& point_of) {
  std::vector<Series> marks{{.kind = kind, .label = "Hotspot, of any size", .layer = "hotspots"},
                            {.kind = kind, .label = "Hotspot inside another", .colour = 1, .layer = "hotspots"},
                            {Series::Kind::Names}};
  for (const Hotspot& hotspot : hotspots) {
    for (const Path& path : paths_of(hotspot.ground))
      add_path(marks[hotspot.parent ? 1 : 0], path, static_cast<double>(&hotspot - hotspots.data() + 1));
  }
  for (const std::size_t i : labelled_hotspots(hotspots))
    add_name(marks[2], point_of(hotspots[i].top), fmt::format("#{}", i + 1));
  return marks;
}

}  // namespace stipple
