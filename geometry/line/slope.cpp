#include "geometry/line/slope.h"

#include <cassert>

namespace stipple {

Path plan_of(const Path3& line) {
  Path plan(line.size());
  std::transform(line.begin(), line.end(), plan.begin(), [](Vec3 p) { return p.plan(); });
  return plan;
}

Path3 level(const Path& line) {
  Path3 lifted(line.size());
  std::transform(line.begin(), line.end(), lifted.begin(), [](Vec2 p) { return Vec3{p.x, p.y}; });
  return lifted;
}

Path3 simplified(const Path3& line, double tolerance) {
  if (line.size() < 3) return line;
  // The ends of the chords that are still to be settled wait on a stack, with the nearest on top.
  Path3 kept{line[0]};
  std::vector<std::size_t> ends{line.size() - 1};
  for (std::size_t start = 0; !ends.empty();) {
    const Segment3 chord{line[start], line[ends.back()]};
    std::size_t farthest = start;
    double greatest = tolerance;
    for (std::size_t i = start + 1; i < ends.back(); ++i) {
      if (const double distance = chord.distance(line[i]); distance > greatest) {
        greatest = distance;
        farthest = i;
      }
    }
    if (farthest > start) {
      ends.push_back(farthest);
    } else {
      start = ends.back();
      ends.pop_back();
      kept.push_back(line[start]);
    }
  }
  return kept;
}

SlopeIndex::SlopeIndex(std::vector<Segment3> segments) : segments_(std::move(segments)) {
  std::vector<Segment> plans;
  for (const Segment3& segment : segments_) {
    Segment& plan = plans.emplace_back(Segment{segment.a.plan(), segment.b.plan()});
    // The index needs a length. It only narrows the search, so a little more does no harm.
    if (plan.a == plan.b) plan.b.x += kMargin * (segment.length() + std::abs(plan.b.x));
  }
  plan_ = SegmentIndex(plans);
}

std::size_t SlopeIndex::nearest(Vec3 p, std::size_t first, std::size_t past) const {
  assert(first < past && first < segments_.size());
  const auto is_allowed = [&](std::size_t id) { return id >= first && id < past; };
  // No segment is nearer in space than it is in plan, so the distance to any one bounds the search.
  const auto above = plan_.nearest(p.plan());
  std::size_t best = above && is_allowed(above->id) ? above->id : first;
  double least = segments_[best].distance(p);
  plan_.visit(Box{p.plan(), p.plan()}.grown(least), [&](std::size_t id, const Segment& /*plan*/) {
    const double distance = is_allowed(id) ? segments_[id].distance(p) : kInfinity;
    if (distance < least || (distance == least && id < best)) {
      least = distance;
      best = id;
    }
  });
  return best;
}

}  // namespace stipple
