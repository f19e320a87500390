#include "core/estimators/line/line_pairs.h"

#include <algorithm>

#include "geometry/base/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/line/line_pairs.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// A vector of consecutive events moves along the line with a cursor t ahead of it. What the cursor has passed is
/// within t of them all, and comes from the running sums. The next events are compared with the vector, twice as many
/// as it is likely to pass, since those beyond add nothing and a loop of fixed length is not mispredicted.
template <bool Ramp, bool Weighted>
double sum_ahead(const LinePairs::View& view, std::size_t begin, std::size_t end, double t) {
  const double* x = view.x.data();
  const double* w = view.w.data();
  Vec total = all(0);
  auto j = static_cast<std::size_t>(std::upper_bound(x + begin, x + view.size, x[begin] + t) - x);
  for (std::size_t i = begin; i < end; i += lanes()) {
    const auto passed = [&](const std::vector<double>& high, const std::vector<double>& low) HWY_ATTR {
      return (all(high[j]) - load(&high[i + 1])) + (all(low[j]) - load(&low[i + 1]));
    };
    const Vec limit = load(x + i) + all(t);
    Vec even = Weighted ? passed(view.w_high, view.w_low)
                        : all(static_cast<double>(static_cast<std::ptrdiff_t>(j - i))) - hn::Iota(Tag(), 1);
    if constexpr (Ramp) even = hn::MulSub(limit, even, passed(view.wx_high, view.wx_low));
    Vec odd = all(0);
    const auto add = [&](Vec sum, std::size_t k) HWY_ATTR {
      if constexpr (!Ramp) return hn::IfThenElse(all(x[k]) <= limit, sum + all(Weighted ? w[k] : 1), sum);
      const Vec height = hn::Max(limit - all(x[k]), all(0));
      return Weighted ? hn::MulAdd(height, all(w[k]), sum) : sum + height;
    };
    const Vec last = all(x[std::min(i + lanes(), end) - 1] + t);
    for (std::size_t moved = 2 * lanes(); moved == 2 * lanes(); j += moved) {
      for (std::size_t k = 0; k < lanes(); ++k) {
        even = add(even, j + 2 * k);
        odd = add(odd, j + 2 * k + 1);
      }
      moved = hn::CountTrue(Tag(), load(x + j) <= last) + hn::CountTrue(Tag(), load(x + j + lanes()) <= last);
    }
    const Vec each = Weighted ? (even + odd) * load(w + i) : even + odd;
    total += i + lanes() <= end ? each : hn::IfThenElseZero(hn::FirstN(Tag(), end - i), each);
  }
  return sum(total);
}

/// The count or the ramp over the pairs i < j with i in [begin, end).
double pairs_ahead(const LinePairs::View& view, std::size_t begin, std::size_t end, double t, bool ramp) {
  if (begin >= end) return 0;
  if (view.w.empty()) return (ramp ? sum_ahead<true, false> : sum_ahead<false, false>)(view, begin, end, t);
  return (ramp ? sum_ahead<true, true> : sum_ahead<false, true>)(view, begin, end, t);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

HWY_EXPORT(pairs_ahead);

constexpr std::size_t kChunk = 4096;

/// Appends the last running sum plus `term`, keeping the rounding error in `low`.
void accumulate(std::vector<double>& high, std::vector<double>& low, std::size_t i, double term) {
  high[i + 1] = high[i] + term;
  const double added = high[i + 1] - high[i];
  low[i + 1] = low[i] + ((high[i] - (high[i + 1] - added)) + (term - added));
}

/// A view with room in its columns. It is taken on the caller's thread, which may have freed memory to use again.
LinePairs::View empty_view(const Stretch& stretch, bool backward, double greatest) {
  LinePairs::View view;
  // From the far end, only the events that can count twice and their partners are needed.
  const auto near_end = std::lower_bound(stretch.x.begin(), stretch.x.end(), stretch.length - 2.01 * greatest);
  view.size = backward ? static_cast<std::size_t>(stretch.x.end() - near_end) : stretch.x.size();
  for (auto* column : {&view.x, &view.wx_high, &view.wx_low}) column->reserve(padded(view.size + kLanes));
  return view;
}

void fill_view(LinePairs::View& view, const Stretch& stretch, bool backward, double greatest) {
  const std::size_t n = stretch.x.size();
  const bool weighted = !stretch.w.empty();
  view.x.assign(padded(view.size + kLanes), 1e150);
  for (auto* column : {&view.wx_high, &view.wx_low}) column->resize(view.x.size());
  for (auto* column : {&view.w, &view.w_high, &view.w_low}) column->resize(weighted ? view.x.size() : 0);
  const auto weight = [&](std::size_t i) { return stretch.weight(backward ? n - 1 - i : i); };
  for (std::size_t i = 0; i < view.size; ++i) {
    view.x[i] = backward ? stretch.length - stretch.x[n - 1 - i] : stretch.x[i];
    accumulate(view.wx_high, view.wx_low, i, weight(i) * view.x[i]);
    if (weighted) accumulate(view.w_high, view.w_low, i, view.w[i] = weight(i));
  }
  const double* x = view.x.data();
  const auto near = static_cast<std::size_t>(std::upper_bound(x, x + view.size, 1.001 * greatest) - x);
  view.single.resize(near + 1);
  view.single_distance.resize(near + 1);
  for (std::size_t i = 0, j = 0; i < near; ++i) {
    while (x[j] <= 2 * x[i] + stretch.rounding) ++j;
    const double w = weighted ? (view.w_high[j] - view.w_high[i + 1]) + (view.w_low[j] - view.w_low[i + 1])
                              : static_cast<double>(j - i - 1);
    const double wx = (view.wx_high[j] - view.wx_high[i + 1]) + (view.wx_low[j] - view.wx_low[i + 1]);
    view.single[i + 1] = view.single[i] + weight(i) * w;
    view.single_distance[i + 1] = view.single_distance[i] + weight(i) * (wx - x[i] * w);
  }
}

}  // namespace

