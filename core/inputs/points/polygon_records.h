#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/inputs/reading.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Polygons as they are stored.
struct PolygonRecords {
  struct Group {
    std::string key;
    std::vector<Polygon> polygons;
  };

  std::string name;
  Crs crs;  ///< As declared.
  bool is_literal = false;
  /// One for each value of the grouping field, in order of appearance; just one if there is no such field.
  std::vector<Group> groups;

  /// Throws DataError if it has no polygon.
  static PolygonRecords read(const SourceChoice& dataset, const NamedValue& group_by, const Reading& reading,
                             Monitor& monitor);

  Path vertices() const;

  /// Gives the polygons this CRS if they declare none.
  void adopt(const Crs& other, Monitor& monitor);

  /// Each group as a window in the frame: repaired and dissolved, with a notice of the repairs.
  std::vector<std::shared_ptr<const Window>> windows(const Frame& frame, Monitor& monitor) const;
};

}  // namespace stipple
