#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// Finds the segments that lie near a point or in a box. The segments must have positive length, and a segment's id is
/// its position in the constructor's argument. The index is immutable, and safe to query from many threads.
///
/// It is a binary tree of bounding boxes. Each node splits its segments about in half, by their midpoints along the
/// axis on which those spread most, down to leaves of at most eight. Building takes O(n log n), and a query passes over
/// every node whose box cannot matter.
class SegmentIndex {
 public:
  struct Nearest {
    std::size_t id;  ///< Of equally near segments, this is the lowest id.
    double distance;
  };

  SegmentIndex() = default;
  explicit SegmentIndex(const std::vector<Segment>& segments);

  /// Returns the segments in the tree's order, which is the order that visit_ranges() speaks of.
  const std::vector<Segment>& segments() const { return segments_; }

  /// Calls f(begin, end) for ranges of segments() that include all whose box overlaps `box`.
  template <class F>
  void visit_ranges(const Box& box, F f) const {
    if (nodes_.empty()) return;
    std::array<std::size_t, kDepth> stack;  // NOLINT(*-member-init): written before it is read
    std::size_t size = 0;
    stack[size++] = 0;
    while (size > 0) {
      const Node& node = nodes_[stack[--size]];
      if (!node.box.overlaps(box)) continue;
      if (node.children == 0 || box.contains(node.box)) {
        f(node.begin, node.end);
      } else {
        stack[size++] = node.children + 1;
        stack[size++] = node.children;
      }
    }
  }

  /// Calls f(id, segment) for each segment whose box overlaps `box`.
  template <class F>
  void visit(const Box& box, F f) const {
    visit_ranges(box, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (segments_[i].box().overlaps(box)) f(ids_[i], segments_[i]);
      }
    });
  }

  /// Returns the nearest segment, or nothing if all are farther than `limit`.
  std::optional<Nearest> nearest(Vec2 p, double limit = kInfinity) const;
  /// Does the same among the segments whose id `accepts` is true of.
  template <class Accepts>
  std::optional<Nearest> nearest_of(Vec2 p, const Accepts& accepts, double limit = kInfinity) const {
    Nearest best{SIZE_MAX, limit};
    if (!nodes_.empty()) search(0, p, accepts, best);
    return best.id == SIZE_MAX ? std::nullopt : std::optional(best);
  }

  /// Returns whether any segment has a point in the box, boundary included.
  bool touches(const Box& box) const { return !nodes_.empty() && touches(0, box); }

 private:
  static constexpr std::size_t kDepth = 66;
  struct Node {
    Box box;
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t children = 0;  ///< The children are at this index and the next. It is 0 in a leaf.
  };

  void split(std::size_t node, const std::vector<Segment>& segments);
  template <class Accepts>
  void search(std::size_t node, Vec2 p, const Accepts& accepts, Nearest& best) const {
    const Node& here = nodes_[node];
    if (here.box.squared_distance(p) > square(best.distance) * (1 + kNoise)) return;
    if (here.children != 0) {
      const bool second_first =
          nodes_[here.children + 1].box.squared_distance(p) < nodes_[here.children].box.squared_distance(p);
      search(here.children + (second_first ? 1 : 0), p, accepts, best);
      search(here.children + (second_first ? 0 : 1), p, accepts, best);
      return;
    }
    for (std::size_t i = here.begin; i < here.end; ++i) {
      if (!accepts(ids_[i])) continue;
      const double distance = segments_[i].distance(p);
      if (distance < best.distance || (distance == best.distance && ids_[i] < best.id)) best = {ids_[i], distance};
    }
  }
  bool touches(std::size_t node, const Box& box) const;

  std::vector<Node> nodes_;
  std::vector<Segment> segments_;
  std::vector<std::size_t> ids_;
};

}  // namespace stipple
