#include "core/estimators/line_pairs.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/line_pairs.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// A vector of consecutive events moves along the line with a cursor t ahead of it. What the cursor has passed is
/// within t of them all, and comes from the running sums; each event that it passes next is compared with the vector.
template <bool Ramp>
HWY_INLINE double sum_ahead(const LinePairs::View& view, std::size_t anchors, double t) {
  const double* x = view.x.data();
  const double* w = view.w.data();
  Vec total = all(0);
  std::size_t j = 0;
  for (std::size_t i = 0; i < anchors; i += lanes()) {
    const auto passed = [&](const std::vector<double>& high, const std::vector<double>& low) HWY_ATTR {
      return (all(high[j]) - load(&high[i + 1])) + (all(low[j]) - load(&low[i + 1]));
    };
    const Vec limit = load(x + i) + all(t);
    Vec each = passed(view.w_high, view.w_low);
    if constexpr (Ramp) each = hn::MulSub(limit, each, passed(view.wx_high, view.wx_low));
    const double last = x[std::min(i + lanes(), anchors) - 1] + t;
    for (; x[j] <= last; ++j) {
      if constexpr (Ramp) {
        each = hn::MulAdd(hn::Max(limit - all(x[j]), all(0)), all(w[j]), each);
      } else {
        each = hn::IfThenElse(all(x[j]) <= limit, each + all(w[j]), each);
      }
    }
    total += hn::IfThenElseZero(hn::FirstN(Tag(), anchors - i), each * load(w + i));
  }
  return sum(total);
}

/// The count or the ramp over the pairs i < j with i below `anchors`.
double pairs_ahead(const LinePairs::View& view, std::size_t anchors, double t, bool ramp) {
  return ramp ? sum_ahead<true>(view, anchors, t) : sum_ahead<false>(view, anchors, t);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

HWY_EXPORT(pairs_ahead);

/// Appends the last running sum plus `term`, keeping the rounding error in `low`.
void accumulate(std::vector<double>& high, std::vector<double>& low, std::size_t i, double term) {
  high[i + 1] = high[i] + term;
  const double added = high[i + 1] - high[i];
  low[i + 1] = low[i] + ((high[i] - (high[i + 1] - added)) + (term - added));
}

LinePairs::View view_of(const Stretch& stretch, bool backward, double greatest) {
  const std::size_t n = stretch.x.size();
  LinePairs::View view;
  // From the far end, only the events that can count twice and their partners are needed.
  const auto near_end = std::lower_bound(stretch.x.begin(), stretch.x.end(), stretch.length - 2.01 * greatest);
  view.size = backward ? static_cast<std::size_t>(stretch.x.end() - near_end) : n;
  view.x.assign(padded(view.size), 1e150);
  for (auto* column : {&view.w, &view.w_high, &view.w_low, &view.wx_high, &view.wx_low}) column->resize(view.x.size());
  for (std::size_t i = 0; i < view.size; ++i) {
    view.x[i] = backward ? stretch.length - stretch.x[n - 1 - i] : stretch.x[i];
    view.w[i] = stretch.weight(backward ? n - 1 - i : i);
    accumulate(view.w_high, view.w_low, i, view.w[i]);
    accumulate(view.wx_high, view.wx_low, i, view.w[i] * view.x[i]);
  }
  view.single = view.single_distance = {0};
  for (std::size_t i = 0, j = 0; i < view.size && view.x[i] <= 1.001 * greatest; ++i) {
    while (view.x[j] <= 2 * view.x[i] + stretch.rounding) ++j;
    const double w = (view.w_high[j] - view.w_high[i + 1]) + (view.w_low[j] - view.w_low[i + 1]);
    const double wx = (view.wx_high[j] - view.wx_high[i + 1]) + (view.wx_low[j] - view.wx_low[i + 1]);
    view.single.push_back(view.single.back() + view.w[i] * w);
    view.single_distance.push_back(view.single_distance.back() + view.w[i] * (wx - view.x[i] * w));
  }
  return view;
}

}  // namespace

std::size_t Stretch::repeats() const {
  std::size_t count = 0;
  for (std::size_t i = 1; i < x.size(); ++i) count += x[i] <= x[i - 1] + rounding ? 1 : 0;
  return count;
}

Stretch Stretch::merged() const {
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
      forward_(view_of(merged, false, greatest)),
      backward_(view_of(merged, true, greatest)) {}

double LinePairs::total(double t, bool ramp) const {
  const auto ahead = HWY_DYNAMIC_DISPATCH(pairs_ahead);
  double total = 2 * ahead(forward_, forward_.size, t, ramp);
  for (const View* view : {&forward_, &backward_}) {
    const double* x = view->x.data();
    const auto near_end = static_cast<std::size_t>(std::lower_bound(x, x + view->single.size() - 1, t - rounding_) - x);
    if (near_end == 0) continue;
    const double once = ramp ? t * view->single[near_end] - view->single_distance[near_end] : view->single[near_end];
    total += ahead(*view, near_end, t, ramp) - once;
  }
  return std::max(total, 0.0);
}

}  // namespace stipple
#endif
