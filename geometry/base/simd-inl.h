// Shorthand for Highway's vectors of doubles. Include it after <hwy/foreach_target.h>: it is read once per target.
#if defined(STIPPLE_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_SIMD_INL_H
#undef STIPPLE_SIMD_INL_H
#else
#define STIPPLE_SIMD_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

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
/// Stores whole numbers as indices.
HWY_INLINE void store_indices(Vec value, int32_t* to) { hn::StoreU(hn::DemoteTo(IndexTag(), value), IndexTag(), to); }

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
