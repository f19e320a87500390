#include "geometry/plane/contour.h"

#include <array>
#include <cassert>

namespace stipple {

Region outline_of(const std::vector<std::size_t>& patch, const Grid& grid, const std::vector<bool>& is_ground) {
  assert(is_ground.size() == grid.size() && std::is_sorted(patch.begin(), patch.end()));

  // A square has four centres as its corners, and is known by the north-western one.
  std::vector<std::size_t> squares;
  for (const std::size_t cell : patch)
    squares.insert(squares.end(), {cell, cell - 1, cell - grid.columns, cell - grid.columns - 1});
  std::sort(squares.begin(), squares.end());
  squares.erase(std::unique(squares.begin(), squares.end()), squares.end());

  const auto has = [&](std::size_t cell) { return std::binary_search(patch.begin(), patch.end(), cell); };
  const auto crossing = [&](std::size_t in, std::size_t out) {
    return is_ground[out] ? 0.5 * (grid.centre(in) + grid.centre(out)) : grid.centre(out);
  };
  const auto is_full = [&](std::size_t s) {
    return has(s) && has(s + 1) && has(s + grid.columns) && has(s + grid.columns + 1);
  };

  // Each square gives the polygon of its corners in the patch and the crossings on its sides, as in marching
  // squares.
  std::vector<Polygon> parts;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    // Full squares in a row make one part.
    const std::size_t west = squares[i];
    while (is_full(squares[i]) && is_full(squares[i] + 1)) ++i;
    const std::array corners{west, west + grid.columns, squares[i] + grid.columns + 1, squares[i] + 1};
    Path ring;
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const std::size_t from = corners[k];
      const std::size_t to = corners[(k + 1) % corners.size()];
      if (has(from)) ring.push_back(grid.centre(from));
      if (has(from) != has(to)) ring.push_back(has(from) ? crossing(from, to) : crossing(to, from));
    }
    ring.push_back(ring.front());
    parts.push_back({std::move(ring)});
  }
  return dissolve(parts);
}

}  // namespace stipple
