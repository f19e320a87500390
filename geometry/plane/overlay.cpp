#include "geometry/plane/overlay.h"

#include <memory>
#include <mutex>
#include <string>

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

std::mutex& turn() {
  static std::mutex mutex;
  return mutex;
}

/// Holds a GEOS context, and the sole right to use GEOS while it lives.
class Geos {
 public:
  struct Destroy {
    GEOSContextHandle_t context;
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context, geometry); }
  };
  using Shape = std::unique_ptr<GEOSGeometry, Destroy>;

  Geos() {
    const auto keep = [](const char* message, void* error) { *static_cast<std::string*>(error) = message; };
    GEOSContext_setErrorMessageHandler_r(context_, keep, &error_);
  }
  ~Geos() { GEOS_finish_r(context_); }
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;

  operator GEOSContextHandle_t() const { return context_; }

  Shape own(GEOSGeometry* geometry) const {
    if (geometry == nullptr) throw DataError("GEOS failed on the window ({}); repair or simplify its polygons", error_);
    return {geometry, {context_}};
  }

  GEOSCoordSequence* sequence(const Path& path, Vec2 shift) const {
    std::vector<double> xy;
    xy.reserve(2 * path.size());
    for (const Vec2 p : path) xy.insert(xy.end(), {p.x + shift.x, p.y + shift.y});
    return GEOSCoordSeq_copyFromBuffer_r(context_, xy.data(), static_cast<unsigned>(path.size()), 0, 0);
  }

  Shape polygon(const Polygon& rings, Vec2 shift = {}) const {
    std::vector<Shape> owned;
    for (const Path& ring : rings) owned.push_back(own(GEOSGeom_createLinearRing_r(context_, sequence(ring, shift))));
    std::vector<GEOSGeometry*> raw = release(owned);
    return own(GEOSGeom_createPolygon_r(context_, raw[0], raw.data() + 1, static_cast<unsigned>(raw.size() - 1)));
  }

  Shape collection(int type, std::vector<Shape> parts) const {
    std::vector<GEOSGeometry*> raw = release(parts);
    return own(GEOSGeom_createCollection_r(context_, type, raw.data(), static_cast<unsigned>(raw.size())));
  }

  /// Returns the region moved so that its first vertex lies at `origin`. Near zero, coordinates keep their digits.
  Shape region(const std::vector<Polygon>& polygons, Vec2 origin) const {
    std::vector<Shape> parts;
    for (Polygon rings : polygons) {
      for (Path& ring : rings) {
        for (Vec2& p : ring) p = p - polygons[0][0][0];
      }
      parts.push_back(polygon(rings, origin));
    }
    return collection(GEOS_MULTIPOLYGON, std::move(parts));
  }

  double area(const Shape& shape) const {
    double value = 0;
    GEOSArea_r(context_, shape.get(), &value);
    return value;
  }

  void extract(const GEOSGeometry* shape, std::vector<Polygon>& out) const {
    const int type = GEOSGeomTypeId_r(context_, shape);
    if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
      for (int i = 0; i < GEOSGetNumGeometries_r(context_, shape); ++i) {
        extract(GEOSGetGeometryN_r(context_, shape, i), out);
      }
    } else if (type == GEOS_POLYGON && GEOSisEmpty_r(context_, shape) == 0) {
      Polygon& rings = out.emplace_back(1, ring(GEOSGetExteriorRing_r(context_, shape), true));
      for (int i = 0; i < GEOSGetNumInteriorRings_r(context_, shape); ++i) {
        rings.push_back(ring(GEOSGetInteriorRingN_r(context_, shape, i), false));
      }
    }
  }

  /// The shape must not touch what the region holds already.
  void add(const Shape& shape, Region& region) const {
    extract(shape.get(), region.polygons);
    double length = 0;
    GEOSLength_r(context_, shape.get(), &length);
    region.area += area(shape);
    region.perimeter += length;
  }

 private:
  static std::vector<GEOSGeometry*> release(std::vector<Shape>& shapes) {
    std::vector<GEOSGeometry*> raw;
    raw.reserve(shapes.size());
    for (Shape& shape : shapes) raw.push_back(shape.release());
    return raw;
  }

  Path ring(const GEOSGeometry* line, bool anticlockwise) const {
    const GEOSCoordSequence* points = GEOSGeom_getCoordSeq_r(context_, line);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(context_, points, &size);
    Path path(size);
    for (unsigned i = 0; i < size; ++i) GEOSCoordSeq_getXY_r(context_, points, i, &path[i].x, &path[i].y);
    char is_anticlockwise = 0;
    GEOSCoordSeq_isCCW_r(context_, points, &is_anticlockwise);
    if ((is_anticlockwise != 0) != anticlockwise) std::reverse(path.begin(), path.end());
    return path;
  }

  std::lock_guard<std::mutex> lock_{turn()};
  GEOSContextHandle_t context_ = GEOS_init_r();
  std::string error_;
};

