#include "geometry/plane/covariance_sweep.h"

#include <cassert>
#include <cstdint>
#include <numeric>

#include "geometry/base/bucket_sort.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geometry/plane/covariance_sweep.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Sums ∫ (r − D(y))₊ dy over trapezoids for every whole r at once, as changes to a running quadratic in r.
class RampSums {
 public:
  explicit RampSums(std::size_t steps) : top_(static_cast<double>(steps)), changes_(kRecord * (steps + 2)) {}

  /// Adds trapezoids of signed height whose gap D runs linearly from a to b. They wait until there is a batch of them.
  HWY_INLINE void add(Vec a, Vec b, Vec height, Mask wanted) {
    const Vec least = hn::Min(a, b);
    const Mask keep = hn::And(wanted, least < all(top_));
    store(compress(least, keep), &least_[size_]);
    store(compress(hn::Max(a, b), keep), &most_[size_]);
    store(compress(height, keep), &height_[size_]);
    size_ += hn::CountTrue(Tag(), keep);
    if (size_ >= kBatch) flush();
  }

  std::vector<double> values() {
    flush();
    std::vector<double> out(changes_.size() / kRecord - 1);
    std::array<double, 3> running{};
    for (std::size_t k = 0; k < out.size(); ++k) {
      for (std::size_t power = 0; power < 3; ++power) running[power] += changes_[kRecord * k + power];
      const auto r = static_cast<double>(k);
      out[k] = running[0] + r * (running[1] + r * running[2]);
    }
    return out;
  }

 private:
  static constexpr std::size_t kBatch = 256;
  /// The three coefficients of a node are padded to a length that one instruction can add.
  static constexpr std::size_t kRecord = 4;
  using Column = std::array<double, padded(kBatch)>;

  /// From the least gap p the sum bends upwards, and from the greatest, q, it is a straight line.
  HWY_NOINLINE void flush() {
    for (std::size_t i = 0; i < size_; i += lanes()) {
      const Vec p = load(&least_[i]);
      const Vec q = load(&most_[i]);
      const Vec height = load(&height_[i]);
      const Vec first = hn::Floor(hn::Min(p, all(top_))) + all(1);
      const Vec past = hn::Floor(hn::Min(q, all(top_))) + all(1);
      const Vec bend = hn::IfThenElseZero(past > first, height / hn::Max(all(2) * (q - p), all(kTiny)));
      // Over one node the bend may be huge, and would not cancel in the running sums. Its value there is added.
      const Mask wide = past > first + all(1);
      const Vec from = hn::IfThenElse(wide, p, first - p);
      const Vec constant = bend * from * from;
      const Vec linear = hn::IfThenElseZero(wide, all(-2) * bend * p);
      const Vec squared = hn::IfThenElseZero(wide, bend);
      hn::StoreInterleaved4(constant, linear, squared, all(0), Tag(), &at_first_[kRecord * i]);
      hn::StoreInterleaved4(constant + height * (p + q) * all(0.5), linear - height, squared, all(0), Tag(),
                            &at_past_[kRecord * i]);
      store_indices(all(kRecord) * first, &first_[i]);
      store_indices(all(kRecord) * past, &past_[i]);
    }
    const hn::CappedTag<double, kRecord> tag;
    double* const changes = changes_.data();
    for (std::size_t i = 0, size = size_; i < size; ++i) {
      for (std::size_t k = 0; k < kRecord; k += hn::Lanes(tag)) {
        double* first = changes + first_[i] + k;
        double* past = changes + past_[i] + k;
        hn::StoreU(hn::LoadU(tag, first) + hn::LoadU(tag, &at_first_[kRecord * i + k]), tag, first);
        hn::StoreU(hn::LoadU(tag, past) - hn::LoadU(tag, &at_past_[kRecord * i + k]), tag, past);
      }
    }
    size_ = 0;
  }

  double top_;
  std::vector<double> changes_;
  std::size_t size_ = 0;
  Column least_{}, most_{}, height_{};
  std::array<double, kRecord * padded(kBatch)> at_first_{}, at_past_{};
  std::array<int32_t, padded(kBatch)> first_{}, past_{};
};

/// Holds the edges that a line at the sweep's height crosses, in no order. An edge is known by its first vertex.
class CrossedEdges {
 public:
  explicit CrossedEdges(std::size_t edges) : slots_(edges) {}

  void open(std::uint32_t edge, Vec2 low, Vec2 high, double sign) {
    if (x_.size() < padded(edges_.size())) {
      for (std::vector<double>* column : {&x_, &y_, &slope_, &sign_}) column->resize(2 * padded(edges_.size()));
    }
    const std::size_t slot = slots_[edge] = static_cast<std::uint32_t>(edges_.size());
    edges_.push_back(edge);
    x_[slot] = low.x;
    y_[slot] = low.y;
    slope_[slot] = (high.x - low.x) / (high.y - low.y);
    sign_[slot] = sign;
  }

