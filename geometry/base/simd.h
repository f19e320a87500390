#pragma once

#include <cstddef>

namespace stipple {

/// Arrays that SIMD loops run over have this many spare elements at the end. No loop uses wider vectors.
inline constexpr std::size_t kLanes = 8;

constexpr std::size_t padded(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes + kLanes; }

}  // namespace stipple
