#pragma once

#include <array>
#include <cstddef>

namespace stipple {

/// A quadrature rule is a list of these. It takes an integral of f as the sum of weight·f(place).
struct QuadratureNode {
  double place = 0;
  double weight = 0;
};

/// Returns the nodes of Gauss's rule on [0, 1] in rising order. The rule is exact for polynomials below degree 2N. N
/// must be 3 or 4.
template <std::size_t N>
const std::array<QuadratureNode, N>& gauss_nodes();

}  // namespace stipple
