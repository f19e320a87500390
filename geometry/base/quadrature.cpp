#include "geometry/base/quadrature.h"

#include <boost/math/quadrature/gauss.hpp>

namespace stipple {

template <std::size_t N>
const std::array<QuadratureNode, N>& gauss_nodes() {
  static const auto kNodes = [] {
    // Boost lists the half of the rule on [−1, 1] that is not negative.
    using Rule = boost::math::quadrature::gauss<double, N>;
    std::array<QuadratureNode, N> nodes;
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      nodes[N / 2 + i] = {(1 + Rule::abscissa()[i]) / 2, Rule::weights()[i] / 2};
      nodes[(N - 1) / 2 - i] = {(1 - Rule::abscissa()[i]) / 2, Rule::weights()[i] / 2};
    }
    return nodes;
  }();
  return kNodes;
}

template const std::array<QuadratureNode, 3>& gauss_nodes();
template const std::array<QuadratureNode, 4>& gauss_nodes();

}  // namespace stipple
