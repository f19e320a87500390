#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

namespace stipple {

/// No SIMD loop uses vectors of more doubles than this.
inline constexpr std::size_t kLanes = 8;

/// Returns the size that an array of `count` values needs so that a whole vector can be loaded or stored at any of
/// them. Where a header calls an array padded, it must be at least this long.
constexpr std::size_t padded(std::size_t count) { return (count + kLanes - 1) / kLanes * kLanes + kLanes; }

/// This vector starts on a cache line, so that a SIMD load or store does not straddle two.
using AlignedDoubles = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

}  // namespace stipple