  /// Takes an edge out at its top, and adds the trapezoid that it makes with each of the others.
  HWY_INLINE void close(std::uint32_t edge, Vec2 top, RampSums& sums) {
    const std::size_t slot = slots_[edge];
    const std::size_t size = edges_.size() - 1;
    const Vec own_x = all(x_[slot]);
    const Vec own_y = all(y_[slot]);
    const Vec own_slope = all(slope_[slot]);
    const Vec own_sign = all(sign_[slot]);
    for (std::vector<double>* column : {&x_, &y_, &slope_, &sign_}) (*column)[slot] = (*column)[size];
    slots_[edges_[slot] = edges_.back()] = static_cast<std::uint32_t>(slot);
    edges_.pop_back();
    for (std::size_t i = 0; i < size; i += lanes()) {
      const Vec x = load(&x_[i]);
      const Vec y = load(&y_[i]);
      const Vec slope = load(&slope_[i]);
      const Vec low = hn::Max(y, own_y);
      sums.add(hn::Abs(x + slope * (low - y) - own_x - own_slope * (low - own_y)),
               hn::Abs(x + slope * (all(top.y) - y) - all(top.x)), own_sign * load(&sign_[i]) * (all(top.y) - low),
               hn::FirstN(Tag(), size - i));
    }
  }

 private:
  std::vector<double> x_, y_, slope_, sign_;
  std::vector<std::uint32_t> edges_;
  std::vector<std::uint32_t> slots_;
};

/// Returns the indices of the points from the lowest to the highest.
std::vector<std::uint32_t> rising_order(const Path& points) {
  std::vector<std::uint32_t> places(points.size());
  std::iota(places.begin(), places.end(), 0);
  std::vector<std::uint32_t> order;
  const auto height = [&](std::uint32_t place) { return points[place].y; };
  bucket_sort(places, order, height, [&](std::uint32_t a, std::uint32_t b) { return height(a) < height(b); });
  return order;
}

std::vector<double> sweep_edges(const Window& window, double angle, double step, std::size_t steps) {
  // Turn the direction onto the x axis, and measure in steps.
  const Vec2 along = (1 / step) * heading(angle);
  const Vec2 centre = window.bounds().centre();
  Path turned;
  std::vector<std::array<std::uint32_t, 2>> neighbours;
  turned.reserve(window.index().segments().size());
  neighbours.reserve(turned.capacity());
  for (const Polygon& polygon : window.polygons()) {
    for (const Path& ring : polygon) {
      const auto first = static_cast<std::uint32_t>(turned.size());
      const auto last = static_cast<std::uint32_t>(first + ring.size() - 2);
      for (std::uint32_t i = first; i <= last; ++i) {
        turned.push_back({dot(ring[i - first] - centre, along), cross(along, ring[i - first] - centre)});
        neighbours.push_back({i == first ? last : i - 1, i == last ? first : i + 1});
      }
    }
  }

  // Each vertex closes the edges that end at its height and opens those that start there. Level edges add nothing.
  RampSums sums(steps);
  CrossedEdges crossed(turned.size());
  double shadow = 0;
  for (const std::uint32_t vertex : rising_order(turned)) {
    const Vec2 p = turned[vertex];
    const auto [before, after] = neighbours[vertex];
    if (turned[before].y < p.y) crossed.close(before, p, sums);
    if (turned[after].y < p.y) crossed.close(vertex, p, sums);
    if (turned[before].y > p.y) crossed.open(before, p, turned[before], -1);
    if (turned[after].y > p.y) crossed.open(vertex, p, turned[after], 1);
    shadow += std::abs(turned[after].y - p.y);
  }

  std::vector<double> shares = sums.values();
  const double scale = step * step / window.area();
  for (std::size_t k = 0; k <= steps; ++k) {
    shares[k] = std::max(0.0, 1 - scale * (static_cast<double>(k) * shadow / 2 + shares[k]));
  }
  return shares;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(sweep_edges);

std::vector<double> covariance_along(const Window& window, double angle, double step, std::size_t steps) {
  assert(step > 0);
  return HWY_DYNAMIC_DISPATCH(sweep_edges)(window, angle, step, steps);
}

double covariance_slope(const Window& window, double angle) {
  const Vec2 along = heading(angle);
  double shadow = 0;
  for (const Segment& edge : window.index().segments()) shadow += std::abs(cross(along, edge.b - edge.a));
  return shadow / 2;
}

}  // namespace stipple
#endif
