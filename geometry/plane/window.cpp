#include "geometry/plane/window.h"

#include "geometry/base/error.h"
#include "geometry/base/simd.h"

namespace stipple {

Window::Window(Region region, double slack) : region_(std::move(region)) {
  std::vector<Segment> edges;
  for (const Polygon& polygon : region_.polygons) {
    for (const Path& ring : polygon) {
      for (std::size_t i = 1; i < ring.size(); ++i) {
        bounds_.add(ring[i]);
        if (norm(ring[i] - ring[i - 1]) > 0) edges.push_back({ring[i - 1], ring[i]});
      }
    }
  }
  slack_ = slack + bounds_.rounding();
  if (edges.empty() || !(region_.area > region_.perimeter * bounds_.rounding())) {
    throw DataError("the window has no area; give polygons that cover the surveyed ground");
  }

  index_ = SegmentIndex(edges);
  for (const Segment& edge : index_.segments()) {
    const double length = edge.length();
    columns_.x.push_back(edge.a.x);
    columns_.y.push_back(edge.a.y);
    columns_.ux.push_back((edge.b.x - edge.a.x) / length);
    columns_.uy.push_back((edge.b.y - edge.a.y) / length);
    columns_.length.push_back(length);
  }
  for (auto* column : {&columns_.x, &columns_.y, &columns_.ux, &columns_.uy, &columns_.length}) {
    column->resize(padded(edges.size()));
  }
  classify_cells();
}

void Window::pack(PackedValues& packed) const { packed.put(region_.polygons, region_.area, region_.perimeter, slack_); }

Window Window::unpack(PackedValues& packed) {
  Region region;
  double slack = 0;
  packed.take(region.polygons, region.area, region.perimeter, slack);
  Window window(std::move(region), slack);
  window.slack_ = slack;
  return window;
}

bool Window::crosses_oddly(Vec2 p) const {
  bool odd = false;
  index_.visit({p, {kInfinity, p.y}}, [&](std::size_t, const Segment& edge) {
    const bool rises = edge.b.y > p.y;
    if ((edge.a.y > p.y) != rises && (cross(edge.a - p, edge.b - p) > 0) == rises) odd = !odd;
  });
  return odd;
}

// The grid is half a cell larger than its box, so that the box's far sides fall inside the last cells.
void Window::classify_cells() {
  side_ = index_.segments().size() < 200 ? 128 : 512;
  const auto side = static_cast<double>(side_);
  grid_box_ = bounds_.grown(4 * slack_);
  grid_scale_ = {(side - 0.5) / grid_box_.width(), (side - 0.5) / grid_box_.height()};
  cells_.assign(side_ * side_, Cell::Outside);

  for (const Segment& edge : index_.segments()) {
    // Mark the cells near the edge. A slanting edge is taken in pieces, whose boxes cover less than its own.
    const Box span = edge.box();
    const int pieces = 1 + static_cast<int>(std::min(span.width() * grid_scale_.x, span.height() * grid_scale_.y));
    for (int i = 0; i < pieces; ++i) {
      const Box box = Segment{edge.at(1.0 * i / pieces), edge.at((i + 1.0) / pieces)}.box().grown(2 * slack_);
      for (std::size_t row = row_of(box.low.y); row <= row_of(box.high.y); ++row) {
        Cell* cells = cells_.data() + row * side_;
        std::fill(cells + column_of(box.low.x), cells + column_of(box.high.x) + 1, Cell::Boundary);
      }
    }
  }

  // Along a row, the cells between two of the boundary's are all inside or all outside, so one test serves them.
  for (std::size_t row = 0; row < side_; ++row) {
    Cell previous = Cell::Boundary;
    for (std::size_t column = 0; column < side_; ++column) {
      Cell& cell = cells_[row * side_ + column];
      if (cell != Cell::Boundary && previous == Cell::Boundary) {
        const Vec2 within{(static_cast<double>(column) + 0.25) / grid_scale_.x,
                          (static_cast<double>(row) + 0.25) / grid_scale_.y};
        cell = crosses_oddly(grid_box_.low + within) ? Cell::Inside : Cell::Outside;
      } else if (cell != Cell::Boundary) {
        cell = previous;
      }
      previous = cell;
    }
  }
}

std::optional<Window::Rectangle> Window::rectangle() const {
  if (polygons().size() != 1 || polygons()[0].size() != 1) return std::nullopt;
  const auto& edges = index_.segments();
  const Segment& longest = *std::max_element(
      edges.begin(), edges.end(), [](const Segment& a, const Segment& b) { return a.length() < b.length(); });

  // The window is a rectangle if it fills its bounding box in the frame of its longest edge.
  const Vec2 along = (1 / longest.length()) * (longest.b - longest.a);
  Box turned;
  for (const Segment& edge : edges) turned.add({dot(edge.a - longest.a, along), cross(along, edge.a - longest.a)});
  const double excess = turned.width() * turned.height() - area();
  // Far from the origin, rounding could hide a real corner; the closed form must stay this exact.
  constexpr double kMostExcess = 1e-8;
  if (excess > std::min(kMostExcess * area(), 4 * perimeter() * bounds_.rounding())) return std::nullopt;
  const Vec2 corner = longest.a + turned.low.x * along + turned.low.y * Vec2{-along.y, along.x};
  return Rectangle{corner, along, turned.width(), turned.height()};
}

Polygon outline(const Box& box) {
  return {{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low}};
}

}  // namespace stipple
