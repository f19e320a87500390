#include "geometry/network/sites.h"

#include <cassert>

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

/// A road as the exits that follow it from a node.
struct Course {
  std::size_t from = 0;
  std::vector<Network::Exit> exits{};
  double length = 0;

  std::size_t to() const { return exits.back().to; }
};

std::vector<Course> courses_of(const Network& network) {
  std::vector<Course> courses;
  std::vector<bool> taken(network.edges().size());
  for (const bool rings : {false, true}) {
    for (std::size_t node = 0; node < network.nodes().size(); ++node) {
      if ((network.exits(node).size() == 2) != rings) continue;
      for (Network::Exit exit : network.exits(node)) {
        if (!taken[exit.edge]) courses.push_back({node});
        while (!taken[exit.edge]) {
          taken[exit.edge] = true;
          courses.back().exits.push_back(exit);
          courses.back().length += exit.length;
          if (const auto onward = network.exits(exit.to); onward.size() == 2)
            exit = onward[onward[0].edge == exit.edge ? 1 : 0];
        }
      }
    }
  }
  return courses;
}

/// Finds the roads that make up the rings of roundabouts. At the corner of a small block a way must turn sharply to
/// stay on it, and on a roundabout it need not.
class RingFinder {
 public:
  RingFinder(const Network& network, const std::vector<Course>& courses, double longest)
      : ways_(network.nodes().size()), on_ring_(courses.size()) {
    const auto heading = [&](std::size_t edge, bool forwards) {
      const double length = network.edges()[edge].length;
      const auto at = [&](double share) { return network.point_at({edge, length * (forwards ? share : 1 - share)}); };
      return (1 / std::max(norm(at(0.05) - at(0)), kTiny)) * (at(0.05) - at(0));
    };
    for (std::size_t c = 0; c < courses.size(); ++c) {
      const auto& [from, exits, length] = courses[c];
      if (length > longest * 0.75) continue;
      const Vec2 out = heading(exits[0].edge, exits[0].forwards);
      const Vec2 back = heading(exits.back().edge, !exits.back().forwards);
      ways_[from].push_back({c, courses[c].to(), length, out, -1 * back});
      ways_[courses[c].to()].push_back({c, from, length, back, -1 * out});
    }
    for (std::size_t node = 0; node < ways_.size(); ++node) {
      for (const Way& first : ways_[node]) {
        steps_ = 0;
        if (first.to != node && closes(node, first, first, longest - first.length)) on_ring_[first.course] = true;
      }
    }
  }

  bool is_on_ring(std::size_t course) const { return on_ring_[course]; }

 private:
  struct Way {
    std::size_t course;
    std::size_t to;
    double length;
    Vec2 leaving;
    Vec2 arriving;
  };

  bool closes(std::size_t start, const Way& first, const Way& last, double left) {
    const auto follows = [&](const Way& next) {
      return next.course != last.course && dot(last.arriving, next.leaving) > 0.5;
    };
    if (last.to == start) return follows(first);
    // A tangle of short lines has too many ways to try them all.
    return ++steps_ < 200 && std::any_of(ways_[last.to].begin(), ways_[last.to].end(), [&](const Way& next) {
      return next.length <= left && follows(next) && closes(start, first, next, left - next.length);
    });
  }

  std::vector<std::vector<Way>> ways_;  ///< These leave each node.
  std::vector<bool> on_ring_;
  int steps_ = 0;
};

}  // namespace

double RoadSites::usual_road(const Network& network) {
  std::vector<double> lengths;
  for (const Course& course : courses_of(network)) lengths.push_back(course.length);
  return median(lengths);
}

