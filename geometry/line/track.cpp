#include "geometry/line/track.h"

#include <cassert>

namespace stipple {
namespace {

/// Returns the segment that holds a distance, or the first or last segment if the distance lies beyond the track.
std::size_t segment_at(const std::vector<double>& along, double distance) {
  return static_cast<std::size_t>(std::upper_bound(along.begin() + 1, along.end() - 1, distance) - along.begin()) - 1;
}

/// Extends the line's end by each part that touches it. Returns how many of them had to be turned round.
std::size_t extend(Path3& line, std::span<Path3> parts, double tolerance) {
  std::size_t turned = 0;
  const auto touches = [&](Vec3 p) { return dot(p - line.back(), p - line.back()) <= tolerance * tolerance; };
  while (true) {
    const auto next = std::find_if(parts.begin(), parts.end(), [&](const Path3& part) {
      return !part.empty() && (touches(part.front()) || touches(part.back()));
    });
    if (next == parts.end()) return turned;
    if (!touches(next->front())) {
      std::reverse(next->begin(), next->end());
      ++turned;
    }
    line.insert(line.end(), next->begin() + 1, next->end());
    next->clear();
  }
}

}  // namespace

Vec2 Track::point_at(double distance) const {
  assert(vertices.size() >= 2 && vertices.size() == along.size());
  const std::size_t i = segment_at(along, distance);
  const double length = along[i + 1] - along[i];
  return Segment{vertices[i], vertices[i + 1]}.at(length > 0 ? (distance - along[i]) / length : 0);
}

Vec3 Track::heading_at(double distance) const {
  assert(vertices.size() >= 2 && vertices.size() == along.size());
  const std::size_t i = segment_at(along, distance);
  const Vec3 step = vertex(i + 1) - vertex(i);
  return {step.x / norm(step), step.y / norm(step), step.z / norm(step)};
}

Path Track::between(Interval part) const {
  Path path{point_at(part.from)};
  for (std::size_t i = segment_at(along, part.from) + 1; i + 1 < along.size() && along[i] < part.to; ++i) {
    path.push_back(vertices[i]);
  }
  path.push_back(point_at(part.to));
  return path;
}

std::vector<double> Track::height_at(double distance) const {
  if (heights.empty()) return {};
  const std::size_t i = segment_at(along, distance);
  const double length = along[i + 1] - along[i];
  return {std::lerp(heights[i], heights[i + 1], length > 0 ? (distance - along[i]) / length : 0)};
}

std::vector<double> Track::heights_between(Interval part) const {
  std::vector<double> values = height_at(part.from);
  if (values.empty()) return values;
  for (std::size_t i = segment_at(along, part.from) + 1; i + 1 < along.size() && along[i] < part.to; ++i)
    values.push_back(heights[i]);
  values.push_back(height_at(part.to)[0]);
  return values;
}

std::vector<Path3> join_parts(std::vector<Path3> parts, double tolerance) {
  const auto drop_repeats = [](Path3& path) { path.erase(std::unique(path.begin(), path.end()), path.end()); };
  std::for_each(parts.begin(), parts.end(), drop_repeats);
  std::erase_if(parts, [](const Path3& part) { return part.size() < 2; });
  std::vector<Path3> lines;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].empty()) continue;
    Path3 line = std::move(parts[i]);
    const std::span rest = std::span(parts).subspan(i + 1);

    // Grow at the far end, then turn round and grow at the start.
    const std::size_t own = line.size();
    extend(line, rest, tolerance);
    const bool lies_last = line.size() == own;
    std::reverse(line.begin(), line.end());
    const std::size_t agreeing = extend(line, rest, tolerance);

    // While the line is turned round, a part that had to be turned too runs the way of the first. If none does and the
    // first lies last, it is the one that was digitised backwards, and the line stays turned.
    const bool first_is_backwards = lies_last && line.size() > own && agreeing == 0;
    if (!first_is_backwards) std::reverse(line.begin(), line.end());
    drop_repeats(line);
    lines.push_back(std::move(line));
  }
  return lines;
}

std::optional<Interval> meeting(const Segment& a, const Segment& b, double tolerance) {
  // An end of one on the other comes first: it covers overlaps, and touches that rounding would make near misses.
  Interval touch{kInfinity, -kInfinity};
  const auto add = [&](double fraction) {
    fraction = std::clamp(fraction, 0.0, 1.0);
    touch = {std::min(touch.from, fraction), std::max(touch.to, fraction)};
  };
  for (const Vec2 p : {b.a, b.b}) {
    if (a.distance(p) <= tolerance) add(a.fraction_of(p));
  }
  if (b.distance(a.a) <= tolerance) add(0);
  if (b.distance(a.b) <= tolerance) add(1);
  if (touch.from <= touch.to) return touch;

  // What is left is a clean crossing, with the ends of b on either side of a.
  const double side0 = cross(a.b - a.a, b.a - a.a) / a.length();
  const double side1 = cross(a.b - a.a, b.b - a.a) / a.length();
  if ((side0 > 0) == (side1 > 0)) return std::nullopt;
  const double fraction = std::lerp(a.fraction_of(b.a), a.fraction_of(b.b), side0 / (side0 - side1));
  return fraction >= 0 && fraction <= 1 ? std::optional(Interval{fraction, fraction}) : std::nullopt;
}

std::vector<Interval> intervals_inside(const Track& track, const Window& window) {
  std::vector<Interval> inside;
  for (std::size_t i = 0; i + 1 < track.vertices.size(); ++i) {
    const Segment segment{track.vertices[i], track.vertices[i + 1]};
    // Between two meetings with the boundary a piece is all in or all out, so its middle decides. That stays right
    // where the track runs along an edge or through a vertex, which counting crossings would not.
    std::vector<double> cuts{0, 1};
    window.index().visit(segment.box().grown(window.slack()), [&](std::size_t, const Segment& edge) {
      if (const auto cut = meeting(segment, edge, window.slack())) cuts.insert(cuts.end(), {cut->from, cut->to});
    });
    std::sort(cuts.begin(), cuts.end());
    for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
      if (!window.contains(segment.at((cuts[k] + cuts[k + 1]) / 2))) continue;
      const Interval part{std::lerp(track.along[i], track.along[i + 1], cuts[k]),
                          std::lerp(track.along[i], track.along[i + 1], cuts[k + 1])};
      if (!inside.empty() && inside.back().to >= part.from) {
        inside.back().to = part.to;
      } else {
        inside.push_back(part);
      }
    }
  }

  // A track that only touches the window leaves a sliver as long as the slack allows.
  std::erase_if(inside, [&](Interval part) { return part.length() <= 4 * window.slack(); });
  return inside;
}

std::vector<Interval> subtract(const std::vector<Interval>& intervals, Interval cut, double tolerance) {
  std::vector<Interval> left;
  for (const Interval whole : intervals) {
    for (const Interval part :
         {Interval{whole.from, std::min(whole.to, cut.from)}, Interval{std::max(whole.from, cut.to), whole.to}}) {
      if (part.length() > tolerance) left.push_back(part);
    }
  }
  return left;
}

}  // namespace stipple
