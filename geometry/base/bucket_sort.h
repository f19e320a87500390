#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <numeric>
#include <vector>

#include "geometry/base/tolerance.h"

namespace stipple {

/// Writes the items to `sorted`, which must be another vector, in the order that `before` defines. Every `key` must be
/// finite, and `before` must put a lower key first.
///
/// The items are dealt into as many buckets as there are items, evenly spaced by key, which leaves only each bucket to
/// sort. That takes linear time for keys that are spread out, and O(n log n) for tightly clustered ones.
template <class T, class Key, class Before>
void bucket_sort(const std::vector<T>& items, std::vector<T>& sorted, Key key, Before before) {
  assert(&items != &sorted);
  constexpr std::uint32_t kFew = 24;
  sorted.resize(items.size());
  if (items.empty()) return;

  // Spread the buckets over the range of the keys.
  double low = key(items[0]);
  double high = low;
  for (const T& item : items) {
    low = std::min(low, key(item));
    high = std::max(high, key(item));
  }
  const double scale = static_cast<double>(items.size()) / std::max(high - low, kTiny);
  const auto bucket = [&](const T& item) { return static_cast<std::uint32_t>((key(item) - low) * scale); };

  // Count the items of each bucket, and deal them out.
  std::vector<std::uint32_t> ends(items.size() + 2);
  for (const T& item : items) ++ends[bucket(item) + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  for (const T& item : items) sorted[ends[bucket(item)]++] = item;

  // Sort the large buckets one by one.
  std::uint32_t begin = 0;
  for (const std::uint32_t end : ends) {
    if (end - begin > kFew) std::sort(sorted.data() + begin, sorted.data() + end, before);
    begin = end;
  }

  // One insertion sort serves all the small buckets.
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const T item = sorted[i];
    std::size_t place = i;
    for (; place > 0 && before(item, sorted[place - 1]); --place) sorted[place] = sorted[place - 1];
    sorted[place] = item;
  }
}

}  // namespace stipple
