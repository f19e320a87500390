#include "core/inputs/points/zones.h"

#include "core/inputs/points/point_records.h"

namespace stipple {

std::optional<Zones> Zones::read(const SourceChoice& dataset, const ColumnSettings& wanted, const Reading& reading,
                                 Monitor& monitor) {
  // A dataset with both kinds of layer gives its points, unless a layer is named.
  Muted quiet(&monitor);
  const Sought polygons{
      "polygons", [](Source& source) { return source.holds(ShapeKind::Area); }, {wanted.weight.value}};
  const auto opens_as = [&](const Sought& sought) {
    try {
      return sought.suits(*open_source(dataset, sought, reading.files, quiet));
    } catch (const DataError&) {
      return false;  // The reader of points says what is wrong.
    }
  };
  if (opens_as(sought_points(reading, {wanted.weight.value})) || !opens_as(polygons)) return std::nullopt;

  const auto source = open_source(dataset, polygons, reading.files, monitor);
  ColumnReader reader(*source, dataset, wanted, monitor);
  Zones zones{source->name, source->crs, {}, {}};
  Path vertices;
  source->scan(reader.needed(), [&](const Row& row) {
    const Shapes& own = row.shapes();
    if (!own.vertices_are_numbers())
      throw DataError("{} has a vertex that is not a number; repair or remove it", row.label());
    for (const Polygon& polygon : zones.shapes.emplace_back(own.polygons)) vertices.push_back(polygon[0][0]);
    reader.add(row);
  });
  if (vertices.empty()) throw DataError("{} has no polygons{}", zones.name, dataset.advice_if_empty());
  zones.crs = believable_crs(zones.crs, vertices, reading);
  zones.columns = std::move(reader).finish();
  return zones;
}

std::vector<Zones::Part> Zones::within(const Window& window, const Frame& frame, Monitor& monitor) {
  if (!crs && frame.output_crs()) {
    crs = frame.output_crs();
    monitor.notice("{} declares no CRS and is taken to be in {}", name, crs.name());
  }
  const ShapeImport import(frame, crs, name);
  std::vector<Part> parts;
  std::size_t repaired = 0;
  Progress progress(monitor, "polygons", shapes.size());
  for (const std::vector<Polygon>& stored : shapes) {
    progress.advance();
    std::vector<Polygon> polygons;
    Box box;
    for (const Polygon& polygon : stored) {
      for (const Vec2 p : polygons.emplace_back(import.polygon(polygon))[0]) box.add(p);
    }
    Part& part = parts.emplace_back();
    if (polygons.empty() || !box.overlaps(window.bounds())) continue;

    Region region = dissolve(polygons);
    repaired += region.repaired;
    const double whole = region.area;
    if (window.index().touches(box)) {
      region = intersect(region.polygons, window.polygons());
    } else if (!window.encloses(box.centre())) {
      continue;
    }
    // A neighbour outside may share a sliver with the window.
    constexpr double kSliver = 1e-6;
    if (const double share = region.area / whole; share > kSliver)
      part = {std::make_shared<Window>(std::move(region), frame.slack(crs)), share > 1 - kSliver ? 1 : share};
  }
  if (repaired > 0) monitor.warning("{}: repaired {}", name, counted(repaired, "invalid polygon"));
  if (std::none_of(parts.begin(), parts.end(), [](const Part& part) { return part.ground; }))
    throw DataError("no polygon of {} reaches into the window; check its CRS", name);
  return parts;
}

}  // namespace stipple
