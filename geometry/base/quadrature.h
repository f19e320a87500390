#pragma once

#include <array>
#include <cstddef>

namespace stipple {

struct QuadratureNode {
  double place = 0;
  double weight = 0;
};

/// Gauss's rule on [0, 1], in rising order: exact for polynomials below degree 2N. N is 3 or 4.
template <std::size_t N>
const std::array<QuadratureNode, N>& gauss_nodes();

}  // namespace stipple
