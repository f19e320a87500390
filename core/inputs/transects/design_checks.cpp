#include "core/inputs/transects/design_checks.h"

#include "core/io/text/text.h"
#include "geometry/line/track_index.h"

namespace stipple {

void warn_if_branching(const Survey& survey, Monitor& monitor) {
  if (!survey.drawn() || survey.tracks.size() < 2) return;
  if (const std::size_t count = TrackIndex(survey.tracks, survey.tolerance).junctions(); count > 0) {
    monitor.warning(
        "the lines branch at {}, as a network does, but each is analysed by itself: events on either side of a "
        "junction are not neighbours; roads and rivers need the analysis `network`",
        counted(count, "place"));
  }
}

void warn_if_overlapping(const Survey& survey, Monitor& monitor) {
  if (!survey.drawn()) return;
  const TrackIndex::Overlap overlap = TrackIndex(survey.tracks, survey.tolerance).overlap();
  if (overlap.length == 0) return;
  const std::string& one = survey.ids[survey.tracks[overlap.track].transect];
  const std::string& other = survey.ids[survey.tracks[overlap.earlier].transect];
  monitor.warning(
      "lines overlap for {}, first {} with {}; what is drawn twice counts twice in the length, so remove it "
      "unless it was surveyed twice",
      survey.frame.unit().show(overlap.length), in_quotes(other), one == other ? "itself" : in_quotes(one));
}

void warn_if_past_traces(const Survey& survey, const std::vector<std::vector<Path>>& traces, Monitor& monitor) {
  if (survey.window) return;
  Path vertices;
  for (const std::vector<Path>& trace : traces) {
    for (const Path& part : trace) vertices.insert(vertices.end(), part.begin(), part.end());
  }
  Region hull = dissolve({convex_hull(vertices)});
  if (!(hull.area > 2 * hull.perimeter * Box::around(vertices).rounding())) return;
  const Window mapped(std::move(hull));
  double whole = 0;
  double beyond = 0;
  for (const Survey::Part& stretch : survey.stretches) {
    std::vector<Interval> outside{stretch.span};
    for (const Interval inside : intervals_inside(survey.tracks[stretch.track], mapped))
      outside = subtract(outside, inside, 0);
    whole += stretch.span.length();
    for (const Interval part : outside) beyond += part.length();
  }
  // n random traces leave more than 9/n of a line beyond them about once in a thousand.
  if (beyond / whole > std::max(0.1, 9 / static_cast<double>(traces.size()))) {
    monitor.warning(
        "{:.0f}% of the transects' length lies beyond all the traces; if that was not mapped, it looks like "
        "clustering, so give the mapped area as {}",
        100 * beyond / whole, option::kSurveyed.path);
  }
}

}  // namespace stipple