RoadSites::RoadSites(const Network& network, double radius, double link_length) : edges_(network.edges().size()) {
  assert(radius >= 0 && link_length > 0);
  const std::vector<Course> courses = courses_of(network);
  radius += network.tolerance();

  const RingFinder rings(network, courses, 16 * radius);
  const auto is_inner = [&](std::size_t c) {
    return (courses[c].length <= radius || rings.is_on_ring(c)) && network.is_junction(courses[c].from) &&
           network.is_junction(courses[c].to());
  };
  DisjointSets near(network.nodes().size());
  for (std::size_t c = 0; c < courses.size(); ++c) {
    if (is_inner(c)) near.merge(courses[c].from, courses[c].to());
  }
  const std::vector<std::size_t> labels = near.labels();
  std::vector<std::optional<std::size_t>> junction_of(labels.size());
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (!network.is_junction(node)) continue;
    const std::size_t index = junction_of[labels[node]].value_or(junctions_.size());
    if (index == junctions_.size()) junctions_.emplace_back();
    junction_of[labels[node]] = index;
    Junction& junction = junctions_[index];
    junction.nodes.push_back(node);
    junction.at =
        junction.at + (1 / static_cast<double>(junction.nodes.size())) * (network.nodes()[node].at - junction.at);
  }

  for (std::size_t c = 0; c < courses.size(); ++c) {
    const auto& [from, exits, length] = courses[c];
    Road& road = roads_.emplace_back(Road{{junction_of[labels[from]], junction_of[labels[courses[c].to()]]}, {}});
    const double reach =
        is_inner(c) ? length / 2 : std::min(radius, road.ends[0] && road.ends[1] ? length / 2 : length);
    road.open = {road.ends[0] ? reach : 0, road.ends[1] ? length - reach : length};
    double passed = 0;
    for (const Network::Exit& exit : exits) {
      edges_[exit.edge] = {c, exit.forwards ? passed : passed + exit.length, exit.forwards ? 1.0 : -1};
      passed += exit.length;
    }
    for (const std::size_t end : {0, 1}) {
      const std::optional<std::size_t> index = road.ends[end];
      if (!index) continue;
      const EdgeSpans own = spans_of(exits, end == 0 ? Interval{0, reach} : Interval{length - reach, length});
      junctions_[*index].spans.insert(junctions_[*index].spans.end(), own.begin(), own.end());
      if (!is_inner(c)) junctions_[*index].arms.push_back((end == 0 ? exits[0] : exits.back()).edge);
    }
    if (road.open.length() > 0) add_links(network, exits, length, link_length);
  }
}

EdgeSpans RoadSites::spans_of(const Exits& course, Interval along) const {
  EdgeSpans spans;
  for (const Network::Exit& exit : course) {
    const OnRoad& edge = edges_[exit.edge];
    const auto [low, high] = std::minmax({edge.sign * (along.from - edge.start), edge.sign * (along.to - edge.start)});
    if (const Interval span{std::max(0.0, low), std::min(exit.length, high)}; span.length() > 0)
      spans.emplace_back(exit.edge, span);
  }
  return spans;
}

// Cuts the open part of the newest road.
void RoadSites::add_links(const Network& network, const Exits& course, double length, double link_length) {
  Road& road = roads_.back();
  const double count = std::max(1.0, std::round(road.open.length() / link_length));
  const Place end{course.back().edge, course.back().forwards ? course.back().length : 0};
  road.first_link = links_.size();
  road.links = static_cast<std::size_t>(count);
  for (std::size_t part = 0; part < road.links; ++part) {
    const auto along = [&](double share) {
      return std::lerp(road.open.from, road.open.to, (static_cast<double>(part) + share) / count);
    };
    const auto passes = [&](const Network::Exit& exit) {
      return edges_[exit.edge].start + (exit.forwards ? exit.length : 0) >= along(0.5);
    };
    const Network::Exit& exit = *std::find_if(course.begin(), course.end() - 1, passes);
    const Place middle{exit.edge,
                       std::clamp(edges_[exit.edge].sign * (along(0.5) - edges_[exit.edge].start), 0.0, exit.length)};
    links_.push_back({spans_of(course, {along(0), along(1)}),
                      middle,
                      along(1) - along(0),
                      {RoadEnd{road.ends[0], network.place_of(course[0]), {along(0), along(1)}},
                       RoadEnd{road.ends[1], end, {length - along(1), length - along(0)}}},
                      part,
                      road.links});
  }
}

RoadSites::Id RoadSites::holding(Place place) const {
  const auto [index, start, sign] = edges_[place.edge];
  const Road& road = roads_[index];
  const double along = start + sign * place.offset;
  const auto& [first, last] = road.ends;
  if (first && (along <= road.open.from || (road.links == 0 && !last))) return {true, *first};
  if (last && (along >= road.open.to || road.links == 0)) return {true, *last};
  const double part = std::max(0.0, along - road.open.from) / road.open.length() * static_cast<double>(road.links);
  return {false, road.first_link + std::min(static_cast<std::size_t>(part), road.links - 1)};
}

}  // namespace stipple
