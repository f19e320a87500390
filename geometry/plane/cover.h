#pragma once

#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Disjoint boxes that hold everything within `margin` of a window, and not much else. Uniform points in a thin or
/// scattered window are drawn from these, where drawing from its bounding box would nearly always miss.
///
/// The bounding box is halved again and again. A half that is wholly inside is kept, one that is wholly outside is
/// dropped, and the rest are halved further until they make up at most twice the window's area.
class Cover {
 public:
  explicit Cover(const Window& window, double margin = 0, Monitor* monitor = nullptr);

  double area() const { return running_area_.back(); }

  /// Maps the unit square onto the cover, uniformly. `pick` chooses the box and the place across it.
  Vec2 at(double pick, double up) const;

  /// Returns one of `count` places that are spread evenly over the cover, to integrate with.
  Vec2 lattice_point(std::size_t index, std::size_t count) const {
    const double place = static_cast<double>(index) + 0.5;
    const double turns = place * std::numbers::phi;
    return at(place / static_cast<double>(count), turns - std::floor(turns));
  }

 private:
  std::vector<Box> boxes_;
  std::vector<double> running_area_{0};
  /// The area is cut into as many equal parts as there are boxes, and each part starts in one of these.
  std::vector<std::uint32_t> guide_;
};

/// Returns about `count` places that are spread evenly over the window, to integrate with.
std::vector<Vec2> lattice_in(const Window& window, double count);

}  // namespace stipple
