#include "geometry/network/network.h"

#include <array>
#include <cassert>
#include <numeric>

#include "geometry/base/disjoint_sets.h"

namespace stipple {

Network::Network(std::vector<Track> lines, const std::vector<double>& exposures, Noding noding, double tolerance)
    : lines_(std::move(lines)), noding_(std::move(noding)), positions_(noding_.links.size()), tolerance_(tolerance) {
  assert(!lines_.empty() && exposures.size() == lines_.size() && !noding_.links.empty());
  merge_chains(exposures);
  put_in_order();
  connect();
  Box bounds;
  for (const Track& line : lines_) {
    for (const Vec2 p : line.vertices) bounds.add(p);
  }
  extent_ = std::min(bounds.width() + bounds.height(), part_lengths_[0]);
}

// Makes the edges. A chain passes through every meeting that has exactly two links of one exposure, and the other
// meetings are nodes. The ends of edges are numbered as meetings until put_in_order() numbers the nodes.
void Network::merge_chains(const std::vector<double>& exposures) {
  const std::vector<Link>& links = noding_.links;
  std::vector<std::vector<std::size_t>> ends(noding_.meetings);  // Link i has the ends 2i and 2i + 1.
  std::vector<double> greatest(links.size());
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (!links[i].is_speck()) greatest[links[i].twin] = std::max(greatest[links[i].twin], exposures[links[i].line]);
    if (links[i].twin != i) continue;
    ends[links[i].from].push_back(2 * i);
    ends[links[i].to].push_back(2 * i + 1);
  }
  const auto exposure = [&](std::size_t end) { return greatest[end / 2]; };
  const auto passes = [&](std::size_t meeting) {
    return ends[meeting].size() == 2 && exposure(ends[meeting][0]) == exposure(ends[meeting][1]);
  };

  // Follow each chain from a node to the next. What is left after that are rings, which get a node anywhere.
  std::vector<bool> taken(links.size());
  for (const bool rings : {false, true}) {
    for (std::size_t meeting = 0; meeting < ends.size(); ++meeting) {
      for (std::size_t end : passes(meeting) == rings ? ends[meeting] : std::vector<std::size_t>{}) {
        if (taken[end / 2]) continue;
        Edge& edge = edges_.emplace_back(Edge{meeting, meeting, 0, exposure(end)});
        while (!taken[end / 2]) {
          const Link& link = links[end / 2];
          taken[end / 2] = true;
          edge.links.push_back(end / 2);
          const double past = edge.length + link.span.length();
          positions_[end / 2] = {edges_.size() - 1,
                                 end % 2 == 0 ? Interval{edge.length, past} : Interval{past, edge.length}};
          edge.length = past;
          edge.to = end % 2 == 0 ? link.to : link.from;
          if (passes(edge.to)) end = ends[edge.to][ends[edge.to][0] == (end ^ 1U) ? 1 : 0];
        }
      }
    }
  }
}

