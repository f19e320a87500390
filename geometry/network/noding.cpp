#include "geometry/network/noding.h"

#include <cassert>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "geometry/base/disjoint_sets.h"

namespace stipple {
namespace {

/// Joins each end to itself, so that it becomes a meeting, and to whatever it touches under the rule. Returns how many
/// ends were joined to a line between its ends.
std::size_t join_ends(std::span<const Track> lines, const LineSegments& all, Junctions rule, double tolerance,
                      std::vector<Join>& joins) {
  std::size_t side_roads = 0;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (const bool first : {true, false}) {
      const Vec2 p = first ? lines[line].vertices.front() : lines[line].vertices.back();
      const Stop end{line, first ? lines[line].along.front() : lines[line].along.back()};
      bool on_middle = false;
      joins.push_back({end, end});
      all.index().visit(Box{p, p}.grown(tolerance), [&](std::size_t id, const Segment& segment) {
        if (segment.distance(p) > tolerance) return;
        Stop stop = all.nearest_on(id, p);
        const Interval span = lines[stop.line].span();
        const double nearer = stop.along - span.from < span.to - stop.along ? span.from : span.to;
        const bool at_end = std::abs(stop.along - nearer) <= 2 * tolerance;
        if (at_end) stop.along = nearer;
        if (at_end || rule != Junctions::Ends) joins.push_back({end, stop});
        on_middle = on_middle || (!at_end && rule != Junctions::Ends);
      });
      side_roads += on_middle ? 1 : 0;
    }
  }
  return side_roads;
}

/// Joins segments at their shared vertices and crossings, as the rule allows. Returns how many crossings lie away from
/// any vertex.
std::size_t join_middles(std::span<const Track> lines, const LineSegments& all, Junctions rule, double tolerance,
                         std::vector<Join>& joins) {
  // Lines that are drawn twice cross at one place several times.
  std::set<Vec2> crossings;
  const double grain = 100 * std::max(tolerance, kTiny);
  for (std::size_t id = 0; id < all.segments().size(); ++id) {
    const Segment& own = all.segments()[id];
    all.index().visit(own.box().grown(tolerance), [&](std::size_t other, const Segment& segment) {
      if (other >= id) return;
      // A vertex that follows on in one line is no meeting.
      const Stop start = all.stop_at(id, 0);
      const Stop end = all.stop_at(other, 1);
      if (end.line == start.line && end.along == start.along) return;

      bool shared = false;
      for (const double mine : {0.0, 1.0}) {
        for (const double theirs : {0.0, 1.0}) {
          if (norm((mine == 0 ? own.a : own.b) - (theirs == 0 ? segment.a : segment.b)) > tolerance) continue;
          shared = true;
          if (rule != Junctions::Ends) joins.push_back({all.stop_at(id, mine), all.stop_at(other, theirs)});
        }
      }

      // Segments that share no vertex may still cross or touch.
      const auto met = shared ? std::nullopt : meeting(own, segment, tolerance);
      if (!met || lines[start.line].level != lines[end.line].level) return;
      const Vec2 p = own.at(met->from);
      const auto far = [&](Vec2 vertex) { return norm(vertex - p) > 4 * tolerance; };
      if (far(own.a) && far(own.b) && far(segment.a) && far(segment.b))
        crossings.insert({std::round(p.x / grain), std::round(p.y / grain)});
      if (rule == Junctions::Crossings) joins.push_back({all.stop_at(id, met->from), all.nearest_on(other, p)});
    });
  }
  return crossings.size();
}

/// Makes the links and the meetings from the joins.
void cut(const std::vector<Join>& joins, double tolerance, Noding& noding) {
  // Sort the stops of all joins along the lines. Join i has the stops 2i and 2i + 1.
  const auto stop = [&](std::size_t i) -> const Stop& { return i % 2 == 0 ? joins[i / 2].from : joins[i / 2].to; };
  std::vector<std::size_t> order(2 * joins.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::tie(stop(a).line, stop(a).along) < std::tie(stop(b).line, stop(b).along);
  });

  // Consecutive stops on a line bound a link, or are one meeting if they nearly coincide. Even the shortest line gets
  // one link.
  DisjointSets same(order.size());
  for (std::size_t i = 0; i < joins.size(); ++i) same.merge(2 * i, 2 * i + 1);
  for (std::size_t k = 1, first = 0; k < order.size(); ++k) {
    const Stop& start = stop(order[first]);
    const Stop& next = stop(order[k]);
    const bool last = k + 1 == order.size() || stop(order[k + 1]).line != next.line;
    const bool has_link = !noding.links.empty() && noding.links.back().line == next.line;
    if (next.line != start.line) {
      first = k;
    } else if (next.along - start.along > 2 * tolerance || (last && !has_link)) {
      noding.links.push_back({next.line, {start.along, next.along}, order[first], order[k], noding.links.size()});
      first = k;
    } else {
      same.merge(order[first], order[k]);
      if (last) noding.links.back().span.to = next.along;
    }
  }

  // The links' ends are stops so far, and now become meetings.
  const std::vector<std::size_t> labels = same.labels();
  noding.meetings = *std::max_element(labels.begin(), labels.end()) + 1;
  for (Link& link : noding.links) {
    link.from = labels[link.from];
    link.to = labels[link.to];
  }
}

