#include "core/inference/line/hotspots.h"

#include <map>

#include "core/inference/excess.h"

namespace stipple {
namespace {

/// One ExcessProfile for each stretch.
using Baseline = std::vector<ExcessProfile>;

double greatest_excess(const std::vector<Baseline>& baselines, const Stretches& pattern, const Monitor& monitor) {
  double greatest = 0;
  std::vector<double> sums;
  for (const Baseline& baseline : baselines) {
    monitor.check();
    for (std::size_t s = 0; s < pattern.size(); ++s) greatest = baseline[s].greatest(pattern[s], greatest, sums);
  }
  return greatest;
}

void add_runs(const Stretches& stretches, const Scan& scan, const Baseline& baseline, double critical,
              std::vector<Hotspot>& runs, Monitor& monitor) {
  for (std::size_t s = 0; s < stretches.size(); ++s) {
    if (stretches[s].x.empty()) continue;
    const std::vector<double> values = baseline[s].profiler().intensity(stretches[s], monitor);
    bool running = false;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double z = baseline[s].z(k, values[k]);
      const bool was_running = std::exchange(running, exceeds(z, critical));
      if (!running) continue;
      Hotspot& run =
          was_running ? runs.back() : runs.emplace_back(Hotspot{s, scan.pieces[s][k], scan.smoother.bandwidth});
      run.span.to = scan.pieces[s][k].to;
      run.peak = std::max(run.peak, values[k]);
      run.z = std::max(run.z, z);
    }
  }
}

/// Takes the runs in turn, and keeps those that overlap none kept before.
std::vector<Hotspot> without_overlaps(const std::vector<Hotspot>& runs) {
  std::map<std::pair<std::size_t, double>, double> ends;
  std::vector<Hotspot> kept;
  for (const Hotspot& run : runs) {
    auto before = ends.lower_bound({run.stretch, run.span.to});
    if (before != ends.begin() && (--before)->first.first == run.stretch && before->second > run.span.from) continue;
    ends[{run.stretch, run.span.from}] = run.span.to;
    kept.push_back(run);
  }
  return kept;
}

}  // namespace

std::vector<Scan> bandwidth_ladder(const Stretches& stretches, const LineRecording& recording, Kernel kernel,
                                   std::optional<double> greatest) {
  // The finest scan has about 14 pieces to an event, and this keeps it to some millions.
  constexpr double kMostEvents = 2e5;
  double length = 0;
  double squares = 0;
  for (const std::size_t s : recording.order) {
    length += stretches[s].length;
    squares += square(stretches[s].length);
  }
  const double events =
      recording.intervals == Intervals::Counts ? recording.weight : static_cast<double>(recording.events);
  const double least =
      std::max(length / std::min(events, kMostEvents) / 4, recording.ruler ? recording.ruler->step / 3 : 0);
  std::vector<Scan> scans;
  // The typical stretch is the mean one as seen from a random place.
  double radius = greatest.value_or(squares / length / 2);
  do {
    Scan& scan = scans.emplace_back(Scan{Smoother::like_interval(kernel, radius), {}});
    for (const Stretch& stretch : stretches)
      scan.pieces.push_back(Pieces::evenly(stretch.length, scan.smoother.sd() / 2));
    radius /= 2;
  } while (radius > least / std::numbers::sqrt2);
  return scans;
}

HotspotTest find_hotspots(const Stretches& stretches, const LineRecording& recording, const Null<Stretches>& null,
                          const std::vector<Scan>& scans, const Testing& testing, Monitor& monitor) {
  std::vector<Baseline> baselines(scans.size());
  parallel_for(scans.size(), [&](std::size_t i) {
    for (std::size_t s = 0; s < stretches.size(); ++s) {
      monitor.check();
      baselines[i].emplace_back(stretches[s], s, recording, scans[i].pieces[s], scans[i].smoother);
    }
  });
  const auto statistic = [&](const Stretches& pattern, const Monitor& quiet) {
    return greatest_excess(baselines, pattern, quiet);
  };
  const Maxima maxima(simulate(null, testing, "simulations", monitor, statistic));
  HotspotTest test{maxima.p_value(statistic(stretches, monitor)), maxima.critical(testing.alpha), {}};

  std::vector<Hotspot> runs;
  Muted quiet(&monitor);
  for (std::size_t i = 0; i < scans.size(); ++i)
    add_runs(stretches, scans[i], baselines[i], test.critical, runs, quiet);
  const auto precedence = [shown = scans[0].smoother.bandwidth](const Hotspot& run) {
    return std::pair(run.bandwidth != shown && 2 * run.bandwidth > shown, -run.z);
  };
  std::stable_sort(runs.begin(), runs.end(),
                   [&](const Hotspot& a, const Hotspot& b) { return precedence(a) < precedence(b); });
  test.hotspots = without_overlaps(runs);
  std::stable_sort(test.hotspots.begin(), test.hotspots.end(),
                   [](const Hotspot& a, const Hotspot& b) { return a.z > b.z; });
  for (Hotspot& hotspot : test.hotspots) hotspot.p_value = maxima.p_value(hotspot.z);
  return test;
}

}  // namespace stipple
