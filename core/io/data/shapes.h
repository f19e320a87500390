#pragma once

#include <string>
#include <vector>

#include "geometry/base/primitives.h"

class OGRGeometry;

namespace stipple {

enum class ShapeKind { None, Point, Line, Area };

/// A feature's geometry as plain coordinates: collections opened, curves made of short segments, Z and M dropped.
struct Shapes {
  std::vector<Vec2> points;
  std::vector<Path> lines;
  std::vector<Polygon> polygons;

  void clear();
  /// Null and empty geometries add nothing.
  void add(const OGRGeometry* geometry);
  /// Returns false if the text is not WKT.
  bool add_wkt(const std::string& text);

  /// The kind of the highest dimension.
  ShapeKind kind() const;
  /// Whether every vertex of the lines and polygons has real coordinates.
  bool vertices_are_numbers() const;
};

/// Whether an option's value is meant as WKT and not as the name of a dataset.
bool looks_like_wkt(std::string_view text);

}  // namespace stipple
