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

  std::string name;         ///< Messages call the source this.
  Crs crs;                  ///< This is the declared CRS, until adopt() supplies a missing one.
  bool is_literal = false;  ///< If so, they were written out in a setting, as WKT or an extent.

  /// There is a group for each value of the grouping field, in order of appearance, or just one if there is no such
  /// field. None is empty.
  std::vector<Group> groups;
  std::vector<std::string> fields{};

  /// Reads the polygons, or the closed lines of a layer that has no polygons, and warns of the features that it skips.
  /// Throws DataError if there are none, or if a vertex is not a number.
  static PolygonRecords read(const SourceChoice& dataset, const NamedValue& group_by, const Reading& reading,
                             Monitor& monitor);

  /// Returns the vertices of the outer rings.
  Path vertices() const;

  /// Gives the polygons this CRS if they declare none.
  void adopt(const Crs& other, Monitor& monitor);

  /// Returns each group as a window in the frame. Its polygons are repaired, with a warning, and dissolved into one
  /// region. There must be a group. Throws DataError if one has no area, or too intricate an outline.
  std::vector<std::shared_ptr<const Window>> windows(const Frame& frame, Monitor& monitor) const;
};

}  // namespace stipple
