#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace stipple {

/// Arrays that SIMD loops run over have this many spare elements at the end. No loop uses wider vectors.
inline constexpr std::size_t kLanes = 8;

constexpr std::size_t padded(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes + kLanes; }

/// Allocates on cache lines, so that a vector's load or store does not straddle two.
template <class T>
struct CacheAligned {
  using value_type = T;
  static constexpr std::align_val_t kLine{64};

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kLine)); }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, kLine); }
  bool operator==(const CacheAligned&) const = default;
};

using AlignedDoubles = std::vector<double, CacheAligned<double>>;

}  // namespace stipple
