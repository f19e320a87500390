#pragma once

#include <cstddef>
#include <functional>
#include <span>

namespace stipple {

/// Runs `work` with at most `threads` threads for the loops inside it; 0 means all cores.
void with_threads(int threads, const std::function<void()>& work);
/// Returns how many threads a loop may use here.
int thread_count();

/// Calls body(i) for each i below `count`, in any order. The first exception ends the loop and is rethrown.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// Does the same in a scattered order, so that the first calls show how long all will take, even if their cost goes in
/// runs.
void parallel_scattered(std::size_t count, const std::function<void(std::size_t)>& body);

/// Calls body(begin, end), in any order, for consecutive ranges of `grain` items, of which the last may be shorter. The
/// grain must be positive. The ranges do not depend on the number of threads, so sums that are kept per range and added
/// in order do not either.
void parallel_ranges(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body);

void parallel_sort(std::span<double> values);

}  // namespace stipple