/// Closes open rings, and removes those too short to have an area.
Polygon closed(Polygon rings) {
  for (Path& ring : rings) {
    if (!ring.empty() && ring.front() != ring.back()) ring.push_back(ring.front());
  }
  const auto flat = [](const Path& ring) { return ring.size() < 4; };
  if (rings.empty() || flat(rings[0])) return {};
  std::erase_if(rings, flat);
  return rings;
}

/// Labels the parts so that those which touch, directly or through others, have one label.
std::vector<std::size_t> touching_sets(const Geos& geos, const std::vector<Geos::Shape>& parts) {
  const auto drop_tree = [&](GEOSSTRtree* tree) { GEOSSTRtree_destroy_r(geos, tree); };
  const auto drop_prepared = [&](const GEOSPreparedGeometry* shape) { GEOSPreparedGeom_destroy_r(geos, shape); };
  const std::unique_ptr<GEOSSTRtree, decltype(drop_tree)> tree(GEOSSTRtree_create_r(geos, 10), drop_tree);
  std::vector<std::pair<int, std::size_t>> ranks(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    ranks[i] = {GEOSGetNumCoordinates_r(geos, parts[i].get()), i};
    GEOSSTRtree_insert_r(geos, tree.get(), parts[i].get(), &ranks[i]);
  }

  DisjointSets sets(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    decltype(ranks) near;
    const auto note = [](void* rank, void* found) {
      static_cast<decltype(ranks)*>(found)->push_back(*static_cast<decltype(ranks)::value_type*>(rank));
    };
    GEOSSTRtree_query_r(geos, tree.get(), parts[i].get(), note, &near);
    // Of each two, the one with more vertices is indexed. A failed test counts as a touch, and the union decides.
    const std::unique_ptr<const GEOSPreparedGeometry, decltype(drop_prepared)> own(GEOSPrepare_r(geos, parts[i].get()),
                                                                                   drop_prepared);
    for (const auto& other : near) {
      if (other < ranks[i] && !sets.together(i, other.second) &&
          (!own || GEOSPreparedIntersects_r(geos, own.get(), parts[other.second].get()) != 0))
        sets.merge(i, other.second);
    }
  }
  return sets.labels();
}

/// Leaves out points well inside the octagon of extreme points, which cannot be on the hull.
Path hull_candidates(std::span<const Vec2> points) {
  Path corners;
  for (int i = 0; i <= 8; ++i) {
    const Vec2 way = heading(kPi / 4 * (i % 8));
    corners.push_back(
        *std::max_element(points.begin(), points.end(), [&](Vec2 a, Vec2 b) { return dot(a, way) < dot(b, way); }));
  }
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  Path kept = corners;
  std::copy_if(points.begin(), points.end(), std::back_inserter(kept), [&](Vec2 p) {
    return std::adjacent_find(corners.begin(), corners.end(),
                              [&](Vec2 a, Vec2 b) { return cross(b - a, p - a) <= 0; }) != corners.end();
  });
  return kept;
}

}  // namespace

