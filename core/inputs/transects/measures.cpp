#include "core/inputs/transects/measures.h"

#include <cassert>

#include "core/io/text/text.h"

namespace stipple {
namespace {

/// Adds each edge that has a length, turned round if the part's measures fall. Vertices that the import added get their
/// measures in proportion.
void add_edges(const Path& part, const std::vector<double>& measures, const ShapeImport& import, const Frame& frame,
               std::vector<Track>& edges) {
  std::vector<std::size_t> kept;
  const Path line = import.line(part, &kept);
  const std::vector<double> along = frame.distances_along(line);
  for (std::size_t i = 1; i < part.size(); ++i) {
    const double length = along[kept[i]] - along[kept[i - 1]];
    if (!(length > 0)) continue;
    Track& edge = edges.emplace_back();
    for (std::size_t k = kept[i - 1]; k <= kept[i]; ++k) {
      edge.vertices.push_back(line[k]);
      edge.along.push_back(std::lerp(measures[i - 1], measures[i], (along[k] - along[kept[i - 1]]) / length));
    }
    if (measures.back() < measures.front()) {
      std::reverse(edge.vertices.begin(), edge.vertices.end());
      std::reverse(edge.along.begin(), edge.along.end());
    }
  }
}

}  // namespace

std::vector<Track> measured_tracks(const TransectRecords::Transect& route, std::size_t index, const ShapeImport& import,
                                   const Frame& frame, double touch) {
  assert(route.measures.size() == route.parts.size());
  std::vector<Track> edges;
  for (std::size_t part = 0; part < route.parts.size(); ++part)
    add_edges(route.parts[part], route.measures[part], import, frame, edges);
  const auto span = [](const Track& edge) { return std::pair(edge.along.front(), edge.along.back()); };
  std::stable_sort(edges.begin(), edges.end(), [&](const Track& a, const Track& b) { return span(a) < span(b); });

  // In order of their measures, each edge either continues the last track or starts a new one.
  std::vector<Track> tracks;
  for (Track& edge : edges) {
    const auto [from, to] = span(edge);
    const double reached = tracks.empty() ? -kInfinity : tracks.back().along.back();
    const double slack = 4 * rounding_at(std::abs(from));
    if (to < from || from < reached - slack) {
      throw DataError(
          "on transect {} the measures turn back or come twice near {}; correct them, or name each route with {}",
          in_quotes(route.id), from, option::kIdField);
    }
    if (from <= reached + slack && norm(edge.vertices.front() - tracks.back().vertices.back()) <= touch) {
      tracks.back().vertices.insert(tracks.back().vertices.end(), edge.vertices.begin() + 1, edge.vertices.end());
      for (const double measure : std::span(edge.along).subspan(1))
        tracks.back().along.push_back(std::max(measure, reached));
    } else {
      tracks.push_back({index, std::move(edge.vertices), std::move(edge.along)});
    }
  }
  std::erase_if(tracks, [](const Track& track) { return !(track.span().length() > 0); });
  return tracks;
}

Unit unit_of_measures(const std::vector<Track>& tracks, const Frame& frame, Monitor& monitor) {
  constexpr double kMostOff = 1.25;
  const Unit& drawn = frame.unit();
  if (drawn.metres == 0) return drawn;

  double length = 0;
  double measured = 0;
  for (const Track& track : tracks) {
    length += frame.distances_along(track.vertices).back() * drawn.metres;
    measured += track.span().length();
  }

  for (const Unit& unit :
       {drawn, unit_of_size(1, ""), unit_of_size(1000, ""), unit_of_size(1609.344, ""), unit_of_size(0.3048, "")}) {
    if (std::abs(std::log(length / measured / unit.metres)) > std::log(kMostOff)) continue;
    monitor.notice("the measures are taken to be in {}, to judge by the length of the lines", unit.name);
    return unit;
  }
  monitor.notice(
      "the measures fit no usual unit of length, as one of them is {:.4g} m of line; they are taken as they are",
      length / measured);
  return {};
}

}  // namespace stipple