/// Gives each level that passes through a meeting, but for the first, a meeting of its own. A level passes through if
/// two of its links leave at more than a right angle.
void split_levels(std::span<const Track> lines, Noding& noding) {
  struct End {
    std::size_t* meeting;
    Vec2 way;
  };
  std::map<std::pair<std::size_t, std::size_t>, std::vector<End>> ends;  // The key is a meeting and a level.
  for (Link& link : noding.links) {
    const Track& line = lines[link.line];
    const auto at = [&](double share) { return line.point_at(std::lerp(link.span.from, link.span.to, share)); };
    ends[{link.from, line.level}].push_back({&link.from, at(0.01) - at(0)});
    ends[{link.to, line.level}].push_back({&link.to, at(0.99) - at(1)});
  }
  std::vector<std::size_t> passing(noding.meetings);
  for (const auto& [key, own] : ends) {
    bool passes = false;
    for (const End& a : own) {
      for (const End& b : own) passes = passes || dot(a.way, b.way) < 0;
    }
    if (!passes || ++passing[key.first] == 1) continue;
    for (const End& end : own) *end.meeting = noding.meetings;
    ++noding.meetings;
    noding.overpasses += passing[key.first] == 2 ? 1 : 0;
  }
}

/// Returns nothing if two links between the same meetings take different courses, and otherwise whether they run
/// against each other. The courses are compared at four places.
std::optional<bool> opposed(const Link& a, const Link& b, std::span<const Track> lines, double tolerance) {
  const auto at = [&](const Link& link, double f) {
    return lines[link.line].point_at(std::lerp(link.span.from, link.span.to, f));
  };
  for (const bool turned : {false, true}) {
    const auto agrees = [&](double f) {
      return norm(at(a, f) - at(b, turned ? 1 - f : f)) <= 8 * tolerance + kMargin * a.span.length();
    };
    if (agrees(0.2) && agrees(0.5) && agrees(0.7) && agrees(0.9)) return turned;
  }
  return std::nullopt;
}

/// Sets the twin of each link that is drawn twice, and of each speck, which is a loop too short to tell from a point.
void find_twins(std::span<const Track> lines, double tolerance, Noding& noding) {
  std::vector<Link>& links = noding.links;
  const auto is_speck = [&](const Link& link) { return link.from == link.to && link.span.length() <= 8 * tolerance; };

  // Only links on one level between the same two meetings can be twins, so sort them into such groups.
  const auto key = [&](std::size_t i) {
    return std::tuple(std::min(links[i].from, links[i].to), std::max(links[i].from, links[i].to),
                      lines[links[i].line].level);
  };
  std::vector<std::size_t> order(links.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });

  // A link's twin is the first of its group that takes the same course.
  std::vector<std::size_t> link_at(noding.meetings, links.size());
  for (std::size_t k = 0, first = 0; k < order.size(); ++k) {
    if (key(order[k]) != key(order[first])) first = k;
    Link& link = links[order[k]];
    if (is_speck(link)) continue;
    for (std::size_t j = first; j < k && link.twin == order[k]; ++j) {
      const Link& earlier = links[order[j]];
      const auto turned =
          earlier.twin == order[j] && !is_speck(earlier) ? opposed(link, earlier, lines, tolerance) : std::nullopt;
      if (!turned) continue;
      link.twin = order[j];
      if (*turned) link.on_twin = {1, 0};
      noding.doubled_length += link.span.length();
    }
    if (link.twin == order[k]) link_at[link.from] = link_at[link.to] = order[k];
  }

  // A speck stands at the end of a real link at its meeting, if there is one.
  for (Link& link : links) {
    if (!is_speck(link) || link_at[link.from] == links.size()) continue;
    link.twin = link_at[link.from];
    link.on_twin = links[link.twin].from == link.from ? Interval{0, 0} : Interval{1, 1};
  }
}

}  // namespace

LineSegments::LineSegments(std::span<const Track> lines) : lines_(lines) {
  for (std::size_t line = 0; line < lines.size(); ++line) {
    const Path& path = lines[line].vertices;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
      if (path[i] == path[i + 1]) continue;
      segments_.push_back({path[i], path[i + 1]});
      starts_.emplace_back(line, i);
    }
  }
  index_ = SegmentIndex(segments_);
}

Stop LineSegments::stop_at(std::size_t segment, double fraction) const {
  const auto [line, i] = starts_[segment];
  return {line, std::lerp(lines_[line].along[i], lines_[line].along[i + 1], std::clamp(fraction, 0.0, 1.0))};
}

Noding Noding::of(std::span<const Track> lines, Junctions rule, double tolerance, std::vector<Join> joins) {
  assert(!lines.empty() && tolerance >= 0);
  const LineSegments all(lines);
  Noding noding;
  noding.side_roads = join_ends(lines, all, rule, tolerance, joins);
  noding.crossings = join_middles(lines, all, rule, tolerance, joins);
  cut(joins, tolerance, noding);
  if (std::any_of(lines.begin(), lines.end(), [](const Track& line) { return line.level > 0; }))
    split_levels(lines, noding);
  find_twins(lines, tolerance, noding);
  return noding;
}

std::size_t Noding::link_at(Stop stop) const {
  auto link = std::partition_point(links.begin(), links.end(), [&](const Link& one) {
    return one.line < stop.line || (one.line == stop.line && one.span.to < stop.along);
  });
  if (link == links.end() || link->line != stop.line) --link;
  return static_cast<std::size_t>(link - links.begin());
}

}  // namespace stipple
