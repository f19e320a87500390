#include "core/estimators/surface/gaussian_nodes.h"

#include <cassert>

#include "core/estimators/kernel/distance_bins.h"

namespace stipple {
namespace {

/// This holds the nodes along one axis that are in reach of a coordinate, and the Gaussian's value at each.
struct Taps {
  std::size_t first = 0;
  std::vector<double> values;

  Taps(const Smoother& smoother, double from_first_node, double spacing, std::size_t nodes) {
    const auto bound = [&](double offset) {
      return static_cast<std::size_t>(std::clamp(std::ceil(offset / spacing), 0.0, static_cast<double>(nodes)));
    };
    first = bound(from_first_node - smoother.reach());
    for (std::size_t i = first; i < bound(from_first_node + smoother.reach()); ++i) {
      values.push_back(smoother.density(static_cast<double>(i) * spacing - from_first_node));
    }
  }
};

}  // namespace

GaussianNodes::GaussianNodes(const PointStrips& points, double sd, const Box& box, Vec2 anchor)
    : smoother_{Kernel::Gaussian, sd}, nodes_(box, anchor, sd / 3, 0) {
  points.visit(box, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (box.contains(points.point(i))) nodes_.spread(points.point(i), points.weight(i));
    }
  });
}

void GaussianNodes::sum(const Grid& grid, std::span<double> out) const {
  assert(grid.rows > 0 && out.size() == grid.size());
  const Vec2 origin = nodes_.node(0, 0);
  std::vector<Taps> down;
  for (std::size_t row = 0; row < grid.rows; ++row) {
    down.emplace_back(smoother_, grid.y(row) - origin.y, nodes_.spacing(), nodes_.rows());
  }

  // For each column of cells, sum along x in each row of nodes in reach, and then sum those along y.
  const std::size_t lowest = down.back().first;
  const std::size_t count = down.front().first + down.front().values.size() - lowest;
  std::vector<double> line(count + 1);
  for (std::size_t column = 0; column < grid.columns; ++column) {
    const Taps across(smoother_, grid.x(column) - origin.x, nodes_.spacing(), nodes_.columns());
    for (std::size_t j = 0; j < count; ++j) {
      line[j] = dot_product(nodes_.row(lowest + j) + across.first, across.values.data(), across.values.size());
    }
    for (std::size_t row = 0; row < grid.rows; ++row) {
      const Taps& taps = down[row];
      const double total = dot_product(&line[taps.first - lowest], taps.values.data(), taps.values.size());
      out[row * grid.columns + column] = std::max(0.0, total);
    }
  }
}

GaussianNodes::Nodes GaussianNodes::smoothed() const {
  const double spacing = nodes_.spacing();
  const Grid grid{nodes_.node(0, nodes_.rows() - 1) + Vec2{-spacing / 2, spacing / 2},
                  {spacing, spacing},
                  nodes_.columns(),
                  nodes_.rows()};
  std::vector<double> values(grid.size());
  sum(grid, values);
  Nodes result = nodes_;
  for (std::size_t row = 0; row < grid.rows; ++row) {
    std::copy_n(&values[row * grid.columns], grid.columns, result.row(grid.rows - 1 - row));
  }
  return result;
}

}  // namespace stipple
