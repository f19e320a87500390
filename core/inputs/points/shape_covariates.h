#pragma once

// Layers of shapes as functions of places in the frame. Each is safe to call from many threads.

#include "core/inputs/reading.h"

namespace stipple {

/// Returns the distance to the nearest point, line or polygon of a layer, which is 0 inside a polygon. Throws DataError
/// if the layer has no shape.
std::function<double(Vec2)> distance_to_shapes(const NamedValue& path, const Frame& frame, const Reading& reading,
                                               Monitor& monitor);

/// The class at each place.
struct ClassMap {
  std::string label;                    ///< Messages call it this.
  std::function<double(Vec2)> code_at;  ///< This gives null where there is no class.
  std::vector<std::string> names{};     ///< The codes index these. If there are none, each code is its own name.
};

/// Returns the polygons' values of a field, and "none" outside them all. Where polygons overlap, the first value in
/// order holds. Without a field, the classes are "outside" and "inside".
ClassMap classes_of_polygons(const NamedValue& path, const NamedValue& field, const Frame& frame,
                             const Reading& reading, Monitor& monitor);

}  // namespace stipple
