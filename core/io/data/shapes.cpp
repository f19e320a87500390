#include "core/io/data/shapes.h"

#include <cpl_string.h>
#include <ogr_geometry.h>

#include "core/io/gdal_errors.h"
#include "core/io/text/notations.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

Path path_of(const OGRSimpleCurve& curve) {
  Path path(static_cast<std::size_t>(curve.getNumPoints()));
  if (!path.empty()) curve.getPoints(&path[0].x, sizeof(Vec2), &path[0].y, sizeof(Vec2));
  return path;
}

/// A shape in hexadecimal. PostGIS sets a flag in the type to say that an SRID follows it, which GDAL does not expect.
struct HexShape {
  std::vector<GByte> wkb;
  std::string srid;

  explicit HexShape(std::string_view digits) {
    constexpr GByte kHasSrid = 0x20;
    int size = 0;
    const std::unique_ptr<GByte, void (*)(void*)> bytes(CPLHexToBinary(std::string(digits).c_str(), &size), VSIFree);
    wkb.assign(bytes.get(), bytes.get() + size);

    const bool is_little_endian = wkb[0] == 1;
    GByte& flags = wkb[is_little_endian ? 4 : 1];
    if ((flags & kHasSrid) == 0) return;
    flags ^= kHasSrid;
    std::uint32_t number = 0;
    for (std::size_t i = 0; i < 4; ++i) number = number << 8 | wkb[is_little_endian ? 8 - i : 5 + i];
    srid = std::to_string(static_cast<std::int32_t>(number));
    wkb.erase(wkb.begin() + 5, wkb.begin() + 9);
  }
};

}  // namespace

void Shapes::clear() {
  points.clear();
  lines.clear();
  polygons.clear();
  measures.clear();
  heights.clear();
  point_heights.clear();
}

void Shapes::add(const OGRGeometry* geometry) {
  if (geometry == nullptr || geometry->IsEmpty() != 0) return;
  const OGRwkbGeometryType type = wkbFlatten(geometry->getGeometryType());
  if (type == wkbPoint) {
    points.push_back({geometry->toPoint()->getX(), geometry->toPoint()->getY()});
    if (geometry->Is3D() == 0) return;
    point_heights.resize(points.size(), kNull);
    point_heights.back() = geometry->toPoint()->getZ();
  } else if (type == wkbLineString) {
    const OGRSimpleCurve& line = *geometry->toSimpleCurve();
    lines.push_back(path_of(line));
    measures.resize(lines.size());
    for (int i = 0; line.IsMeasured() != 0 && i < line.getNumPoints(); ++i) measures.back().push_back(line.getM(i));
    heights.resize(lines.size());
    for (int i = 0; line.Is3D() != 0 && i < line.getNumPoints(); ++i) heights.back().push_back(line.getZ(i));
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
  bool is_whole = false;

  if (const std::string_view digits = hex_shape(text); !digits.empty()) {
    const std::vector<GByte> wkb = HexShape(digits).wkb;
    std::size_t used = 0;
    is_whole = OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &raw, wkb.size(), wkbVariantOldOgc, used) ==
                   OGRERR_NONE &&
               used == wkb.size();
  } else {
    const char* rest = text.c_str() + (srid_of(text).empty() ? 0 : text.find(';') + 1);
    is_whole = OGRGeometryFactory::createFromWkt(&rest, nullptr, &raw) == OGRERR_NONE && trim(rest).empty();
  }

  const OGRGeometryUniquePtr geometry(raw);
  if (!is_whole) return false;
  add(geometry.get());
  return true;
}

void Shapes::move(const std::function<Vec2(Vec2)>& to) {
  const auto move_path = [&](Path& path) { std::transform(path.begin(), path.end(), path.begin(), to); };
  move_path(points);
  std::for_each(lines.begin(), lines.end(), move_path);
  for (Polygon& polygon : polygons) std::for_each(polygon.begin(), polygon.end(), move_path);
}

bool Shapes::holds(ShapeKind wanted) const {
  return wanted == ShapeKind::Point ? !points.empty() : wanted == ShapeKind::Line ? !lines.empty() : wanted == kind();
}

std::vector<Polygon> Shapes::rings() const {
  constexpr double kGap = 1e-6;  // This is a share of the line's extent: the ends of an arc meet only so well.
  std::vector<Polygon> closed;
  for (const Path& line : lines) {
    if (line.size() < 4 || !(norm(line.back() - line.front()) < kGap * Box::around(line).diagonal())) continue;
    closed.push_back({line});
    closed.back()[0].back() = line.front();
  }
  return closed;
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

std::string srid_of(std::string_view wkt) {
  if (const std::string_view digits = hex_shape(wkt); !digits.empty()) return HexShape(digits.substr(0, 18)).srid;
  wkt = trim(wkt);
  const std::size_t end = wkt.substr(0, 20).find(';');
  return lower(wkt.substr(0, 5)) == "srid=" && end != std::string_view::npos ? std::string(wkt.substr(5, end - 5)) : "";
}

Crs crs_in_wkt(const NamedValue& wkt) {
  const std::string srid = srid_of(wkt.value);
  return srid.empty() || srid == "0" || srid == "-1" ? Crs() : Crs::parse({wkt.name, "EPSG:" + srid});
}

}  // namespace stipple
