#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/io/crs/crs.h"
#include "geometry/base/primitives.h"

class OGRGeometry;

namespace stipple {

/// Only a result has Lines, which are several in one row.
enum class ShapeKind { None, Point, Line, Area, Lines };

/// A feature's geometry as plain coordinates: collections opened, curves made of short segments.
struct Shapes {
  std::vector<Vec2> points;
  std::vector<Path> lines;
  std::vector<Polygon> polygons;
  /// The M values of each line; none for a line that has none.
  std::vector<std::vector<double>> measures;
  /// The same of the Z values.
  std::vector<std::vector<double>> heights;
  /// The Z value of each point up to the last that has one; null for a point that has none.
  std::vector<double> point_heights;

  void clear();
  /// Null and empty geometries add nothing.
  void add(const OGRGeometry* geometry);
  /// Returns false if the text is neither WKT nor WKB in hexadecimal.
  bool add_wkt(const std::string& text);

  void move(const std::function<Vec2(Vec2)>& to);

  bool holds(ShapeKind wanted) const;
  /// The lines that are closed, as polygons.
  std::vector<Polygon> rings() const;
  /// The kind of the highest dimension.
  ShapeKind kind() const;
  /// Whether every vertex of the lines and polygons has real coordinates.
  bool vertices_are_numbers() const;
};

/// The 32632 of SRID=32632;POINT(…), or of the same in hexadecimal. Empty for a shape that names none.
std::string srid_of(std::string_view wkt);
/// The CRS of that SRID, or none. Throws UsageError if it is unknown.
Crs crs_in_wkt(const NamedValue& wkt);

}  // namespace stipple
