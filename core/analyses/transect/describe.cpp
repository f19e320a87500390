#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"
#include "core/analyses/transect/steps.h"
#include "core/inputs/points/point_records.h"
#include "core/io/text/text.h"

namespace stipple::transect {
namespace {

void describe_design(const Computed& computed, Monitor& monitor) {
  const Data& data = computed.data;
  const LineRecording& recording = data.recording;
  const bool coarse = recording.ruler && is_coarse(recording.ruler->step, data.spacing());
  if (recording.intervals) {
    const bool counts = recording.intervals == Intervals::Counts;
    monitor.notice("the rows are taken as {} per {}{}", counts ? "counts of separate events" : "values",
                   data.unit().show(recording.ruler->step),
                   counts && !computed.settings.intervals
                       ? fmt::format("; if they are sizes of groups, set {} values", kIntervals)
                       : "");
  } else {
    if (coarse) describe_rounding(recording.ruler->step, data.unit(), monitor);
    std::size_t weightless = 0;
    for (const Stretch& stretch : data.stretches) weightless += count_zeros(stretch.w);
    warn_of_zero_weights(weightless, "event", monitor);
  }
  describe_repeats(data.all.repeats, "each counts in the profile and in K, and is merged to choose the bandwidth",
                   computed.settings.testing && !coarse, monitor);
}

void describe_verdict(const Computed& computed, Monitor& monitor) {
  const Tests& tests = computed.estimates.tests;
  const std::optional<Testing>& testing = computed.settings.testing;
  const std::string null =
      tests.null_name + (computed.settings.input.survey.exposure_field ? " that follow the exposure" : "");
  const bool weights_aside = !testing && !computed.data.placed.weights.empty() && !computed.data.recording.intervals;
  std::string reason;
  if (tests.verdict == Verdict::Random) {
    reason = describe_pairs(Judgement{}, null, computed.data);
  } else if (tests.profile && !tests.profile->hotspots.empty()) {
    reason = "Some places are denser than with " + null;
  } else {
    reason = tests.pairs.verdict != Verdict::Random ? describe_pairs(tests.pairs, null, computed.data)
                                                    : "Some places are emptier than with " + null;
  }
  reason += fmt::format(" ({}).", ground_of(testing ? Judgement{.p_value = tests.p_value} : tests.pairs, testing));
  if (weights_aside) {
    reason += " That is of the positions, with their weights left aside.";
  } else if (tests.verdict != Verdict::Clustered && !tests.pairs.has_excess &&
             !(tests.profile && testing->rejects(tests.profile->p_value))) {
    reason += " The profile's peaks are within chance.";
  }
  say_verdict(tests.verdict, reason, monitor);
}

/// Clustered events may still keep a little apart, as joints do.
void describe_inhibition(const Computed& computed, Monitor& monitor) {
  constexpr std::size_t kLeastRun = 3;
  const LineK& k = computed.estimates.tests.pooled_k;
  // Rounding moves K by as much as its step.
  const double allowance =
      computed.data.recording.ruler && computed.data.all.repeats > 0 ? computed.data.recording.ruler->step : 0;
  std::size_t run = 0;
  double inhibited = 0;
  for (std::size_t i = 0; i < k.t.size() && k.t[i] <= computed.data.spacing(); ++i) {
    run = k.k[i] + allowance < k.expected[i] - 2 * k.sd[i] ? run + 1 : 0;
    if (run >= kLeastRun) inhibited = k.t[i];
  }
  if (inhibited > 0) {
    monitor.summary("Up to {} there are fewer pairs than expected, which suggests that events in a cluster keep apart.",
                    computed.data.unit().show(inhibited));
  }
}

void describe_each(const Computed& computed, Monitor& monitor) {
  Interval range{kInfinity, 0};
  std::size_t at_an_end = 0;
  for (const Group& group : computed.estimates.groups) {
    range = {std::min(range.from, group.scales[0].bandwidth), std::max(range.to, group.scales[0].bandwidth)};
    if (!group.minima.empty() && (group.minima[0] == 0 || group.minima[0] + 1 == group.curves.criterion.t.size()))
      ++at_an_end;
  }
  monitor.summary("The transects' bandwidths run from {} to {}.", Unit{}.show(range.from),
                  computed.data.unit().show(range.to));
  if (at_an_end > 0) {
    monitor.warning("on {} the criterion is lowest at an end of its search, so the bandwidth there is only a limit",
                    counted(at_an_end, "transect"));
  }
}

void describe_tests(const Computed& computed, Monitor& monitor) {
  const Tests& tests = computed.estimates.tests;
  const Unit& unit = computed.data.unit();
  const HotspotTest& profile = *tests.profile;
  const std::string scales = tests.bandwidths.length() > 0
                                 ? fmt::format(", over bandwidths from {} to {},", Unit{}.show(tests.bandwidths.from),
                                               unit.show(tests.bandwidths.to))
                                 : "";
  const bool borderline = tests.verdict == Verdict::Random && (computed.settings.testing->rejects(profile.p_value) ||
                                                               tests.pairs.verdict != Verdict::Random);
  monitor.summary("That is two tests in one: the profile{} gives p = {:.3g}, and {} {:.3g}.{}", scales, profile.p_value,
                  tests.k_envelope ? "K" : "the variation of totals", tests.pairs.p_value,
                  borderline ? " One of two tests is that low too often to count." : "");
  if (profile.hotspots.empty()) return;
  const Hotspot& top = profile.hotspots[0];
  const double start = computed.data.start_of(top.stretch);
  monitor.summary("{}{}; the strongest is from {} to {}{}, with p = {:.3g}.",
                  counted(profile.hotspots.size(), "hotspot"), borderline ? " to take as a lead and no finding" : "",
                  Unit{}.show(start + top.span.from), unit.show(start + top.span.to),
                  computed.data.survey().ids.size() > 1 ? " on " + in_quotes(computed.data.id_of(top.stretch)) : "",
                  top.p_value);
}

void describe_scanlines(const Computed& computed, Monitor& monitor) {
  const auto& [settings, data, estimates] = computed;
  const Spacing spacing = Spacing::of(data.stretches);
  if (!data.recording.intervals && !std::isnan(spacing.cv))
    monitor.summary("The mean spacing is {}, with a Cv of {:.2f}.", data.unit().show(spacing.mean), spacing.cv);
  if (!settings.testing) return;
  std::size_t tested = 0;
  std::size_t rejected = 0;
  for (const Scanline& line : estimates.scanlines) {
    tested += std::isnan(line.p_kuiper) ? 0 : 1;
    rejected += settings.testing->rejects(line.p_kuiper) ? 1 : 0;
  }
  const std::string_view aside = rejected > 0 && estimates.tests.verdict == Verdict::Random
                                     ? " One test among several can be that low by chance."
                                     : "";
  if (estimates.scanlines.size() == 1 && tested == 1) {
    monitor.summary("Kuiper's V is {:.3g}, with p = {:.3g}.{}", estimates.scanlines[0].kuiper,
                    estimates.scanlines[0].p_kuiper, aside);
  } else if (tested > 0) {
    monitor.summary("Kuiper's test rejects on {} of {}, where chance would reject on {:.2g} of them.", rejected,
                    counted(tested, "transect"), settings.alpha * static_cast<double>(tested));
  }
}

}  // namespace

std::string describe_pairs(const Judgement& pairs, const std::string& null, const Data& data) {
  if (pairs.verdict == Verdict::Random || !(data.recording.intervals || std::isnan(pairs.distance)))
    return stipple::describe_pairs(pairs, "pairs", null, data.unit());
  if (std::isnan(pairs.distance)) return "The stretches differ in their numbers of events more than with " + null;
  return fmt::format("The totals vary {} than with {}, most clearly over lengths of {}", pairs.z > 0 ? "more" : "less",
                     null, data.unit().show(pairs.distance));
}

void describe(const Computed& computed, Monitor& monitor) {
  const auto& [settings, data, estimates] = computed;
  describe_design(computed, monitor);
  describe_verdict(computed, monitor);
  if (estimates.tests.profile) describe_tests(computed, monitor);
  if (estimates.tests.verdict == Verdict::Clustered && !data.recording.intervals)
    describe_inhibition(computed, monitor);

  monitor.summary("{}{} along {}.", counted(data.all.events, data.recording.intervals ? "interval" : "event"),
                  data.placed.weights.empty() ? "" : fmt::format(" of total weight {:.6g}", data.all.weight),
                  describe_line_density(data.all.weight, data.all.length, counted(data.survey().ids.size(), "transect"),
                                        settings.per, data.unit()));
  describe_scanlines(computed, monitor);
  const Group& first = estimates.groups[0];
  if (estimates.groups.size() > 1) {
    describe_each(computed, monitor);
  } else if (!data.bandwidth && !first.minima.empty()) {
    describe_choice(first.curves.criterion, first.minima, settings.scales,
                    Smoother::like_interval(settings.kernel, 1).bandwidth, estimates.tests.verdict, data.unit(),
                    monitor);
  } else {
    monitor.summary("The bandwidth is {}.", data.unit().show(first.scales[0].bandwidth));
  }
  if (!settings.testing && !settings.each()) monitor.summary("To test for hotspots, add {} 999.", option::kSimulations);
}

}  // namespace stipple::transect