Region dissolve(const std::vector<Polygon>& polygons) {
  const Geos geos;
  Region region;
  std::vector<Geos::Shape> parts;

  // Keep each valid polygon as it is, and repair the others.
  for (const Polygon& given : polygons) {
    const Polygon rings = closed(given);
    Geos::Shape shape = rings.empty() ? nullptr : geos.polygon(rings);
    if (shape && rings == given && GEOSisValid_r(geos, shape.get()) == 1) {
      parts.push_back(std::move(shape));
      continue;
    }
    ++region.repaired;
    if (!shape) continue;
    // Repair by structure keeps what a looping ring covers twice; the default method would make a hole of it.
    GEOSMakeValidParams* method = GEOSMakeValidParams_create_r(geos);
    GEOSMakeValidParams_setMethod_r(geos, method, GEOS_MAKE_VALID_STRUCTURE);
    GEOSMakeValidParams_setKeepCollapsed_r(geos, method, 0);
    GEOSGeometry* repaired = GEOSMakeValidWithParams_r(geos, shape.get(), method);
    GEOSMakeValidParams_destroy_r(geos, method);
    parts.push_back(geos.own(repaired));
  }

  // Unite only the parts that touch. A union of all would go through every vertex several times, though islands need
  // none.
  std::vector<std::vector<Geos::Shape>> sets;
  const std::vector<std::size_t> labels = touching_sets(geos, parts);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (labels[i] == sets.size()) sets.emplace_back();
    sets[labels[i]].push_back(std::move(parts[i]));
  }
  for (std::vector<Geos::Shape>& set : sets) {
    geos.add(set.size() == 1
                 ? std::move(set[0])
                 : geos.own(GEOSUnaryUnion_r(geos, geos.collection(GEOS_GEOMETRYCOLLECTION, std::move(set)).get())),
             region);
  }
  return region;
}

Region intersect(const std::vector<Polygon>& one, const std::vector<Polygon>& other) {
  const Geos geos;
  const auto shape_of = [&](const std::vector<Polygon>& polygons) {
    std::vector<Geos::Shape> parts;
    for (const Polygon& rings : polygons) parts.push_back(geos.polygon(rings));
    return geos.collection(GEOS_MULTIPOLYGON, std::move(parts));
  };
  Region region;
  geos.add(geos.own(GEOSIntersection_r(geos, shape_of(one).get(), shape_of(other).get())), region);
  return region;
}

Polygon convex_hull(std::span<const Vec2> points) {
  if (points.size() < 3) return {};
  const Path candidates = hull_candidates(points);
  if (candidates.size() < 3) return {};
  const Geos geos;
  const Geos::Shape line = geos.own(GEOSGeom_createLineString_r(geos, geos.sequence(candidates, {})));
  std::vector<Polygon> hull;
  geos.extract(geos.own(GEOSConvexHull_r(geos, line.get())).get(), hull);
  return hull.empty() ? Polygon{} : hull[0];
}

std::vector<Polygon> nearest_cells(const Path& points, const Box& box) {
  const Polygon whole{{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low}};
  if (points.size() < 2) return {whole};
  const Geos geos;
  const Geos::Shape line = geos.own(GEOSGeom_createLineString_r(geos, geos.sequence(points, {})));
  std::vector<Polygon> cells;
  geos.extract(geos.own(GEOSVoronoiDiagram_r(geos, line.get(), geos.polygon(whole).get(), 0, 0)).get(), cells);
  return cells;
}

std::vector<double> overlap_areas(const std::vector<Polygon>& region, std::span<const Vec2> shifts) {
  const Geos geos;
  const Geos::Shape fixed = geos.region(region, {});
  std::vector<double> areas;
  for (const Vec2 shift : shifts) {
    areas.push_back(geos.area(geos.own(GEOSIntersection_r(geos, fixed.get(), geos.region(region, shift).get()))));
  }
  return areas;
}

double eroded_area(const std::vector<Polygon>& region, double depth) {
  constexpr int kQuadrantSegments = 16;
  const Geos geos;
  return geos.area(geos.own(GEOSBuffer_r(geos, geos.region(region, {}).get(), -depth, kQuadrantSegments)));
}

}  // namespace stipple
