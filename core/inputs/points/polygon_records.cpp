#include "core/inputs/points/polygon_records.h"

#include <cassert>
#include <map>

#include "core/inputs/points/point_records.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// Throws DataError for an outline that would take too long. The time goes with its vertices times the edges that a
/// straight line across it meets, and the second is estimated as its perimeter over half that of its bounds.
void check_intricacy(std::span<const Polygon> polygons, const std::string& name) {
  constexpr double kMostWork = 3e7;
  double vertices = 0;
  double perimeter = 0;
  Box bounds;
  for (const Polygon& polygon : polygons) {
    for (const Path& ring : polygon) {
      vertices += static_cast<double>(ring.size());
      for (const Vec2 p : ring) bounds.add(p);
      for (std::size_t i = 1; i < ring.size(); ++i) perimeter += norm(ring[i] - ring[i - 1]);
    }
  }
  const double crossings = perimeter / (bounds.width() + bounds.height());
  if (vertices * crossings > kMostWork) {
    throw DataError(
        "the outline in {} has {:.0f} vertices, and a line across it meets it about {:.0f} times; the limit for "
        "their product is {:.0f} million, so simplify it, as ogr2ogr -simplify does",
        name, vertices, crossings, kMostWork / 1e6);
  }
}

}  // namespace

PolygonRecords PolygonRecords::read(const SourceChoice& dataset, const NamedValue& group_by, const Reading& reading,
                                    Monitor& monitor) {
  const Sought sought{
      .content = "polygons", .suits = [](Source& s) { return s.holds(ShapeKind::Area); }, .is_area = true};
  const auto source = open_source(dataset, sought, reading.files, monitor);
  const bool outlined = source->holds(ShapeKind::Line) && !source->holds(ShapeKind::Area);
  const auto field = group_by ? source->find(group_by.value) : std::nullopt;
  PolygonRecords records{source->name, source->crs, source->is_literal, {}, source->fields};

  std::map<std::string, std::size_t> places;
  std::size_t shapeless = 0;
  std::size_t nameless = 0;
  std::size_t outlines = 0;
  source->scan(present({field}), [&](const Row& row) {
    const Shapes& shapes = row.shapes();
    if (!shapes.vertices_are_numbers())
      throw DataError("{} has a vertex that is not a number; repair or remove it", row.label());
    const std::string key = field ? row.text(*field) : "";
    const std::vector<Polygon> own = outlined ? shapes.rings() : shapes.polygons;
    if (own.empty() || (field && key.empty())) {
      ++(own.empty() ? shapeless : nameless);
      return;
    }

    const auto [place, is_new] = places.emplace(key, records.groups.size());
    if (is_new) records.groups.push_back({key, {}});
    auto& polygons = records.groups[place->second].polygons;
    polygons.insert(polygons.end(), own.begin(), own.end());
    outlines += outlined ? own.size() : 0;
  });

  if (outlines > 0) {
    monitor.say(
        outlines > 1 ? Tone::Warning : Tone::Notice,
        fmt::format(
            "{}: took {} as the outline{}", records.name, counted(outlines, "closed line"),
            outlines > 1 ? fmt::format("; one inside another is no hole, and {} can choose", dataset.where) : ""));
  }
  if (shapeless > 0) {
    monitor.warning("{}: skipped {} without a {}", records.name, counted(shapeless, "feature"),
                    outlined ? "closed line" : "polygon");
  }
  if (nameless > 0)
    monitor.warning("{}: skipped {} with no value to group by", records.name, counted(nameless, "polygon"));

  if (records.groups.empty()) {
    throw DataError("{} is empty: {} has no polygon or closed line{}; give a polygon layer or WKT", dataset.path,
                    records.name, dataset.where ? " that passes " + dataset.where.name : "");
  }
  records.crs = believable_crs(records.crs, records.vertices(), reading);
  return records;
}

Path PolygonRecords::vertices() const {
  Path all;
  for (const Group& group : groups) {
    for (const Polygon& polygon : group.polygons) all.insert(all.end(), polygon[0].begin(), polygon[0].end());
  }
  return all;
}

void PolygonRecords::adopt(const Crs& other, Monitor& monitor) {
  if (crs || !other) return;
  crs = other;
  if (!is_literal) monitor.notice("{} declares no CRS and is taken to be in {}", name, crs.name());
}

std::vector<std::shared_ptr<const Window>> PolygonRecords::windows(const Frame& frame, Monitor& monitor) const {
  assert(!groups.empty());
  const ShapeImport import(frame, crs, name);
  warn_if_ballpark(crs, frame.measuring(), groups[0].polygons[0][0][0], name, monitor);

  std::vector<std::shared_ptr<const Window>> out;
  std::size_t repaired = 0;
  for (const Group& group : groups) {
    monitor.check();
    std::vector<Polygon> polygons;
    for (const Polygon& polygon : group.polygons) polygons.push_back(import.polygon(polygon));
    for (const Polygon& polygon : polygons) check_intricacy({&polygon, 1}, name);
    Region region = dissolve(polygons);
    check_intricacy(region.polygons, name);
    repaired += region.repaired;
    if (region.polygons.empty()) {
      throw DataError("the window {}in {} has no area; give polygons that cover the surveyed ground",
                      group.key.empty() ? "" : in_quotes(group.key) + " ", name);
    }
    out.push_back(std::make_shared<Window>(std::move(region), frame.slack(crs)));
  }
  if (repaired > 0) monitor.warning("{}: repaired {}", name, counted(repaired, "invalid polygon"));
  return out;
}

}  // namespace stipple