std::size_t Stretch::repeats() const {
  std::size_t count = 0;
  for (std::size_t i = 1; i < x.size(); ++i) count += x[i] <= x[i - 1] + rounding ? 1 : 0;
  return count;
}

Stretch Stretch::merged() const {
  const auto repeated = [&](double before, double after) { return after <= before + rounding; };
  if (w.empty() && std::adjacent_find(x.begin(), x.end(), repeated) == x.end()) return *this;
  Stretch out{length, {}, {}, rounding};
  out.x.reserve(x.size());
  out.w.reserve(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (weight(i) == 0) continue;
    if (out.x.empty() || x[i] > out.x.back() + rounding) {
      out.x.push_back(x[i]);
      out.w.push_back(0);
    }
    out.w.back() += weight(i);
  }
  return out;
}

LinePairs::LinePairs(const Stretch& merged, double greatest)
    : rounding_(merged.rounding),
      forward_(empty_view(merged, false, greatest)),
      backward_(empty_view(merged, true, greatest)) {
  parallel_ranges(2, merged.x.size() > kChunk ? 1 : 2, [&](std::size_t begin, std::size_t end) {
    for (std::size_t side = begin; side < end; ++side)
      fill_view(side == 0 ? forward_ : backward_, merged, side == 1, greatest);
  });
}

std::vector<double> LinePairs::counts(std::vector<double> t, Progress& progress) const {
  for (double& distance : t) distance = widened(distance) + rounding_;
  return totals(t, false, progress);
}

std::vector<double> LinePairs::totals(const std::vector<double>& t, bool ramp, Progress& progress) const {
  // Every pair counts from both its events. Those nearer than t to an end add their pairs again, less the single ones.
  std::vector<double> sums(t.size());
  std::vector<std::size_t> near_start(t.size());
  std::vector<std::size_t> near_end(t.size());
  for (const View* view : {&forward_, &backward_}) {
    std::size_t near = 0;
    for (std::size_t k = 0; k < t.size(); ++k) {
      while (near + 1 < view->single.size() && view->x[near] < t[k] - rounding_) ++near;
      (view == &forward_ ? near_start : near_end)[k] = near;
      sums[k] -= ramp ? t[k] * view->single[near] - view->single_distance[near] : view->single[near];
    }
  }
  // A chunk of events stays in the cache for all the distances.
  std::vector<std::vector<double>> chunks((forward_.size + kChunk - 1) / kChunk, std::vector<double>(t.size()));
  parallel_ranges(forward_.size, kChunk, [&](std::size_t begin, std::size_t end) {
    const auto ahead = HWY_DYNAMIC_DISPATCH(pairs_ahead);
    for (std::size_t k = 0; k < t.size(); ++k) {
      const std::size_t middle = std::clamp(near_start[k], begin, end);
      chunks[begin / kChunk][k] = 3 * ahead(forward_, begin, middle, t[k], ramp) +
                                  2 * ahead(forward_, middle, end, t[k], ramp) +
                                  ahead(backward_, begin, std::min(end, near_end[k]), t[k], ramp);
    }
    progress.advance(end - begin);
  });
  for (std::size_t k = 0; k < t.size(); ++k) {
    for (const auto& chunk : chunks) sums[k] += chunk[k];
    sums[k] = std::max(sums[k], 0.0);
  }
  return sums;
}

}  // namespace stipple
#endif
