#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

namespace stipple {

/// Arrays that SIMD loops run over have this many spare elements at the end. No loop uses wider vectors.
inline constexpr std::size_t kLanes = 8;

constexpr std::size_t padded(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes + kLanes; }

/// Starts on a cache line, so that a vector's load or store does not straddle two.
using AlignedDoubles = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

}  // namespace stipple
