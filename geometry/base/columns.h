#pragma once

// Events are held as columns of equal length, one for each thing that is known of them. A column that nobody asked for
// is empty. These functions filter and reorder the columns together, and leave an empty one empty.

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace stipple {

/// For each event, the record of the input that it came from, counted from 0. This column goes with the events through
/// every filter and sort, so that any other, such as a mark or a field of the input, can be looked up by it.
using Rows = std::vector<std::uint32_t>;

/// The rows 0 to count − 1.
inline Rows all_rows(std::size_t count) {
  Rows rows(count);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// The entries of a column at the given indices, in their order.
template <class Value, class Index>
std::vector<Value> picked(const std::vector<Value>& column, const std::vector<Index>& indices) {
  std::vector<Value> values(column.empty() ? 0 : indices.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = column[indices[i]];
  return values;
}

/// Keeps the entries i for which keep(i) is true, in their order, and returns how many were removed. `keep` may read
/// entry i of any column.
template <class Keep, class First, class... Others>
std::size_t retain(Keep keep, std::vector<First>& first, std::vector<Others>&... others) {
  assert(((others.empty() || others.size() == first.size()) && ...));
  const auto for_each_column = [&](const auto& change) {
    const auto unless_empty = [&](auto& column) {
      if (!column.empty()) change(column);
    };
    unless_empty(first);
    (unless_empty(others), ...);
  };
  const std::size_t count = first.size();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (!keep(i)) continue;
    for_each_column([&](auto& column) { column[kept] = column[i]; });
    ++kept;
  }
  for_each_column([&](auto& column) { column.resize(kept); });
  return count - kept;
}

}  // namespace stipple