// Turns, sorts and numbers the edges and nodes by their coordinates. Simulated events are drawn edge by edge, so this
// keeps a seed's results from depending on the order and direction of the lines.
void Network::put_in_order() {
  // Places are compared coarsely, since their last digits depend on how a line was drawn.
  const double grain = 0x1p12 * std::exp2(std::ceil(std::log2(std::max(tolerance_, kTiny))));

  // An edge's key is its two ends and a place between, which tells loops and parallel edges apart. The edge takes the
  // direction that gives the lower key.
  std::vector<std::pair<std::array<Vec2, 3>, Edge>> sorted;
  for (std::size_t e = 0; e < edges_.size(); ++e) {
    const auto at = [&](double share) {
      const Vec2 p = point_at({e, share * edges_[e].length});
      return Vec2{std::round(p.x / grain), std::round(p.y / grain)};
    };
    const std::array forwards{at(0), at(1), at(0.25)};
    const std::array backwards{at(1), at(0), at(0.75)};
    const bool turned = backwards < forwards;
    Edge& edge = sorted.emplace_back(turned ? backwards : forwards, std::move(edges_[e])).second;
    if (!turned) continue;
    std::swap(edge.from, edge.to);
    std::reverse(edge.links.begin(), edge.links.end());
    for (const std::size_t link : edge.links) {
      Interval& offsets = positions_[link].offsets;
      offsets = {edge.length - offsets.from, edge.length - offsets.to};
    }
  }

  // Nodes are numbered as the sorted edges reach them.
  std::stable_sort(sorted.begin(), sorted.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<std::size_t> node_of(noding_.meetings, SIZE_MAX);
  for (std::size_t e = 0; e < edges_.size(); ++e) {
    Edge& edge = edges_[e] = std::move(sorted[e].second);
    for (const std::size_t link : edge.links) positions_[link].edge = e;
    for (std::size_t* end : {&edge.from, &edge.to}) {
      if (node_of[*end] == SIZE_MAX) {
        node_of[*end] = nodes_.size();
        nodes_.push_back({point_at({e, end == &edge.from ? 0 : edge.length})});
      }
      *end = node_of[*end];
    }
  }
}

// Lists the exits of each node, and finds the connected parts.
void Network::connect() {
  DisjointSets parts(nodes_.size());
  first_exit_.assign(nodes_.size() + 1, 0);
  for (const Edge& edge : edges_) {
    parts.merge(edge.from, edge.to);
    ++first_exit_[edge.from + 1];
    ++first_exit_[edge.to + 1];
  }
  std::partial_sum(first_exit_.begin(), first_exit_.end(), first_exit_.begin());

  exits_.resize(2 * edges_.size());
  std::vector<std::size_t> next = first_exit_;
  const std::vector<std::size_t> labels = parts.labels();
  std::vector<double> lengths(*std::max_element(labels.begin(), labels.end()) + 1);
  for (std::uint32_t e = 0; e < edges_.size(); ++e) {
    const Edge& edge = edges_[e];
    exits_[next[edge.from]++] = {e, static_cast<std::uint32_t>(edge.to), edge.length, true};
    exits_[next[edge.to]++] = {e, static_cast<std::uint32_t>(edge.from), edge.length, false};
    lengths[labels[edge.from]] += edge.length;
    length_ += edge.length;
  }

  // Number the parts from the longest down.
  std::vector<std::size_t> order(lengths.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return lengths[a] > lengths[b]; });
  std::vector<std::size_t> rank(order.size());
  for (const std::size_t part : order) {
    rank[part] = part_lengths_.size();
    part_lengths_.push_back(lengths[part]);
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    nodes_[node].part = rank[labels[node]];
    if (!is_junction(node)) continue;
    for (const Exit& exit : exits(node)) nodes_[node].exposure += edges_[exit.edge].exposure;
    nodes_[node].exposure /= static_cast<double>(exits(node).size());
  }
}

void Network::raise_exposures(double power) {
  for (Edge& edge : edges_) edge.exposure = std::pow(edge.given, power);
  for (Node& node : nodes_) node.exposure = node.exposure > 0 ? std::pow(node.exposure, power) : 0;
}

Place Network::place_of(Stop stop) const {
  assert(stop.line < lines_.size());
  const Link& link = noding_.links[noding_.link_at(stop)];
  const double share =
      link.span.length() > 0 ? std::clamp((stop.along - link.span.from) / link.span.length(), 0.0, 1.0) : 0;
  const auto& [edge, offsets] = positions_[link.twin];
  const double offset = std::lerp(offsets.from, offsets.to, std::lerp(link.on_twin.from, link.on_twin.to, share));
  const double length = edges_[edge].length;
  return {edge, offset <= tolerance_ ? 0 : offset >= length - tolerance_ ? length : offset};
}

double Network::along(std::size_t link, double offset) const {
  const Interval offsets = positions_[link].offsets;
  const Interval span = noding_.links[link].span;
  return std::lerp(span.from, span.to,
                   offsets.length() != 0 ? std::clamp((offset - offsets.from) / offsets.length(), 0.0, 1.0) : 0);
}

std::size_t Network::link_at(Place place) const {
  assert(place.edge < edges_.size());
  const std::vector<std::size_t>& links = edges_[place.edge].links;
  return *std::partition_point(links.begin(), links.end() - 1, [&](std::size_t one) {
    return std::max(positions_[one].offsets.from, positions_[one].offsets.to) < place.offset;
  });
}

Stop Network::stop_at(Place place) const {
  const std::size_t link = link_at(place);
  return {noding_.links[link].line, along(link, place.offset)};
}

Vec2 Network::point_at(Place place) const {
  const Stop stop = stop_at(place);
  return lines_[stop.line].point_at(stop.along);
}

Path Network::between(std::size_t edge, Interval part) const {
  Path path;
  for (const std::size_t link : edges_[edge].links) {
    const double first = along(link, part.from);
    const double last = along(link, part.to);
    if (first == last) continue;
    Path piece = lines_[noding_.links[link].line].between({std::min(first, last), std::max(first, last)});
    if (first > last) std::reverse(piece.begin(), piece.end());
    path.insert(path.end(), piece.begin(), piece.end());
  }
  path.erase(std::unique(path.begin(), path.end()), path.end());
  return path;
}

}  // namespace stipple
