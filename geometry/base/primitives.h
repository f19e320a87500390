#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "geometry/base/columns.h"
#include "geometry/base/tolerance.h"

namespace stipple {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// No number or coordinate may be larger.
inline constexpr double kLargest = 1e15;
/// This stands for a value that does not exist, and is written as null.
inline constexpr double kNull = std::numeric_limits<double>::quiet_NaN();

constexpr double square(double value) { return value * value; }

/// Returns how far two numbers of this magnitude can be apart through rounding alone.
inline double rounding_at(double magnitude) { return 4 * std::numeric_limits<double>::epsilon() * std::abs(magnitude); }

struct Interval {
  double from = 0;
  double to = 0;
  double length() const { return to - from; }
};

struct Vec2 {
  double x = 0;
  double y = 0;

  friend Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec2 operator*(double s, Vec2 v) { return {s * v.x, s * v.y}; }
  friend bool operator==(Vec2 a, Vec2 b) = default;
  friend bool operator<(Vec2 a, Vec2 b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }
};

inline double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
inline double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
inline double norm(Vec2 v) { return std::sqrt(dot(v, v)); }
inline Vec2 heading(double angle) { return {std::cos(angle), std::sin(angle)}; }

/// An axis-aligned box, boundary included. It starts empty.
struct Box {
  Vec2 low{kInfinity, kInfinity};
  Vec2 high{-kInfinity, -kInfinity};

  static Box around(std::span<const Vec2> points) {
    Box box;
    for (const Vec2 p : points) box.add(p);
    return box;
  }
  void add(Vec2 p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  bool empty() const { return low.x > high.x; }
  double width() const { return high.x - low.x; }
  double height() const { return high.y - low.y; }
  double shorter_side() const { return std::min(width(), height()); }
  double longer_side() const { return std::max(width(), height()); }
  double diagonal() const { return norm(high - low); }
  Vec2 centre() const { return 0.5 * (low + high); }
  Box grown(double margin) const { return {low - Vec2{margin, margin}, high + Vec2{margin, margin}}; }
  bool contains(Vec2 p) const { return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y; }
  bool contains(const Box& b) const { return contains(b.low) && contains(b.high); }
  bool overlaps(const Box& b) const {
    return low.x <= b.high.x && b.low.x <= high.x && low.y <= b.high.y && b.low.y <= high.y;
  }
  double squared_distance(Vec2 p) const {
    return square(std::max({low.x - p.x, 0.0, p.x - high.x})) + square(std::max({low.y - p.y, 0.0, p.y - high.y}));
  }
  /// Returns how far rounding alone can move a coordinate inside the box.
  double rounding() const { return rounding_at(std::max({-low.x, -low.y, high.x, high.y})); }
};

struct Segment {
  Vec2 a;
  Vec2 b;

  double length() const { return norm(b - a); }
  Vec2 at(double fraction) const { return a + fraction * (b - a); }
  Box box() const { return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}}; }
  /// Returns where p projects onto the segment's line, from 0 at a to 1 at b. The length must be positive.
  double fraction_of(Vec2 p) const { return dot(p - a, b - a) / dot(b - a, b - a); }
  double distance(Vec2 p) const {
    const double fraction = fraction_of(p);
    if (fraction <= 0 || fraction >= 1) return norm(p - (fraction <= 0 ? a : b));
    return std::abs(cross(p - a, b - a)) / length();
  }
};

using Path = std::vector<Vec2>;
/// A shell and then its holes. Each ring ends with its first vertex.
using Polygon = std::vector<Path>;

/// Points in the plane, with their columns.
struct Pattern {
  std::vector<Vec2> points;
  std::vector<double> weights{};  ///< Without weights, each point counts once.
  Rows rows{};

  std::size_t size() const { return points.size(); }
  double weight(std::size_t i) const { return weights.empty() ? 1.0 : weights[i]; }
  /// Keeps the points i for which keep(i) is true, and returns how many were removed.
  template <class Keep>
  std::size_t retain(Keep keep) {
    return stipple::retain(keep, points, weights, rows);
  }
};

/// Mapped points of one type, or of two.
struct Sample {
  Pattern first;
  std::optional<Pattern> second{};

  /// Returns both types as one. It has no rows, since the two may come from different inputs.
  Pattern pooled() const {
    Pattern all{first.points, first.weights};
    if (second) all.points.insert(all.points.end(), second->points.begin(), second->points.end());
    if (second) all.weights.insert(all.weights.end(), second->weights.begin(), second->weights.end());
    return all;
  }
};

}  // namespace stipple
