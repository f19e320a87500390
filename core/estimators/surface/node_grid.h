#pragma once

#include <cstddef>
#include <vector>

#include "geometry/base/interpolation.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// Holds values on a square grid of nodes that covers a box with a margin, and interpolates between them with
/// polynomials through `Order` nodes along each axis. The nodes lie at multiples of the spacing from an anchor, so
/// grids with one anchor and spacing share their nodes, whatever their boxes. Rows run from south to north.
template <std::size_t Order>
class NodeGrid {
 public:
  /// A stencil is the run of nodes along one axis that a coordinate draws on, with their weights.
  struct Stencil {
    std::size_t first;
    std::array<double, Order> weights;
  };

  NodeGrid(const Box& box, Vec2 anchor, double spacing, double fill)
      : spacing_(spacing),
        first_{anchor.x + (std::floor((box.low.x - anchor.x) / spacing) - kHalf) * spacing,
               anchor.y + (std::floor((box.low.y - anchor.y) / spacing) - kHalf) * spacing},
        columns_(static_cast<std::size_t>(box.width() / spacing) + Order + 3),
        rows_(static_cast<std::size_t>(box.height() / spacing) + Order + 3),
        values_(columns_ * rows_, fill) {}

  /// Returns about how many nodes a box would need, without making them.
  static double nodes_for(const Box& box, double spacing) {
    return (box.width() / spacing + Order + 3) * (box.height() / spacing + Order + 3);
  }

  std::size_t columns() const { return columns_; }
  std::size_t rows() const { return rows_; }
  double spacing() const { return spacing_; }
  Vec2 node(std::size_t column, std::size_t row) const {
    return first_ + spacing_ * Vec2{static_cast<double>(column), static_cast<double>(row)};
  }
  double* row(std::size_t index) { return &values_[index * columns_]; }
  const double* row(std::size_t index) const { return &values_[index * columns_]; }

  /// The coordinate must lie in the box.
  Stencil along_x(double x) const { return stencil((x - first_.x) / spacing_); }
  Stencil along_y(double y) const { return stencil((y - first_.y) / spacing_); }

  double at(const Stencil& x, const Stencil& y) const {
    std::array<double, Order> mixed{};
    for (std::size_t j = 0; j < Order; ++j) {
      for (std::size_t i = 0; i < Order; ++i) mixed[i] += y.weights[j] * row(y.first + j)[x.first + i];
    }
    double total = 0;
    for (std::size_t i = 0; i < Order; ++i) total += x.weights[i] * mixed[i];
    return total;
  }
  double at(Vec2 p) const { return at(along_x(p.x), along_y(p.y)); }

  /// Shares a weight among the nodes about p, so that a smooth function summed over the nodes gives nearly the weight
  /// times its value at p. This is the transpose of at().
  void spread(Vec2 p, double weight) {
    const Stencil x = along_x(p.x);
    const Stencil y = along_y(p.y);
    for (std::size_t j = 0; j < Order; ++j) {
      double* nodes = row(y.first + j) + x.first;
      for (std::size_t i = 0; i < Order; ++i) nodes[i] += weight * y.weights[j] * x.weights[i];
    }
  }

 private:
  static constexpr double kHalf = Order / 2.0;
  static Stencil stencil(double position) {
    const auto first = static_cast<std::size_t>(position - (kHalf - 1));
    return {first, lagrange_weights<Order>(position - static_cast<double>(first))};
  }

  double spacing_;
  Vec2 first_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<double> values_;
};

}  // namespace stipple
