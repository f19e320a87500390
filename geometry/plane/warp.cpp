#include "geometry/plane/warp.h"

#include "geometry/base/interpolation.h"

namespace stipple {

Warp::Warp(const Box& box, const std::function<void(std::span<Vec2>)>& transform) : box_(box) {
  assert(box.width() > 0 && box.height() > 0);
  const auto share = [](std::size_t k) { return static_cast<double>(k) / (kSide - 1); };
  for (std::size_t i = 0; i < nodes_.size(); ++i)
    nodes_[i] = box.low + Vec2{share(i % kSide) * box.width(), share(i / kSide) * box.height()};
  transform(nodes_);
}

Vec2 Warp::operator()(Vec2 p) const {
  const auto stencil = [](double share) {
    const double u = share * (kSide - 1);
    const double first = std::clamp(std::floor(u) - 1, 0.0, kSide - 4.0);
    return std::pair(static_cast<std::size_t>(first), lagrange_weights<4>(u - first));
  };
  const auto [column, across] = stencil((p.x - box_.low.x) / box_.width());
  const auto [row, up] = stencil((p.y - box_.low.y) / box_.height());

  // Offsets from a node keep the digits that large coordinates would lose.
  const Vec2* corner = &nodes_[row * kSide + column];
  Vec2 offset;
  for (std::size_t j = 0; j < 4; ++j) {
    for (std::size_t i = 0; i < 4; ++i) offset = offset + up[j] * across[i] * (corner[j * kSide + i] - *corner);
  }
  return *corner + offset;
}

}  // namespace stipple
