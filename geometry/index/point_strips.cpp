#include "geometry/index/point_strips.h"

#include <array>
#include <cassert>
#include <numeric>
#include <tuple>

#include "geometry/base/bucket_sort.h"
#include "geometry/base/parallel.h"
#include "geometry/base/simd.h"

namespace stipple {
namespace {

struct Item {
  Vec2 p;
  double w = 0;
};

double even_height(const Pattern& pattern) {
  const double height = Box::around(pattern.points).height() / std::sqrt(static_cast<double>(pattern.size()));
  return height > 0 ? height : 1;
}

}  // namespace

PointStrips::PointStrips(const Pattern& pattern)
    : PointStrips(pattern, Box::around(pattern.points).low.y, even_height(pattern)) {}

PointStrips::PointStrips(const Pattern& pattern, double base, double height)
    : size_(pattern.size()), base_(base), height_(height), x_(padded(size_)), y_(padded(size_)) {
  assert(height > 0);
  if (!pattern.weights.empty()) w_.resize(padded(size_));
  starts_ = {0};
  if (size_ == 0) return;

  // Count by key where the keys are few enough to list, and by their rank where clusters lie far apart.
  const Box& box = bounds_ = Box::around(pattern.points);
  const std::int64_t first = key_of(box.low.y);
  const bool dense = key_of(box.high.y) - first <= static_cast<std::int64_t>(size_);
  if (dense) {
    keys_.resize(static_cast<std::size_t>(key_of(box.high.y) - first) + 1);
    std::iota(keys_.begin(), keys_.end(), first);
  } else {
    for (const Vec2 p : pattern.points) keys_.push_back(key_of(p.y));
    std::sort(keys_.begin(), keys_.end());
    keys_.erase(std::unique(keys_.begin(), keys_.end()), keys_.end());
  }
  std::vector<std::uint32_t> strips(size_);
  parallel_ranges(size_, 1 << 15, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::int64_t key = key_of(pattern.points[i].y);
      strips[i] = static_cast<std::uint32_t>(dense ? static_cast<std::size_t>(key - first) : strip_from(key));
    }
  });
  starts_.assign(keys_.size() + 2, 0);
  for (const std::uint32_t strip : strips) ++starts_[strip + 2];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  const auto put = [&](std::size_t place, const Item& item) {
    x_[place] = item.p.x;
    y_[place] = item.p.y;
    if (weighted()) w_[place] = item.w;
  };
  for (std::size_t i = 0; i < size_; ++i) put(starts_[strips[i] + 1]++, {pattern.points[i], pattern.weight(i)});

  parallel_ranges(keys_.size(), 1 + keys_.size() * 8192 / size_, [&](std::size_t begin, std::size_t end) {
    std::vector<Item> items;
    std::vector<Item> sorted;
    for (std::size_t s = begin; s < end; ++s) {
      if (starts_[s + 1] - starts_[s] < 2) continue;
      items.clear();
      for (std::size_t i = starts_[s]; i < starts_[s + 1]; ++i) items.push_back({point(i), weight(i)});
      bucket_sort(
          items, sorted, [](const Item& item) { return item.p.x; },
          [](const Item& a, const Item& b) { return a.p < b.p || (a.p == b.p && a.w < b.w); });
      for (std::size_t i = 0; i < sorted.size(); ++i) put(starts_[s] + i, sorted[i]);
    }
  });

  // Few patterns have rows, so they are put in the same order afterwards rather than slow the sort above for all.
  const auto rank = [&](std::size_t i) {
    return std::tuple(strips[i], pattern.points[i].x, pattern.points[i].y, pattern.weight(i), pattern.rows[i]);
  };
  Rows order = all_rows(pattern.rows.size());
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
  rows_ = picked(pattern.rows, order);
}

// Outwards from p along each strip, and from strip to strip, until nothing nearer can come.
double PointStrips::nearest(Vec2 p, double limit, std::size_t skipped) const {
  double best = square(widened(limit));
  bool found = false;
  const auto search = [&](std::size_t strip, double gap) {
    const std::size_t begin = starts_[strip];
    const std::size_t end = starts_[strip + 1];
    const bool starts_here = skipped >= begin && skipped < end && x_[skipped] == p.x;
    std::size_t middle = starts_here ? skipped : begin;
    for (std::size_t left = starts_here ? 1 : end - begin; left > 1; left -= left / 2)
      middle += x_[middle + left / 2] < p.x ? left / 2 : 0;
    const auto consider = [&](std::size_t i) {
      const double across = square(x_[i] - p.x);
      const double distance = across + square(y_[i] - p.y);
      const bool better = distance <= best && i != skipped;
      found = found || better;
      best = better ? distance : best;
      return across + gap < best;
    };
    for (std::size_t i = middle + 1; i < end && consider(i);) ++i;
    for (std::size_t i = std::min(middle + 1, end); i > begin && consider(i - 1);) --i;
  };
  if (size_ == 0) return kInfinity;
  const std::int64_t key = key_of(p.y);
  const bool dense = keys_.back() - keys_.front() + 1 == std::ssize(keys_);
  const std::size_t own = dense
                              ? static_cast<std::size_t>(std::clamp<std::int64_t>(key - keys_[0], 0, std::ssize(keys_)))
                              : strip_from(key);
  const double slack = bounds_.rounding();
  const auto gap_to = [&](std::size_t strip) {
    const double low = base_ + static_cast<double>(keys_[strip]) * height_;
    return square(std::max({0.0, low - p.y - slack, p.y - low - height_ - slack}));
  };
  for (std::size_t up = own, down = own;;) {
    const double above = up < keys_.size() ? gap_to(up) : kInfinity;
    const double below = down > 0 ? gap_to(down - 1) : kInfinity;
    if (!(std::min(above, below) < best)) return found ? std::sqrt(best) : kInfinity;
    search(above <= below ? up++ : --down, std::min(above, below));
  }
}

