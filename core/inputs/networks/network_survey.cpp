#include "core/inputs/networks/network_survey.h"

#include <set>

#include "core/inputs/lengths.h"
#include "geometry/network/reach.h"

namespace stipple {
namespace {

Track part_of(const Track& track, Interval span) {
  if (span.from <= track.along.front() && span.to >= track.along.back()) return track;
  Track part{track.transect, {track.point_at(span.from)}, {span.from}};
  for (std::size_t i = 0; i < track.along.size(); ++i) {
    if (track.along[i] <= span.from || track.along[i] >= span.to) continue;
    part.vertices.push_back(track.vertices[i]);
    part.along.push_back(track.along[i]);
  }
  part.vertices.push_back(track.point_at(span.to));
  part.along.push_back(span.to);
  return part;
}

std::size_t count_ends(const std::vector<Join>& joins) {
  std::set<std::pair<std::size_t, double>> ends;
  for (const Join& join : joins) ends.emplace(join.from.line, join.from.along);
  return ends.size();
}

/// A free end within a fiftieth of the median edge's length of a line was likely meant to meet it.
void warn_of_near_misses(const Network& network, const Survey& survey, Junctions rule, Monitor& monitor) {
  std::vector<double> lengths;
  for (const Network::Edge& edge : network.edges()) lengths.push_back(edge.length);
  std::nth_element(lengths.begin(), lengths.begin() + std::ssize(lengths) / 2, lengths.end());
  const std::vector<Join> misses = near_misses(network, rule, lengths[lengths.size() / 2] / 50);
  const auto point = [&](Stop stop) { return network.lines()[stop.line].point_at(stop.along); };
  if (misses.empty()) return;

  double widest = 0;
  for (const Join& miss : misses) widest = std::max(widest, norm(point(miss.from) - point(miss.to)));
  Vec2 first = point(misses[0].from);
  survey.frame.to_output_crs({&first, 1});
  monitor.warning(
      "{} within {} of a line without meeting it, the first at ({:.9g}, {:.9g}); if they should meet, set {}",
      counted(count_ends(misses), "free end"), survey.unit.show(widest), first.x, first.y, option::kJoin);
}

void describe(const Network& network, const std::vector<double>& exposures, const JoinSettings& settings,
              const Unit& unit, Monitor& monitor) {
  const Noding& noding = network.noding();
  if (noding.side_roads > 0)
    monitor.notice("joined {} to the middle of the line that it touches", counted(noding.side_roads, "end"));
  if (noding.crossings > 0 && settings.junctions == Junctions::Crossings) {
    monitor.notice("made junctions of {} without a shared vertex", counted(noding.crossings, "crossing"));
  } else if (noding.crossings > 0) {
    monitor.notice("{} without a shared vertex taken as bridges; if they are junctions, set {} crossings",
                   counted(noding.crossings, "crossing"), option::kJunctions);
  }
  if (noding.overpasses > 0)
    monitor.notice("kept lines apart at {} where their levels differ", counted(noding.overpasses, "crossing"));
  if (noding.doubled_length > 0) {
    const bool differ = std::any_of(noding.links.begin(), noding.links.end(), [&](const Link& link) {
      return !link.is_speck() && exposures[link.line] != exposures[noding.links[link.twin].line];
    });
    monitor.warning("{} of line is drawn twice, and counts once{}", unit.show(noding.doubled_length),
                    differ ? ", with the greatest of its exposures" : "");
  }
  if (const std::size_t parts = network.part_lengths().size(); parts > 1) {
    const double share = network.part_lengths()[0] / network.length();
    monitor.say(
        share < 0.5 ? Tone::Warning : Tone::Notice,
        fmt::format(
            "the network has {} separate parts, the longest with {:.3g}% of its length; {} and {} can connect them",
            parts, 100 * share, option::kJoin, option::kJunctions));
  }
}

}  // namespace

SurveySettings network_lines(const Arguments& args, const option::Dataset& lines) {
  SurveySettings settings = SurveySettings::from(args, lines);
  settings.name_field = args.named(option::kNameField);
  settings.level_field = args.named(option::kLevelField);
  settings.stitches = JoinSettings::from(args).junctions != Junctions::Ends;
  return settings;
}

JoinSettings JoinSettings::from(const Arguments& args) {
  return {static_cast<Junctions>(args.choice(option::kJunctions)), args.named(option::kJoin)};
}

Network network_of(const Survey& survey, const JoinSettings& settings, Monitor& monitor) {
  std::vector<Track> lines;
  std::vector<double> exposures;
  std::set<std::string_view> levels{""};
  for (const Road& road : survey.roads) levels.insert(road.level);
  for (const Survey::Part& stretch : survey.stretches) {
    Track& line = lines.emplace_back(part_of(survey.tracks[stretch.track], stretch.span));
    line.level = static_cast<std::size_t>(std::distance(levels.begin(), levels.find(survey.road_of(line).level)));
    exposures.push_back(stretch.exposure);
  }
  const auto build = [&](std::vector<Join> joins) {
    Noding noding = Noding::of(lines, settings.junctions, survey.tolerance, std::move(joins));
    monitor.check();
    return Network(lines, exposures, std::move(noding), 4 * survey.rounding);
  };

  // Free ends are known only once the network is built, so closing gaps means building it again.
  Network network = build({});
  const double mean_edge = network.length() / static_cast<double>(network.edges().size());
  if (const auto gap = plausible_length(settings.join, {0, mean_edge}, survey.unit, monitor)) {
    const std::vector<Join> joins = near_misses(network, settings.junctions, *gap);
    monitor.notice("joined {} to what lies within {}", counted(count_ends(joins), "free end"), survey.unit.show(*gap));
    if (!joins.empty()) network = build(joins);
  }

  describe(network, exposures, settings, survey.unit, monitor);
  warn_of_near_misses(network, survey, settings.junctions, monitor);
  return network;
}

}  // namespace stipple
