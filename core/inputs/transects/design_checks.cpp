#include "core/inputs/transects/design_checks.h"

#include <map>
#include <set>

#include "core/io/text/text.h"
#include "geometry/line/tangles.h"
#include "geometry/line/track_index.h"

namespace stipple {
namespace {

/// Returns the least tolerance among 1, 2, 5, 10 and so on at which simplifying takes off nearly all of `tangled`, and
/// at most about `reach`. It comes with the length that is left.
std::pair<double, double> tolerance_for(const Path& line, double tangled, double reach) {
  const auto length_at = [path = level(line)](double tolerance) {
    const Path3 kept = simplified(path, tolerance);
    double length = 0;
    for (std::size_t i = 1; i < kept.size(); ++i) length += norm(kept[i] - kept[i - 1]);
    return length;
  };
  const double whole = length_at(0);
  for (int power = static_cast<int>(std::floor(std::log10(reach))) - 1;; ++power) {
    for (const double digit : {1, 2, 5}) {
      const double tolerance = digit * std::pow(10, power);
      const double length = length_at(tolerance);
      const bool is_settled = whole - length > 0.9 * tangled && length - length_at(2 * tolerance) < 0.02 * tangled;
      if (is_settled || tolerance >= reach) return {tolerance, length};
    }
  }
}

}  // namespace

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

void warn_if_tangled(const TransectEvents& placed, Monitor& monitor) {
  constexpr double kWidestInMetres = 60;
  const Survey& survey = placed.survey;
  // It matters if it is 2% of its line, or so long that three events are expected on it.
  double whole = 0;
  for (const Track& track : survey.tracks) whole += track.span().length();
  const double telling = 3 * whole / static_cast<double>(placed.events.size());

  // The size of a tangle is not known, so each track is searched at four sizes, and the longest find is reported.
  const Unit& unit = survey.frame.unit();
  struct {
    const Track* track = nullptr;
    double length = 0;
    double reach = 0;
  } worst;
  std::size_t count = 0;
  for (const Track& track : survey.tracks) {
    if (track.vertices.empty()) continue;
    double widest = Box::around(track.vertices).diagonal() / 5;
    if (unit.metres > 0) widest = std::min(widest, kWidestInMetres / unit.metres);
    bool is_tangled = false;
    for (const double reach : {widest, widest / 3, widest / 9, widest / 27}) {
      const double length = tangled_length(track.vertices, reach);
      if (!(length > std::min(track.span().length() / 50, telling))) continue;
      is_tangled = true;
      if (length > worst.length) worst = {&track, length, reach};
    }
    count += is_tangled ? 1 : 0;
  }

  if (worst.track == nullptr) return;
  const auto [tolerance, left] = tolerance_for(worst.track->vertices, worst.length, worst.reach);
  monitor.warning(
      "transect {}{} goes to and fro for at least {} of its {}, as a GPS receiver at rest does; that counts as "
      "surveyed and makes events look clustered. {} {:g} leaves {}, but also cuts any real bends of that size",
      in_quotes(survey.ids[worst.track->transect]), count > 1 ? fmt::format(", like {} more,", count - 1) : "",
      unit.show(worst.length), unit.show(worst.track->span().length()), option::kSimplify, tolerance, unit.show(left));
}

void note_empty_ends(const TransectEvents& placed, Monitor& monitor) {
  const Survey& survey = placed.survey;
  if (survey.ids.size() < 2 || survey.stretches.size() != survey.ids.size()) return;
  std::vector<Interval> used(survey.stretches.size(), {kInfinity, -kInfinity});
  std::vector<double> counts(used.size());
  for (const Event& event : placed.events) {
    if (event.status != EventStatus::Used) continue;
    Interval& own = used[event.stretch];
    own = {std::min(own.from, event.distance), std::max(own.to, event.distance)};
    ++counts[event.stretch];
  }

  // n random events all miss a share f at one end with probability (1 - f)^n, and each transect has two ends. The
  // notice is for an end that chance would leave so empty, on any transect, less than once in ten thousand surveys.
  for (std::size_t s = 0; s < used.size(); ++s) {
    const Interval span = survey.stretches[s].span;
    const double before = used[s].from - span.from;
    const double empty = std::max(before, span.to - used[s].to);
    const double chance = 2 * static_cast<double>(used.size()) * std::pow(1 - empty / span.length(), counts[s]);
    if (counts[s] == 0 || empty < span.length() / 10 || !(chance < 1e-4)) continue;
    return monitor.notice(
        "transect {} has no event in its {} {}; if that was not logged it looks like clustering, so give each log's "
        "range with {} and {}",
        in_quotes(survey.ids[survey.transect_of(survey.stretches[s])]), empty == before ? "first" : "last",
        survey.unit.show(empty), option::kStartField, option::kEndField);
  }
}

void warn_if_filter_empties(const TransectEvents& placed, Monitor& monitor) {
  std::vector<bool> is_empty(placed.survey.ids.size(), true);
  for (const Event& event : placed.events) {
    if (event.track != Event::kNone) is_empty[placed.survey.tracks[event.track].transect] = false;
  }
  if (const auto empty = static_cast<std::size_t>(std::count(is_empty.begin(), is_empty.end(), true)); empty > 0) {
    monitor.warning(
        "{} leaves {} with no row, and that length still counts as searched; that is right for choosing a kind of "
        "event, but to leave out lines give {}",
        option::kEvents.where, counted(empty, "line"), option::kTransects.where);
  }
}

void warn_if_traces_repeat(const TransectEvents& placed, Monitor& monitor) {
  const auto of_one_trace = [](const Event& a, const Event& b) { return a.record == b.record; };
  if (std::adjacent_find(placed.events.begin(), placed.events.end(), of_one_trace) == placed.events.end()) return;
  std::map<std::uint32_t, std::set<std::size_t>> lines;
  for (const Event& event : placed.events) {
    if (event.status == EventStatus::Used) lines[event.record].insert(placed.survey.tracks[event.track].transect);
  }
  double crossings = 0;
  double squares = 0;
  for (const auto& [trace, own] : lines) {
    crossings += static_cast<double>(own.size());
    squares += square(static_cast<double>(own.size()));
  }
  if (!(squares > 1.5 * crossings)) return;
  monitor.warning(
      "the trace at a crossing is met by {:.1f} lines on average, so the lines repeat each other; the spacing is "
      "sound, but the verdict and the p-values overstate the evidence, so for those use one line, or lines farther "
      "apart",
      squares / crossings);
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
