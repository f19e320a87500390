#include "core/analyses/shared/wording.h"
#include "core/analyses/transect/study.h"
#include "core/estimators/kernel/weight_sums.h"
#include "core/io/text/text.h"

namespace stipple::transect {
namespace {

double least_gap(const Study& study) {
  double least = kInfinity;
  for (const Stretch& stretch : study.stretches) {
    for (std::size_t i = 1; i < stretch.x.size(); ++i) {
      if (const double gap = stretch.x[i] - stretch.x[i - 1]; gap > stretch.rounding) least = std::min(least, gap);
    }
  }
  return std::isfinite(least) ? least : 0;
}

/// Diggle's limits of two standard deviations hold at one distance, and chance often crosses them at some distance or
/// other. So a plain yes takes a wider margin, or the simulated envelope.
void describe_aggregation(const Study& study, const LineK& k, double spacing, bool has_repeats, Job& job) {
  // Rounding the positions to some step moves K up or down by as much as that step.
  const double step = least_gap(study);
  const auto score = [&](std::size_t i, double allowance) { return (k.k[i] - k.expected[i] - allowance) / k.sd[i]; };
  std::size_t top = k.t.size() - 1;
  bool beyond_envelope = false;
  for (std::size_t i = 0; i < k.t.size(); ++i) {
    // At the shortest distances a few pairs decide, and K is far from normal.
    if (k.t[i] >= spacing / 2 && std::isfinite(score(i, step)) && !(score(i, step) <= score(top, step))) top = i;
    beyond_envelope = beyond_envelope || (study.k_envelope && k.k[i] - step > study.k_envelope->high[i]);
  }
  const double highest = score(top, step);
  if (!std::isfinite(highest)) return;
  const std::size_t strength = (study.k_envelope ? beyond_envelope : highest > 4) ? 2 : highest > 2 ? 1 : 0;
  constexpr std::array kVerdicts{"not aggregated", "at most weakly aggregated", "aggregated"};
  constexpr std::array kMeanings{"the profile shows little but chance", "the profile's peaks may be chance",
                                 "the profile is meaningful"};
  const std::string evidence = strength == 0 ? "K stays below its upper limit"
                                             : fmt::format("K is {:.0f} standard deviations above random at t = {}",
                                                           highest, study.unit().show(k.t[top]));
  if (study.placed.weights.empty()) {
    job.monitor.summary("The events are {}, so {}: {}.", kVerdicts[strength], kMeanings[strength], evidence);
  } else {
    job.monitor.summary(
        "Weights aside, the positions are {}: {}.{}", kVerdicts[strength], evidence,
        study.testing ? "" : fmt::format(" To test the weighted profile, add {} 999.", option::kSimulations));
  }

  constexpr std::size_t kLeastRun = 3;
  std::size_t run = 0;
  double inhibited = 0;
  for (std::size_t i = 0; i < k.t.size() && k.t[i] <= spacing; ++i) {
    run = score(i, has_repeats ? -step : 0) < -2 ? run + 1 : 0;
    if (run >= kLeastRun) inhibited = k.t[i];
  }
  if (inhibited > 0) {
    job.monitor.summary("Up to {} there are fewer pairs than chance gives, which suggests inhibition at short range.",
                        study.unit().show(inhibited));
  }
}

void describe_each(const Study& study, Job& job) {
  Interval range{kInfinity, 0};
  std::size_t at_an_end = 0;
  for (const Group& group : study.groups) {
    range = {std::min(range.from, group.scales[0].bandwidth), std::max(range.to, group.scales[0].bandwidth)};
    at_an_end +=
        !group.minima.empty() && (group.minima[0] == 0 || group.minima[0] + 1 == group.curves.criterion.t.size()) ? 1
                                                                                                                  : 0;
  }
  job.monitor.summary("The transects' bandwidths run from {} to {}.", Unit{}.show(range.from),
                      study.unit().show(range.to));
  if (at_an_end > 0) {
    job.monitor.warning(
        "on {} the criterion is lowest at an end of its search; at the large end that usually means no aggregation",
        counted(at_an_end, "transect"));
  }
}

}  // namespace

void describe(const Study& study, Job& job) {
  std::size_t events = 0;
  std::size_t repeats = 0;
  double weight = 0;
  double length = 0;
  for (const Stretch& stretch : study.stretches) {
    events += stretch.x.size();
    repeats += stretch.repeats();
    weight += WeightSums(stretch.x.size(), stretch.w).total;
    length += stretch.length;
  }
  describe_repeats(repeats, "each counts in the profile and in K, and is merged to choose the bandwidth",
                   study.testing.has_value(), job);
  job.monitor.summary("{}{} along {} of {}: {:.4g} per {}.", counted(events, "event"),
                      study.placed.weights.empty() ? "" : fmt::format(" of total weight {:.6g}", weight),
                      study.unit().show(length), counted(study.survey().ids.size(), "transect"),
                      weight / length * study.density.factor, study.density.name);

  const Group& first = study.groups[0];
  if (study.groups.size() > 1) {
    describe_each(study, job);
  } else if (study.chosen && !first.minima.empty()) {
    describe_choice(first.curves.criterion, first.minima, Smoother::like_interval(study.kernel, 1).bandwidth,
                    study.unit(), job);
  } else {
    job.monitor.summary("The bandwidth is {}.", study.unit().show(first.scales[0].bandwidth));
  }
  const double spacing = length / static_cast<double>(events);
  describe_aggregation(
      study, study.groups.size() == 1 ? first.curves.k : line_curves(study.stretches, std::nullopt, job.monitor).k,
      spacing, repeats > 0, job);

  if (!study.testing) return;
  job.monitor.summary("The profile against random events: {}.", study.testing->verdict(study.p_value));
  if (study.hotspots.empty()) return;
  const Hotspot& top = study.hotspots[0];
  const double start = study.survey().stretches[top.stretch].span.from;
  job.monitor.summary("{} above the global envelope; the highest is from {} to {}{}.",
                      counted(study.hotspots.size(), "hotspot"), Unit{}.show(start + top.span.from),
                      study.unit().show(start + top.span.to),
                      study.survey().ids.size() > 1 ? " on " + in_quotes(study.id_of(top.stretch)) : "");
}

}  // namespace stipple::transect
