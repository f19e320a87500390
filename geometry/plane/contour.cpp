#include "geometry/plane/contour.h"

#include <array>
#include <cassert>

namespace stipple {

std::vector<std::vector<std::size_t>> patches_above(const Grid& grid, const std::vector<double>& values, double level) {
  assert(values.size() == grid.size());
  std::vector<std::vector<std::size_t>> patches;
  std::vector<bool> taken(values.size());
  const auto take = [&](std::size_t cell) {
    if (taken[cell] || !exceeds(values[cell], level)) return false;
    taken[cell] = true;
    return true;
  };
  for (std::size_t first = 0; first < values.size(); ++first) {
    if (!take(first)) continue;
    std::vector<std::size_t>& patch = patches.emplace_back(1, first);
    for (std::size_t next = 0; next < patch.size(); ++next) {
      for (std::size_t k = 0; k < 9; ++k) {
        if (const std::size_t cell = patch[next] + (k / 3 - 1) * grid.columns + k % 3 - 1; take(cell))
          patch.push_back(cell);
      }
    }
  }
  return patches;
}

Region outline_of(const std::vector<std::size_t>& patch, const Grid& grid, const std::vector<double>& values,
                  double level) {
  assert(values.size() == grid.size());

  // A square has four centres as its corners, and is known by the north-western one.
  std::vector<std::size_t> squares;
  for (const std::size_t cell : patch)
    squares.insert(squares.end(), {cell, cell - 1, cell - grid.columns, cell - grid.columns - 1});
  std::sort(squares.begin(), squares.end());
  squares.erase(std::unique(squares.begin(), squares.end()), squares.end());

  const auto above = [&](std::size_t cell) { return exceeds(values[cell], level); };
  const auto crossing = [&](std::size_t in, std::size_t out) {
    if (std::isnan(values[out])) return grid.centre(out);
    return Segment{grid.centre(in), grid.centre(out)}.at(
        std::clamp((values[in] - level) / (values[in] - values[out]), 0.5, 0.999));
  };
  const auto is_full = [&](std::size_t s) {
    return above(s) && above(s + 1) && above(s + grid.columns) && above(s + grid.columns + 1);
  };

  // Each square gives the polygon of its corners above the level and the crossings on its sides, as in marching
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
      if (above(from)) ring.push_back(grid.centre(from));
      if (above(from) != above(to)) ring.push_back(above(from) ? crossing(from, to) : crossing(to, from));
    }
    ring.push_back(ring.front());
    parts.push_back({std::move(ring)});
  }
  return dissolve(parts);
}

}  // namespace stipple
