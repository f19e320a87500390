#include "geometry/index/segment_index.h"

#include <numeric>

namespace stipple {
namespace {

constexpr std::size_t kLeafSize = 8;

/// A segment meets a box if their bounding boxes overlap and the segment's line passes through the box.
bool crosses(const Segment& segment, const Box& box) {
  if (!segment.box().overlaps(box)) return false;
  const Vec2 along = segment.b - segment.a;
  const double half_shadow = (std::abs(along.y) * box.width() + std::abs(along.x) * box.height()) / 2;
  return std::abs(cross(along, box.centre() - segment.a)) <= half_shadow;
}

}  // namespace

SegmentIndex::SegmentIndex(const std::vector<Segment>& segments) : ids_(segments.size()) {
  if (segments.empty()) return;
  std::iota(ids_.begin(), ids_.end(), 0);
  nodes_.push_back({{}, 0, segments.size()});
  split(0, segments);
  segments_.reserve(segments.size());
  for (const std::size_t id : ids_) segments_.push_back(segments[id]);
}

void SegmentIndex::split(std::size_t node, const std::vector<Segment>& segments) {
  const std::size_t begin = nodes_[node].begin;
  const std::size_t end = nodes_[node].end;
  Box middles;
  for (std::size_t i = begin; i < end; ++i) {
    const Segment& segment = segments[ids_[i]];
    nodes_[node].box.add(segment.a);
    nodes_[node].box.add(segment.b);
    middles.add(segment.a + segment.b);
  }
  if (end - begin <= kLeafSize) return;

  // Split near the median, at a multiple of the leaf size so that leaves are full.
  const auto axis = middles.width() > middles.height() ? &Vec2::x : &Vec2::y;
  const auto key = [&](std::size_t id) { return segments[id].a.*axis + segments[id].b.*axis; };
  const std::size_t middle = begin + ((end - begin) / 2 + kLeafSize - 1) / kLeafSize * kLeafSize;
  std::nth_element(ids_.data() + begin, ids_.data() + middle, ids_.data() + end,
                   [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  const std::size_t children = nodes_.size();
  nodes_[node].children = children;
  nodes_.push_back({{}, begin, middle});
  nodes_.push_back({{}, middle, end});
  split(children, segments);
  split(children + 1, segments);
}

std::optional<SegmentIndex::Nearest> SegmentIndex::nearest(Vec2 p, double limit) const {
  return nearest_of(
      p, [](std::size_t) { return true; }, limit);
}

bool SegmentIndex::touches(std::size_t node, const Box& box) const {
  const Node& here = nodes_[node];
  if (!here.box.overlaps(box)) return false;
  if (here.children != 0) return touches(here.children, box) || touches(here.children + 1, box);
  return std::any_of(segments_.data() + here.begin, segments_.data() + here.end,
                     [&](const Segment& segment) { return crosses(segment, box); });
}

}  // namespace stipple
