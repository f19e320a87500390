#include "core/estimators/pairs/pair_batch.h"

#include <cassert>

#include "geometry/plane/set_covariance.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/pairs/pair_batch.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

template <bool Shifts, bool Weights>
HWY_INLINE void collect_columns(PairBatch& batch, Vec2 anchor, double weight, const PointStrips& points,
                                std::size_t begin, std::size_t end, double above2, double most2) {
  const double* x = points.x();
  const double* y = points.y();
  const double* w = points.weighted() ? points.w() : nullptr;
  double* out_d = batch.d.data();
  double* out_dx = batch.dx.data();
  double* out_dy = batch.dy.data();
  double* out_w = batch.w.data();
  std::size_t size = batch.size;

  const auto take = [&](std::size_t j, Mask wanted) HWY_ATTR {
    const Vec dx = load(x + j) - all(anchor.x);
    const Vec dy = load(y + j) - all(anchor.y);
    const Vec d2 = hn::MulAdd(dx, dx, dy * dy);
    const Mask keep = hn::And(wanted, hn::And(d2 <= all(most2), d2 > all(above2)));
    // Compressing in the register and storing it whole is far quicker than a compressing store on AMD processors.
    // The divider has nothing else to do here, so roots cost less than they would later, though some are not kept.
    store(compress(hn::Sqrt(d2), keep), out_d + size);
    if constexpr (Shifts) {
      store(compress(dx, keep), out_dx + size);
      store(compress(dy, keep), out_dy + size);
    }
    if constexpr (Weights) store(all(weight) * (w != nullptr ? compress(load(w + j), keep) : all(1)), out_w + size);
    size += hn::CountTrue(Tag(), keep);
  };

  // Only the last vector needs a mask.
  std::size_t j = begin;
  const Mask every = hn::FirstN(Tag(), lanes());
  for (; j + lanes() < end; j += lanes()) take(j, every);
  take(j, hn::FirstN(Tag(), end - j));
  batch.size = size;
}

void collect_pairs(PairBatch& batch, Vec2 anchor, double weight, const PointStrips& points, std::size_t begin,
                   std::size_t end, double above2, double most2) {
  if (!batch.with_weights && !batch.with_shifts) {
    collect_columns<false, false>(batch, anchor, weight, points, begin, end, above2, most2);
  } else if (!batch.with_weights) {
    collect_columns<true, false>(batch, anchor, weight, points, begin, end, above2, most2);
  } else if (!batch.with_shifts) {
    collect_columns<false, true>(batch, anchor, weight, points, begin, end, above2, most2);
  } else {
    collect_columns<true, true>(batch, anchor, weight, points, begin, end, above2, most2);
  }
}

std::size_t weigh_pairs(PairBatch& batch, const double* shares, double scale, double offset) {
  std::size_t capped = 0;
  double* w = batch.w.data();
  const std::size_t size = batch.size;
  for (std::size_t i = 0; i < size; i += lanes()) {
    const Vec share = hn::IfThenElse(hn::FirstN(Tag(), size - i), load(shares + i), all(1));
    capped += hn::CountTrue(Tag(), share < all(kLeastShare));
    const Vec edge = all(scale) / hn::Max(share, all(kLeastShare)) + all(offset);
    store(batch.with_weights ? edge * load(w + i) : edge, w + i);
  }
  return capped;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(collect_pairs);
HWY_EXPORT(weigh_pairs);

PairBatch::PairBatch(bool shifts, bool weights)
    : with_shifts(shifts),
      with_weights(weights),
      d(padded(kCapacity)),
      dx(shifts ? d.size() : 0),
      dy(dx.size()),
      w(d.size()) {}

void PairBatch::collect(Vec2 anchor, double weight, const PointStrips& points, std::size_t begin, std::size_t end,
                        double above2, double most2) {
  assert(begin <= end && end <= points.size() && size + (end - begin) <= kCapacity);
  HWY_DYNAMIC_DISPATCH(collect_pairs)(*this, anchor, weight, points, begin, end, above2, most2);
}

std::size_t PairBatch::weigh(const double* shares, double scale, double offset) {
  return HWY_DYNAMIC_DISPATCH(weigh_pairs)(*this, shares, scale, offset);
}

}  // namespace stipple
#endif
