#include "core/analyses/transect/steps.h"
#include "core/inference/line/line_check.h"
#include "core/inference/nulls/events_within_stretches.h"
#include "core/inference/nulls/scattered_counts.h"
#include "core/inference/nulls/scattered_events.h"
#include "core/inference/nulls/shuffled_intervals.h"

namespace stipple::transect {
namespace {

/// A bandwidth chosen from the data flatters the data, and suits the whole line rather than its one hotspot. So the
/// test then looks at a whole ladder of them, in the data and in each simulation alike.
std::vector<Scan> scans_for(const Data& data, const Settings& settings, const std::vector<Profile>& profiles) {
  std::vector<Scan> scans{{profiles[0].smoother, {}}};
  for (const Profile& profile : std::span(profiles).first(data.stretches.size()))
    scans[0].pieces.push_back(profile.pieces);
  if (data.bandwidth) return scans;
  for (Scan& scan : bandwidth_ladder(data.stretches, data.recording, settings.kernel, data.max_distance))
    scans.push_back(std::move(scan));
  return scans;
}

}  // namespace

std::unique_ptr<Null<Stretches>> null_for(const Stretches& stretches, const LineRecording& recording) {
  if (recording.intervals == Intervals::Counts) return std::make_unique<ScatteredCounts>(stretches, recording);
  if (recording.intervals == Intervals::Values) return std::make_unique<ShuffledIntervals>(stretches, recording);
  return std::make_unique<ScatteredEvents>(stretches, recording);
}

Testing testing_of_k(Testing testing) {
  constexpr std::size_t kEnough = 1999;
  testing.simulations = std::min(testing.simulations, std::max(kEnough, 2 * simulations_needed(testing.alpha) + 1));
  testing.use = Random::Use::SecondEnvelope;
  return testing;
}

Tests test(const Data& data, const Settings& settings, const Estimates& estimates, Monitor& monitor) {
  const LineK k = estimates.groups.size() == 1 ? estimates.groups[0].curves.k
                                               : line_curves(data.stretches, std::nullopt, monitor).k;
  const auto null = null_for(data.stretches, data.recording);
  Tests tests{.null_name = null->name(), .pooled_k = k};
  if (!settings.testing || data.recording.intervals)
    tests.pairs = judge(line_departures(data.stretches, data.recording, k, monitor), settings.alpha);
  tests.verdict = tests.pairs.verdict;
  if (!settings.testing) return tests;

  const Testing& testing = *settings.testing;
  const std::vector<Scan> scans = scans_for(data, settings, estimates.profiles);
  for (const Scan& scan : scans) {
    tests.bandwidths = {std::min(tests.bandwidths.from, scan.smoother.bandwidth),
                        std::max(tests.bandwidths.to, scan.smoother.bandwidth)};
  }
  tests.profile = find_hotspots(data.stretches, data.recording, *null, scans, testing, monitor);
  // K counts rows, which in a table of intervals says nothing.
  if (!data.recording.intervals) {
    tests.of_k = testing_of_k(testing);
    const Curves curves = simulate_curves(EventsWithinStretches(data.stretches, data.recording), LineKSummary(k), k.k,
                                          *tests.of_k, monitor);
    tests.k_envelope = global_envelope(curves, testing.alpha);
    tests.pairs = judge(curves, curves, k.t, tests.k_envelope->p_value, testing);
  }

  const Judgement both = judge_both(tests.profile->p_value, !tests.profile->hotspots.empty(), tests.pairs, testing);
  tests.p_value = both.p_value;
  tests.verdict = both.verdict;
  return tests;
}

}  // namespace stipple::transect
