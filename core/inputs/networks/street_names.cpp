#include "core/inputs/networks/street_names.h"

#include <map>
#include <set>

#include "core/io/text/text.h"

namespace stipple {
namespace {

std::string as_phrase(std::vector<std::string> names, std::size_t most = SIZE_MAX) {
  if (const std::size_t count = names.size(); count > most) {
    names.resize(most);
    names.push_back(fmt::format("{} more", count - most));
  }
  if (names.size() < 2) return join(names, "");
  const std::string last = names.back();
  names.pop_back();
  return join(names, ", ") + " and " + last;
}

}  // namespace

StreetNames::StreetNames(const Survey& survey, const Network& network)
    : network_(network), unit_(survey.unit), names_(network.noding().links.size()) {
  for (const Link& link : network.noding().links) {
    const std::string& name = survey.road_of(network.lines()[link.line]).name;
    std::string_view& own = names_[link.twin];
    if (!link.is_speck() && !name.empty() && (own.empty() || name < own)) own = name;
  }
}

std::string_view StreetNames::at(Place place) const { return names_[network_.link_at(place)]; }

std::vector<std::string> StreetNames::around(const std::vector<std::size_t>& nodes) const {
  std::set<std::string> names;
  for (const std::size_t node : nodes) {
    for (const Network::Exit& exit : network_.exits(node)) names.emplace(at(network_.place_of(exit)));
  }
  names.erase("");
  return {names.begin(), names.end()};
}

std::string StreetNames::of_junction(const RoadSites::Junction& junction) const {
  const std::vector<std::string> names = around(junction.nodes);
  return names.size() == 1 ? "a junction on " + names[0] : as_phrase(names);
}

std::string StreetNames::of_link(const RoadSites& sites, const RoadSites::Link& link) const {
  const std::string own(at(link.middle));
  // A landmark is a street that this one meets, or else a junction that its road comes to under another name.
  struct Landmark {
    bool is_met;
    std::string name;
    const RoadSites::RoadEnd* end;
  };
  std::vector<Landmark> marks;
  for (const RoadSites::RoadEnd& end : link.ends) {
    if (!end.junction) continue;
    std::vector<std::string> names = around(sites.junctions()[*end.junction].nodes);
    const bool is_met = at(end.place) == own;
    if (is_met) std::erase(names, own);
    if (!names.empty()) marks.push_back({is_met, is_met ? names[0] : "the junction of " + as_phrase(names), &end});
  }
  std::stable_sort(marks.begin(), marks.end(), [](const Landmark& a, const Landmark& b) {
    return std::tie(b.is_met, a.name) < std::tie(a.is_met, b.name);
  });
  if (marks.empty())
    return own.empty() || link.parts == 1 ? own : fmt::format("{}, part {} of {}", own, link.part + 1, link.parts);

  const std::string street = own.empty() ? "an unnamed road" : own;
  const auto& [is_met, landmark, end] = marks[0];
  const std::string away =
      fmt::format("{} to {}", to_within(end->away.from, link.length / 20), to_within(end->away.to, link.length / 20)) +
      (unit_.named() ? " " + unit_.name : "");
  if (marks.size() == 2 && marks[1].is_met && marks[1].name != landmark) {
    return fmt::format("{} between {} and {}{}", street, landmark, marks[1].name,
                       link.parts > 1 ? fmt::format(", {} from {}", away, landmark) : "");
  }
  const Vec2 way = network_.point_at(link.middle) - network_.point_at(end->place);
  const std::string_view side =
      std::abs(way.x) > std::abs(way.y) ? (way.x > 0 ? "east" : "west") : (way.y > 0 ? "north" : "south");
  return fmt::format("{}, {} {} of {}", street, away, side, landmark);
}

std::string StreetNames::of_ground(const EdgeSpans& spans, Place top, std::size_t most) const {
  std::map<std::string, double> lengths;
  for (const auto& [edge, span] : spans) {
    constexpr std::array kShares{0.1, 0.3, 0.5, 0.7, 0.9};
    for (const double share : kShares)
      lengths[std::string(at({edge, std::lerp(span.from, span.to, share)}))] += span.length();
  }
  lengths[std::string(at(top))] = kInfinity;
  lengths.erase("");
  std::vector<std::string> names;
  names.reserve(lengths.size());
  for (const auto& [name, length] : lengths) names.push_back(name);
  std::stable_sort(names.begin(), names.end(), [&](const auto& a, const auto& b) { return lengths[a] > lengths[b]; });
  return as_phrase(names, most);
}

}  // namespace stipple
