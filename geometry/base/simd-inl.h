// This is shorthand for Highway's vectors of doubles. It is read once per target, so it must be included after
// <hwy/foreach_target.h>.
#if defined(STIPPLE_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_SIMD_INL_H
#undef STIPPLE_SIMD_INL_H
#else
#define STIPPLE_SIMD_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <array>

#include "geometry/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kLanes>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
using IndexTag = hn::Rebind<int32_t, Tag>;

HWY_INLINE std::size_t lanes() { return hn::Lanes(Tag()); }
HWY_INLINE Vec all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, Tag(), to); }
HWY_INLINE double sum(Vec value) { return hn::GetLane(hn::SumOfLanes(Tag(), value)); }
HWY_INLINE Vec clamp(Vec value, Vec low, Vec high) { return hn::Min(hn::Max(value, low), high); }
/// Moves the chosen lanes to the front. Highway 1.0's own Compress() keeps its lookup table in a local array, which
/// GCC copies to the stack at every call; that alone made the pair loop four times slower.
HWY_INLINE Vec compress(Vec value, Mask keep) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return Vec{_mm512_maskz_compress_pd(keep.raw, value.raw)};
#elif HWY_TARGET == HWY_AVX2
  alignas(32) static constexpr auto kOrders = [] {
    std::array<std::array<int32_t, 8>, 16> orders{};
    for (std::size_t bits = 0; bits < orders.size(); ++bits) {
      for (int32_t half = 0, size = 0; half < 8; ++half) {
        if ((bits >> (half / 2) & 1) != 0) orders[bits][size++] = half;
      }
    }
    return orders;
  }();
  const hn::Repartition<int32_t, Tag> halves;
  const auto order = hn::SetTableIndices(halves, kOrders[_mm256_movemask_pd(keep.raw)].data());
  return hn::BitCast(Tag(), hn::TableLookupLanes(hn::BitCast(halves, value), order));
#else
  return hn::Compress(value, keep);
#endif
}
/// Stores whole numbers as indices.
HWY_INLINE void store_indices(Vec value, int32_t* to) { hn::StoreU(hn::DemoteTo(IndexTag(), value), IndexTag(), to); }

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
