#pragma once

#include <cstddef>
#include <vector>

#include "geometry/base/interpolation.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// Values at the multiples of a spacing from an anchor, around a box. Grids with one anchor and spacing share their
/// nodes, whatever their boxes. Order is the number of nodes along each axis that one place draws on.
template <std::size_t Order>
class NodeGrid {
 public:
  /// The nodes that a coordinate draws on, and their weights.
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

  /// The transpose of at(): shares a weight among the nodes, so that any smooth function summed over them is kept.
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
