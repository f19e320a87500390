#include "geometry/plane/circle_shares.h"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geometry/plane/circle_shares.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Adds the angle that each circle loses beyond each edge. The radii are sorted into buckets, so that an edge costs
/// an arc cosine only for the circles that cut it: smaller ones lose nothing, and larger ones its whole angle.
void add_lost_angles(const BoundaryView& view, double buckets_per_unit, CircleShares::Scratch& scratch) {
  const std::size_t width = lanes();
  const Vec last_bucket = all(static_cast<double>(scratch.first_in_bucket.size() - 2));
  for (std::size_t i = 0; i < view.size(); i += width) {
    // For a vector of edges, find the angles of their ends and the buckets of their least and greatest distances.
    const Vec offset = hn::Abs(load(view.offset() + i));
    const Vec start = load(view.start() + i);
    const Vec end = load(view.end() + i);
    const Vec near = hn::Max(hn::Max(start, hn::Neg(end)), all(0));
    const Vec far = hn::Max(hn::Neg(start), end);
    std::array<double, kLanes> from{};
    std::array<double, kLanes> to{};
    std::array<int32_t, kLanes> low{};
    std::array<int32_t, kLanes> high{};
    store(hn::Atan(Tag(), start / offset), from.data());
    store(hn::Atan(Tag(), end / offset), to.data());
    store_indices(hn::Min(hn::Sqrt(offset * offset + near * near) * all(buckets_per_unit), last_bucket), low.data());
    store_indices(hn::Min(hn::Sqrt(offset * offset + far * far) * all(buckets_per_unit), last_bucket), high.data());

    for (std::size_t lane = 0; lane < std::min(width, view.size() - i); ++lane) {
      const double signed_offset = view.offset()[i + lane];
      const double side = std::copysign(1.0, signed_offset);
      auto k = static_cast<std::size_t>(scratch.first_in_bucket[low[lane]]);
      const auto stop = static_cast<std::size_t>(scratch.first_in_bucket[high[lane] + 1]);
      if (k < stop) k -= k % width;
      for (; k < stop; k += width) {
        const Vec cut = hn::Acos(Tag(), hn::Min(all(side * signed_offset) * load(&scratch.inverse_radius[k]), all(1)));
        const Vec angle = hn::Max(hn::Min(all(to[lane]), cut) - hn::Max(all(from[lane]), hn::Neg(cut)), all(0));
        store(hn::MulAdd(all(side), angle, load(&scratch.lost[k])), &scratch.lost[k]);
      }
      scratch.lost_from_here[k] += side * (to[lane] - from[lane]);
    }
  }
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(add_lost_angles);

void CircleShares::compute(const BoundaryView& view, std::span<const double> radii, double* shares) {
  const std::size_t count = radii.size();
  if (count == 0) return;
  const double least = smallest_circle(view.window());
  const std::size_t buckets = view.size() <= 2 ? 1 : std::min(count / 2, 8 * view.size()) + 1;
  const double per_unit = static_cast<double>(buckets) / std::max(*std::max_element(radii.begin(), radii.end()), least);

  // Sort the radii roughly, by counting them into buckets.
  Scratch& s = scratch_;
  s.bucket.resize(count);
  s.place.resize(count);
  s.first_in_bucket.assign(buckets + 3, 0);
  s.inverse_radius.assign(padded(count), 0);
  s.lost.assign(padded(count), 0);
  s.lost_from_here.assign(padded(count), 0);
  for (std::size_t i = 0; i < count; ++i) {
    s.bucket[i] = static_cast<std::int32_t>(std::max(radii[i], least) * per_unit);
    ++s.first_in_bucket[s.bucket[i] + 2];
  }
  std::partial_sum(s.first_in_bucket.begin(), s.first_in_bucket.end(), s.first_in_bucket.begin());
  for (std::size_t i = 0; i < count; ++i) {
    s.place[i] = s.first_in_bucket[s.bucket[i] + 1]++;
    s.inverse_radius[s.place[i]] = 1 / std::max(radii[i], least);
  }

  HWY_DYNAMIC_DISPATCH(add_lost_angles)(view, per_unit, s);

  // An edge's whole angle is lost to every circle from some place on, which makes a running sum.
  double passed = 0;
  for (std::size_t k = 0; k < count; ++k) {
    passed += s.lost_from_here[k];
    s.lost[k] += passed;
  }
  for (std::size_t i = 0; i < count; ++i) {
    shares[i] = std::clamp(view.inside() - s.lost[s.place[i]] * (0.5 / kPi), 0.0, 1.0);
  }
}

}  // namespace stipple
#endif