Pattern PointStrips::pattern() const {
  Pattern out{std::vector<Vec2>(size_), {w_.data(), w_.data() + (weighted() ? size_ : 0)}, rows_};
  for (std::size_t i = 0; i < size_; ++i) out.points[i] = point(i);
  return out;
}

void PointStrips::set_weights(std::vector<double> weights) {
  assert(weights.size() == size_);
  w_ = std::move(weights);
  w_.resize(padded(size_));
}

template <class F>
void PointStrips::number_positions(F f) const {
  const double rounding = bounds_.rounding();
  // A near copy is not always next in order: other points with nearly the same x may come between.
  std::array<Vec2, 16> recent;
  std::size_t count = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    std::size_t position = count;
    for (std::size_t back = 1; back <= std::min(count, recent.size()) && position == count; ++back) {
      const Vec2 offset = point(i) - recent[(count - back) % recent.size()];
      if (std::abs(offset.x) > rounding) break;
      if (std::abs(offset.y) <= rounding) position = count - back;
    }
    if (position == count) recent[count++ % recent.size()] = point(i);
    f(i, position);
  }
}

std::size_t PointStrips::repeats() const {
  std::size_t positions = 0;
  number_positions([&](std::size_t, std::size_t position) { positions = std::max(positions, position + 1); });
  return size_ - positions;
}

PointStrips PointStrips::merged() const {
  std::vector<std::size_t> firsts;
  std::vector<double> sums;
  number_positions([&](std::size_t i, std::size_t position) {
    if (position == firsts.size()) {
      firsts.push_back(i);
      sums.push_back(0);
    }
    sums[position] += weight(i);
  });

  // Leaving points out keeps the rest in order, so nothing is sorted again.
  PointStrips out = *this;
  out.size_ = 0;
  out.rows_.clear();
  out.w_.assign(x_.size(), 0);
  std::size_t position = 0;
  for (std::size_t strip = 0; strip < keys_.size(); ++strip) {
    for (; position < firsts.size() && firsts[position] < starts_[strip + 1]; ++position) {
      if (sums[position] == 0) continue;
      out.x_[out.size_] = x_[firsts[position]];
      out.y_[out.size_] = y_[firsts[position]];
      out.w_[out.size_++] = sums[position];
    }
    out.starts_[strip + 1] = out.size_;
  }
  if (std::all_of(out.w(), out.w() + out.size_, [](double w) { return w == 1; })) out.w_ = std::vector<double>();
  return out;
}

void NeighbourSweep::restart(std::int64_t key, double x) {
  key_ = key;
  runs_.clear();
  const double reach = widened(reach_) + rounding_at(std::abs(x) + std::abs(points_.base_));
  const auto strips = static_cast<std::int64_t>(std::ceil(reach / points_.height_));
  const auto& keys = points_.keys_;
  for (std::size_t s = points_.strip_from(upward_ ? key : key - strips); s < keys.size() && keys[s] <= key + strips;
       ++s) {
    const double gap = static_cast<double>(std::max<std::int64_t>(std::abs(keys[s] - key) - 1, 0)) * points_.height_;
    const double half_width = std::sqrt(std::max(0.0, reach * reach - gap * gap));
    const double* xs = points_.x();
    const std::size_t strip_end = points_.starts_[s + 1];
    const auto begin =
        static_cast<std::size_t>(std::lower_bound(xs + points_.starts_[s], xs + strip_end, x - half_width) - xs);
    runs_.push_back({begin, begin, strip_end, half_width});
  }
}

double strip_height(double reach, double intensity) {
  // Thinner strips hug the circle more closely, but make more and shorter runs.
  const double strips = std::clamp(std::round(reach * std::sqrt(intensity) / 6), 1.0, 16.0);
  // With a little to spare, the widened reach of a search does not spill into one more strip.
  return reach * (1 + 1000 * kMargin) / strips;
}

}  // namespace stipple
