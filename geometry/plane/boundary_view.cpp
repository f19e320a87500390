#include "geometry/plane/boundary_view.h"

#include "geometry/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geometry/plane/boundary_view.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Appends the edges in [begin, end) that come within reach of p, and lowers `nearest2`. An edge in line with p
/// makes a flat triangle and is left out.
std::size_t append_edges(const Window::EdgeColumns& edges, std::size_t begin, std::size_t end, Vec2 p, double reach,
                         double flat, double* offsets, double* starts, double* ends, double& nearest2) {
  std::size_t size = 0;
  Vec nearest = all(nearest2);
  for (std::size_t i = begin; i < end; i += lanes()) {
    const Vec x = load(&edges.x[i]) - all(p.x);
    const Vec y = load(&edges.y[i]) - all(p.y);
    const Vec ux = load(&edges.ux[i]);
    const Vec uy = load(&edges.uy[i]);
    const Vec offset = x * uy - y * ux;
    const Vec from = x * ux + y * uy;
    const Vec to = from + load(&edges.length[i]);
    const Vec along = hn::Max(hn::Max(from, hn::Neg(to)), all(0));
    const Vec distance2 = offset * offset + along * along;
    const Mask near = hn::And(hn::FirstN(Tag(), end - i), distance2 < all(reach * reach));
    nearest = hn::IfThenElse(near, hn::Min(nearest, distance2), nearest);
    const Mask keep = hn::And(near, hn::Abs(offset) > all(flat));
    store(compress(offset, keep), offsets + size);
    store(compress(from, keep), starts + size);
    store(compress(to, keep), ends + size);
    size += hn::CountTrue(Tag(), keep);
  }
  nearest2 = hn::GetLane(hn::MinOfLanes(Tag(), nearest));
  return size;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(append_edges);

void BoundaryView::gather(Vec2 p, double reach) {
  // An edge whose line passes within some dozens of roundings of the point has no side that can be trusted.
  constexpr double kInLine = 1e-14;
  const double flat = kInLine * window_.bounds().longer_side();
  double nearest2 = kInfinity;
  size_ = 0;
  const auto make_room = [&](std::size_t more) {
    if (offset_.size() >= padded(size_ + more)) return;
    for (auto* column : {&offset_, &start_, &end_}) column->resize(2 * padded(size_ + more));
  };
  window_.index().visit_ranges(Box{p, p}.grown(reach), [&](std::size_t begin, std::size_t end) {
    make_room(end - begin);
    size_ += HWY_DYNAMIC_DISPATCH(append_edges)(window_.edge_columns(), begin, end, p, reach, flat, &offset_[size_],
                                                &start_[size_], &end_[size_], nearest2);
  });
  clearance_ = std::sqrt(nearest2);
  if (size_ == 0) return;
  std::fill_n(&offset_[size_], kLanes, 1.0);  // Padding is edges of no length.
  std::fill_n(&start_[size_], kLanes, 0.0);
  std::fill_n(&end_[size_], kLanes, 0.0);
}

void BoundaryView::centre_on(Vec2 p, double reach) {
  // Farther from the boundary than this share of the window, the test of inside cannot be wrong.
  constexpr double kClear = 1e-7;
  gather(p, reach);
  if (clearance_ > kClear * window_.bounds().longer_side()) {
    inside_ = window_.encloses(p) ? 1 : 0;
    return;
  }
  // This near the boundary, only the angles of the very same triangles are sure to agree with them.
  gather(p, kInfinity);
  double angle = 0;
  for (std::size_t i = 0; i < size_; ++i) angle += std::atan(end_[i] / offset_[i]) - std::atan(start_[i] / offset_[i]);
  inside_ = angle / (2 * kPi);
  gather(p, reach);
}

}  // namespace stipple
#endif
