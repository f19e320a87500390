#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/io/crs/crs.h"
#include "geometry/base/primitives.h"

class OGRGeometry;

namespace stipple {

/// The kind of geometry in a row. Lines means several lines in one row, and only a result has that kind.
enum class ShapeKind { None, Point, Line, Area, Lines };

/// A feature's geometry as plain coordinates. Collections are opened, and curves are made of short segments.
struct Shapes {
  std::vector<Vec2> points;
  std::vector<Path> lines;
  std::vector<Polygon> polygons;

  /// Entry i holds the M value at each vertex of line i, and is empty if that line has none.
  std::vector<std::vector<double>> measures;

  /// Entry i holds the Z value at each vertex of line i, and is empty if that line has none.
  std::vector<std::vector<double>> heights;

  /// Entry i is the Z value of point i, or null if it has none. The list ends at the last point that has one.
  std::vector<double> point_heights;

  void clear();

  /// Null and empty geometries add nothing.
  void add(const OGRGeometry* geometry);

  /// Adds a shape that is written as WKT, or as WKB in hexadecimal. Returns false and adds nothing if the whole text is
  /// neither.
  bool add_wkt(const std::string& text);

  /// Replaces every point and vertex by its image under `to`.
  void move(const std::function<Vec2(Vec2)>& to);

  /// Returns whether there is any shape of that kind. For None, it returns whether there is no shape at all.
  bool holds(ShapeKind wanted) const;

  /// Returns each closed line as a polygon. A line is closed if it has at least four vertices, and its ends are nearer
  /// than a millionth of the diagonal of its bounds.
  std::vector<Polygon> rings() const;

  /// Returns the kind of the shapes that have the highest dimension.
  ShapeKind kind() const;

  /// Returns whether every vertex of the lines and polygons is_somewhere(). The points are not looked at.
  bool vertices_are_numbers() const;
};

/// Returns the "32632" of SRID=32632;POINT(…), or of the same shape in hexadecimal. The result is empty for a shape
/// that names no SRID.
std::string srid_of(std::string_view wkt);

/// Returns the CRS whose EPSG code is the shape's SRID, or no CRS if that is missing, 0 or -1. Throws UsageError if the
/// code is unknown.
Crs crs_in_wkt(const NamedValue& wkt);

}  // namespace stipple
