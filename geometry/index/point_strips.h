#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// Points sorted into horizontal strips, and by x within each, so that the points near any place are a few contiguous
/// runs. Only strips with points take room. The order does not depend on that of the input.
///
///     const PointStrips points(pattern);
///     points.visit(Box{p, p}.grown(r), [&](std::size_t begin, std::size_t end) { /* points.point(begin) … */ });
///
/// Coordinates must be finite. Safe to query from many threads.
class PointStrips {
 public:
  /// The strips are then about as high as evenly spread points are apart.
  explicit PointStrips(const Pattern& pattern);
  /// Strips are counted from y = `base`; two sets with one base and positive height can be swept together.
  PointStrips(const Pattern& pattern, double base, double height);

  std::size_t size() const { return size_; }
  const Box& bounds() const { return bounds_; }
  /// Says whether the strips are thin enough to search this far in quickly.
  bool suits(double reach) const { return height_ <= reach; }
  bool weighted() const { return !w_.empty(); }
  /// These columns are padded for SIMD. w() is there only if the points are weighted().
  const double* x() const { return x_.data(); }
  const double* y() const { return y_.data(); }
  const double* w() const { return w_.data(); }
  Vec2 point(std::size_t i) const { return {x_[i], y_[i]}; }
  double weight(std::size_t i) const { return weighted() ? w_[i] : 1.0; }
  /// The rows of the pattern come along in the sorted order, if it had any.
  const Rows& rows() const { return rows_; }

  /// Returns the points with their columns, in their sorted order.
  Pattern pattern() const;
  /// There must be one weight for each point, in that order.
  void set_weights(std::vector<double> weights);

  /// Counts the points that lie on an earlier one, or differ from it only by the rounding of their coordinates.
  std::size_t repeats() const;
  /// Returns one point for each position, with the summed weight, and none of weight zero. The result has no rows, and
  /// no weights if all are 1.
  PointStrips merged() const;

  /// Calls f(begin, end) for runs that include every point in the box.
  template <class F>
  void visit(const Box& box, F f) const {
    const std::int64_t last = key_of(box.high.y);
    for (std::size_t s = strip_from(key_of(box.low.y)); s < keys_.size() && keys_[s] <= last; ++s) {
      const double* begin = std::lower_bound(x() + starts_[s], x() + starts_[s + 1], box.low.x);
      const double* end = std::upper_bound(begin, x() + starts_[s + 1], box.high.x);
      if (begin < end) f(static_cast<std::size_t>(begin - x()), static_cast<std::size_t>(end - x()));
    }
  }

  /// Returns the distance from p to the nearest point but the one at `skipped`, or infinity if none is within `limit`.
  double nearest(Vec2 p, double limit = kInfinity, std::size_t skipped = SIZE_MAX) const;
  /// Returns the index of the nearest point, and the first of several. There must be a point.
  std::size_t index_of_nearest(Vec2 p) const {
    const double reach = widened(nearest(p)) + bounds_.rounding();
    std::size_t first = size_;
    visit(Box{p, p}.grown(reach), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end && first == size_; ++i) first = norm(point(i) - p) <= reach ? i : first;
    });
    return first;
  }

 private:
  friend class NeighbourSweep;

  /// Calls f(i, position) for each point. Positions are numbered from 0 as they first appear.
  template <class F>
  void number_positions(F f) const;

  std::int64_t key_of(double y) const {
    return static_cast<std::int64_t>(std::floor(std::clamp((y - base_) / height_, -1e18, 1e18)));
  }
  std::size_t strip_from(std::int64_t key) const {
    return static_cast<std::size_t>(std::lower_bound(keys_.begin(), keys_.end(), key) - keys_.begin());
  }

  std::size_t size_;
  double base_;
  double height_;
  Box bounds_;
  std::vector<double> x_, y_, w_;
  Rows rows_;
  std::vector<std::int64_t> keys_;
  std::vector<std::size_t> starts_;
};

/// Finds the runs of points that may lie within reach of each of many places. It is quickest, with no searching,
/// when the places come in the order of a PointStrips with the same base and height. Each thread needs its own.
class NeighbourSweep {
 public:
  struct Run {
    std::size_t begin, end;
    std::size_t strip_end;
    double half_width;
  };

  /// With `upward`, strips below the place's own are left out, and the first run is in its own strip.
  NeighbourSweep(const PointStrips& points, double reach, bool upward)
      : points_(points), reach_(reach), upward_(upward) {}

  const std::vector<Run>& near(Vec2 p) {
    if (const std::int64_t key = points_.key_of(p.y); key != key_ || p.x < x_) restart(key, p.x);
    x_ = p.x;
    const double* x = points_.x();
    for (Run& run : runs_) {
      while (run.begin < run.strip_end && x[run.begin] < p.x - run.half_width) ++run.begin;
      while (run.end < run.strip_end && x[run.end] <= p.x + run.half_width) ++run.end;
    }
    return runs_;
  }

 private:
  void restart(std::int64_t key, double x);

  const PointStrips& points_;
  double reach_;
  bool upward_;
  std::int64_t key_ = 0;
  double x_ = kInfinity;
  std::vector<Run> runs_;
};

/// Returns a strip height that suits a search out to `reach` among points of this intensity.
double strip_height(double reach, double intensity);

}  // namespace stipple
