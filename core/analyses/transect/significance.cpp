#include "core/analyses/transect/steps.h"
#include "core/inference/line/line_check.h"
#include "core/inference/line/scanner.h"
#include "core/inference/nulls/line_nulls.h"

namespace stipple::transect {
namespace {

/// A bandwidth chosen from the data flatters the data, and suits the whole line rather than its one hotspot. So the
/// test then looks at a whole ladder of them, in the data and in each simulation alike.
std::vector<LineRung> ladder_for(const Data& data, const Settings& settings, const std::vector<Profile>& profiles) {
  std::vector<LineRung> ladder{{profiles[0].smoother, {}}};
  for (const Profile& profile : std::span(profiles).first(data.stretches.size()))
    ladder[0].pieces.push_back(profile.pieces);
  if (data.bandwidth) return ladder;
  for (LineRung& rung : bandwidth_ladder(data.stretches, data.recording, settings.kernel, data.max_distance))
    ladder.push_back(std::move(rung));
  return ladder;
}

}  // namespace

CurveTest test_pairs(const Summary<Stretches>& summary, Curves observed, const Data& data, const Settings& settings,
                     Monitor& monitor) {
  const Testing testing = settings.question == Question::All
                              ? afforded(settings.testing, static_cast<double>(data.all.events) / 2)
                              : settings.testing;
  return test_curves(events_within_stretches(data.stretches, data.recording), summary, std::move(observed), testing,
                     monitor);
}

Evidence test(const Data& data, const Settings& settings, const Estimates& estimates, Monitor& monitor) {
  const Null<Stretches> null = scattered_events(data.stretches, data.recording);
  const LineK& k = estimates.pooled_k;
  Evidence evidence{.null_name = null.name, .alpha = settings.testing.alpha};
  if (settings.testing && settings.asks(Question::Hotspots)) {
    const auto scanner =
        line_scanner(data.stretches, data.recording, null, ladder_for(data, settings, estimates.profiles), monitor);
    evidence.scan = find_hotspots(*scanner, settings.testing, monitor);
  }
  if (settings.question == Question::Hotspots) return evidence;

  // K counts rows, which in a table of intervals says nothing.
  if (settings.testing && !data.recording.intervals) {
    evidence.add(test_pairs(LineKSummary(k), {{"K", k.k}}, data, settings, monitor));
  } else {
    evidence.pairs = judge(line_departures(data.stretches, data.recording, k, monitor), settings.testing.alpha);
    if (settings.question != Question::Pairs && !data.recording.intervals)
      evidence.counts = scan_counts(data.stretches, data.recording);
  }
  return evidence;
}

Verdict verdict_without_repeats(const Data& data, double alpha, Monitor& monitor) {
  Stretches distinct = data.stretches;
  for (Stretch& stretch : distinct) {
    stretch.x = stretch.merged().x;
    stretch.w.clear();
  }
  Muted quiet(&monitor);
  const LineRecording recording = LineRecording::of(distinct);
  const LineK k = line_curves(distinct, std::nullopt, quiet, Criterion::Search::Best).k;
  return scan_counts(distinct, recording).p_value <= alpha
             ? Verdict::Clustered
             : judge(line_departures(distinct, recording, k, quiet), alpha).verdict;
}

}  // namespace stipple::transect
