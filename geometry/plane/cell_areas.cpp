#include "geometry/plane/cell_areas.h"

namespace stipple {

std::vector<double> cell_areas(const Window& window, const Grid& grid) {
  const auto in_cells = [&](Vec2 p) {
    return Vec2{(p.x - grid.corner.x) / grid.cell.x, (grid.corner.y - p.y) / grid.cell.y};
  };
  std::vector<double> areas(grid.size());
  std::vector<double> cuts;
  for (const Segment& given : window.index().segments()) {
    const Segment edge{in_cells(given.a), in_cells(given.b)};
    cuts = {0, 1};
    for (const auto axis : {&Vec2::x, &Vec2::y}) {
      const auto [from, to] = std::minmax(edge.a.*axis, edge.b.*axis);
      for (auto line = static_cast<int>(std::floor(from)) + 1; line < to; ++line)
        cuts.push_back((line - edge.a.*axis) / (edge.b.*axis - edge.a.*axis));
    }
    std::sort(cuts.begin(), cuts.end());

    // The inside is on the left, so an edge that runs south has it to the east.
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      const Vec2 middle = edge.at((cuts[k - 1] + cuts[k]) / 2);
      const std::size_t cell = grid.index_at(middle);
      const double band = (cuts[k] - cuts[k - 1]) * (edge.b.y - edge.a.y) * grid.cell.x * grid.cell.y;
      const double west = middle.x - static_cast<double>(cell % grid.columns);
      areas[cell] += band * (1 - west);
      if ((cell + 1) % grid.columns > 0) areas[cell + 1] += band * west;
    }
  }
  for (std::size_t cell = 0; cell < areas.size(); ++cell) areas[cell] += cell % grid.columns > 0 ? areas[cell - 1] : 0;
  return areas;
}

}  // namespace stipple
