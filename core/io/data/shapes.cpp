#include "core/io/data/shapes.h"

#include <ogr_geometry.h>

#include "core/io/crs/crs.h"
#include "core/io/gdal_errors.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

Path path_of(const OGRSimpleCurve& curve) {
  Path path(static_cast<std::size_t>(curve.getNumPoints()));
  if (!path.empty()) curve.getPoints(&path[0].x, sizeof(Vec2), &path[0].y, sizeof(Vec2));
  return path;
}

}  // namespace

void Shapes::clear() {
  points.clear();
  lines.clear();
  polygons.clear();
}

void Shapes::add(const OGRGeometry* geometry) {
  if (geometry == nullptr || geometry->IsEmpty() != 0) return;
  const OGRwkbGeometryType type = wkbFlatten(geometry->getGeometryType());
  if (type == wkbPoint) {
    points.push_back({geometry->toPoint()->getX(), geometry->toPoint()->getY()});
  } else if (type == wkbLineString) {
    lines.push_back(path_of(*geometry->toSimpleCurve()));
  } else if (type == wkbPolygon || type == wkbTriangle) {
    Polygon& rings = polygons.emplace_back();
    for (const OGRLinearRing* ring : *geometry->toPolygon()) rings.push_back(path_of(*ring));
  } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0) {
    for (const OGRGeometry* part : *geometry->toGeometryCollection()) add(part);
  } else if (OGR_GT_IsSubClassOf(type, wkbPolyhedralSurface) != 0) {
    for (const OGRPolygon* face : *geometry->toPolyhedralSurface()) add(face);
  } else {
    constexpr double kDegreesPerSegment = 0.25;  // A circle's area is then right to 3e-6.
    add(OGRGeometryUniquePtr(geometry->getLinearGeometry(kDegreesPerSegment)).get());
  }
}

bool Shapes::add_wkt(const std::string& text) {
  const GdalErrors quiet;
  OGRGeometry* raw = nullptr;
  const char* rest = text.c_str();
  const OGRErr error = OGRGeometryFactory::createFromWkt(&rest, nullptr, &raw);
  const OGRGeometryUniquePtr geometry(raw);
  if (error != OGRERR_NONE || !trim(rest).empty()) return false;
  add(geometry.get());
  return true;
}

ShapeKind Shapes::kind() const {
  if (!polygons.empty()) return ShapeKind::Area;
  if (!lines.empty()) return ShapeKind::Line;
  return points.empty() ? ShapeKind::None : ShapeKind::Point;
}

bool Shapes::vertices_are_numbers() const {
  const auto sound = [](const Path& path) { return std::all_of(path.begin(), path.end(), is_somewhere); };
  return std::all_of(lines.begin(), lines.end(), sound) &&
         std::all_of(polygons.begin(), polygons.end(),
                     [&](const Polygon& rings) { return std::all_of(rings.begin(), rings.end(), sound); });
}

bool looks_like_wkt(std::string_view text) {
  static const std::vector<std::string> kTypes = split(
      "point linestring polygon multipoint multilinestring multipolygon geometrycollection circularstring "
      "compoundcurve curvepolygon multicurve multisurface",
      " ");
  const std::string start = lower(trim(text).substr(0, 40));
  return std::any_of(kTypes.begin(), kTypes.end(), [&](const std::string& type) {
    if (!start.starts_with(type)) return false;
    const std::string_view rest =
        std::string_view(start).substr(std::min(start.find_first_not_of(" zm", type.size()), start.size()));
    return rest.starts_with('(') || rest == "empty";
  });
}

}  // namespace stipple
