#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"
#include "core/analyses/transect/study.h"
#include "core/io/text/text.h"

namespace stipple::transect {
namespace {

double least_gap(const Study& study) {
  double least = kInfinity;
  for (const Stretch& stretch : study.data.stretches) {
    for (std::size_t i = 1; i < stretch.x.size(); ++i) {
      if (const double gap = stretch.x[i] - stretch.x[i - 1]; gap > stretch.rounding) least = std::min(least, gap);
    }
  }
  return std::isfinite(least) ? least : 0;
}

/// Diggle's limits of two standard deviations hold at one distance, and chance often crosses them at some distance or
/// other. So a plain yes takes a wider margin, or the simulated envelope.
void describe_aggregation(const Study& study, const LineK& k, double spacing, bool has_repeats, Monitor& monitor) {
  // Rounding the positions to some step moves K up or down by as much as that step.
  const double step = least_gap(study);
  const auto score = [&](std::size_t i, double allowance) { return (k.k[i] - k.expected[i] - allowance) / k.sd[i]; };
  std::size_t top = k.t.size() - 1;
  bool beyond_envelope = false;
  for (std::size_t i = 0; i < k.t.size(); ++i) {
    // At the shortest distances a few pairs decide, and K is far from normal.
    if (k.t[i] >= spacing / 2 && std::isfinite(score(i, step)) && !(score(i, step) <= score(top, step))) top = i;
    beyond_envelope =
        beyond_envelope || (study.findings.k_envelope && k.k[i] - step > study.findings.k_envelope->high[i]);
  }
  const double highest = score(top, step);
  if (!std::isfinite(highest)) return;
  const std::size_t strength = (study.findings.k_envelope ? beyond_envelope : highest > 4) ? 2 : highest > 2 ? 1 : 0;
  constexpr std::array kVerdicts{"not aggregated", "at most weakly aggregated", "aggregated"};
  constexpr std::array kMeanings{"the profile shows little but chance", "the profile's peaks may be chance",
                                 "the profile is meaningful"};
  const std::string evidence = strength == 0 ? "K stays below its upper limit"
                                             : fmt::format("K is {:.0f} standard deviations above random at t = {}",
                                                           highest, study.data.unit().show(k.t[top]));
  if (study.data.placed.weights.empty()) {
    monitor.summary("The events are {}, so {}: {}.", kVerdicts[strength], kMeanings[strength], evidence);
  } else {
    monitor.summary(
        "Weights aside, the positions are {}: {}.{}", kVerdicts[strength], evidence,
        study.settings.testing ? "" : fmt::format(" To test the weighted profile, add {} 999.", option::kSimulations));
  }

  constexpr std::size_t kLeastRun = 3;
  std::size_t run = 0;
  double inhibited = 0;
  for (std::size_t i = 0; i < k.t.size() && k.t[i] <= spacing; ++i) {
    run = score(i, has_repeats ? -step : 0) < -2 ? run + 1 : 0;
    if (run >= kLeastRun) inhibited = k.t[i];
  }
  if (inhibited > 0) {
    monitor.summary("Up to {} there are fewer pairs than chance gives, which suggests inhibition at short range.",
                    study.data.unit().show(inhibited));
  }
}

void describe_each(const Study& study, Monitor& monitor) {
  Interval range{kInfinity, 0};
  std::size_t at_an_end = 0;
  for (const Group& group : study.findings.groups) {
    range = {std::min(range.from, group.scales[0].bandwidth), std::max(range.to, group.scales[0].bandwidth)};
    at_an_end +=
        !group.minima.empty() && (group.minima[0] == 0 || group.minima[0] + 1 == group.curves.criterion.t.size()) ? 1
                                                                                                                  : 0;
  }
  monitor.summary("The transects' bandwidths run from {} to {}.", Unit{}.show(range.from),
                  study.data.unit().show(range.to));
  if (at_an_end > 0) {
    monitor.warning(
        "on {} the criterion is lowest at an end of its search; at the large end that usually means no aggregation",
        counted(at_an_end, "transect"));
  }
}

}  // namespace

void describe(const Study& study, Monitor& monitor) {
  const auto [events, repeats, weight, length] = study.data.all;
  describe_repeats(repeats, "each counts in the profile and in K, and is merged to choose the bandwidth",
                   study.settings.testing.has_value(), monitor);
  monitor.summary("{}{} along {} of {}: {:.4g} per {}.", counted(events, "event"),
                  study.data.placed.weights.empty() ? "" : fmt::format(" of total weight {:.6g}", weight),
                  study.data.unit().show(length), counted(study.data.survey().ids.size(), "transect"),
                  weight / length * study.data.density.factor, study.data.density.name);

  const Group& first = study.findings.groups[0];
  if (study.findings.groups.size() > 1) {
    describe_each(study, monitor);
  } else if (!study.data.bandwidth && !first.minima.empty()) {
    describe_choice(first.curves.criterion, first.minima, study.settings.scales,
                    Smoother::like_interval(study.settings.kernel, 1).bandwidth, study.data.unit(), monitor);
  } else {
    monitor.summary("The bandwidth is {}.", study.data.unit().show(first.scales[0].bandwidth));
  }
  const double spacing = length / static_cast<double>(events);
  describe_aggregation(
      study,
      study.findings.groups.size() == 1 ? first.curves.k : line_curves(study.data.stretches, std::nullopt, monitor).k,
      spacing, repeats > 0, monitor);

  if (!study.settings.testing) return;
  monitor.summary("The profile against random events: {}.",
                  describe_test(*study.settings.testing, study.findings.p_value));
  if (study.findings.hotspots.empty()) return;
  const Hotspot& top = study.findings.hotspots[0];
  const double start = study.data.start_of(top.stretch);
  monitor.summary("{} above the global envelope; the highest is from {} to {}{}.",
                  counted(study.findings.hotspots.size(), "hotspot"), Unit{}.show(start + top.span.from),
                  study.data.unit().show(start + top.span.to),
                  study.data.survey().ids.size() > 1 ? " on " + in_quotes(study.data.id_of(top.stretch)) : "");
}

}  // namespace stipple::transect
