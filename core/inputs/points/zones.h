#pragma once

#include <memory>
#include <vector>

#include "core/inputs/event_columns.h"
#include "core/inputs/reading.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Polygons that each have a row of their own, such as districts, as they are stored.
struct Zones {
  std::string name;  ///< Messages call the source this.
  Crs crs;
  std::vector<std::vector<Polygon>> shapes;  ///< Each row has its polygons, which may be none.
  EventColumns columns;

  /// What a zone has in a window.
  struct Part {
    std::shared_ptr<const Window> ground;  ///< It is null if there is none.
    double share = 0;                      ///< This much of the zone is inside.
  };

  /// Gives nothing, and says nothing, if the dataset holds points instead.
  static std::optional<Zones> read(const SourceChoice& dataset, const ColumnSettings& wanted, const Reading& reading,
                                   Monitor& monitor);

  /// Brings each zone into the frame, repairs it and cuts it to the window. Zones without a CRS take that of the data.
  std::vector<Part> within(const Window& window, const Frame& frame, Monitor& monitor);
};

/// Calls f(i) for each of the points that the ground contains.
template <class F>
void for_each_in(const Window& ground, const PointStrips& points, F f) {
  points.visit(ground.bounds().grown(ground.slack()), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (ground.contains(points.point(i))) f(i);
    }
  });
}

}  // namespace stipple
