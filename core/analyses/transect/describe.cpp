#include "core/analyses/shared/wording.h"
#include "core/analyses/transect/steps.h"
#include "core/inputs/points/point_records.h"
#include "core/io/text/text.h"

namespace stipple::transect {
namespace {

void describe_recording(const Computed& computed, Report& report) {
  const Data& data = computed.data;
  const LineRecording& recording = data.recording;
  const bool coarse = recording.ruler && is_coarse(recording.ruler->step, data.spacing());
  if (recording.intervals) {
    const bool counts = recording.intervals == Intervals::Counts;
    report.notice("the rows are taken as {} per {}{}", counts ? "counts of separate events" : "values",
                  data.unit().show(recording.ruler->step),
                  counts && !computed.settings.intervals
                      ? fmt::format("; if they are sizes of groups, set {} values", kIntervals)
                      : "");
  } else {
    if (coarse) describe_rounding(recording.ruler->step, data.unit(), report);
    std::size_t weightless = 0;
    for (const Stretch& stretch : data.stretches) weightless += count_zeros(stretch.w);
    warn_of_zero_weights(weightless, "event", report);
  }
  describe_repeats(data.all.repeats, "each counts in the profile and in K, and is merged to choose the bandwidth",
                   computed.settings.testing && !coarse, report);
}

void describe_tests(const Computed& computed, Report& report) {
  const Data& data = computed.data;
  Evidence evidence = computed.estimates.evidence;
  Terms terms = computed.settings.terms_for(evidence, data, true);
  if (data.recording.intervals) terms.aside = "";
  if (computed.settings.question != Question::Pairs) terms.comfort = "The profile's peaks are within chance.";
  terms.departure = departure_of(evidence, data);
  terms.where = [&](const Hotspot& hotspot) {
    const double start = data.start_of(hotspot.top.part);
    const std::string on = data.survey().ids.size() > 1 ? " on " + in_quotes(data.id_of(hotspot.top.part)) : "";
    if (hotspot.ground.spans.empty()) return "at " + data.unit().show(start + hotspot.top.at.x) + on;
    const Interval span = hotspot.ground.spans[0].second;
    return fmt::format("from {} to {}{}", Unit{}.show(start + span.from), data.unit().show(start + span.to), on);
  };
  describe(evidence, terms, report);
}

/// Clustered events may still keep a little apart, as joints do.
void describe_inhibition(const Computed& computed, Report& report) {
  constexpr std::size_t kLeastRun = 3;
  const LineK& k = computed.estimates.pooled_k;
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
    report.note("Up to {} there are fewer pairs than expected, which suggests that events in a cluster keep apart.",
                computed.data.unit().show(inhibited));
  }
}

void describe_each(const Computed& computed, Report& report) {
  Interval range{kInfinity, 0};
  std::size_t at_an_end = 0;
  for (const Group& group : computed.estimates.groups) {
    range = {std::min(range.from, group.scales[0].bandwidth), std::max(range.to, group.scales[0].bandwidth)};
    if (!group.minima.empty() && (group.minima[0] == 0 || group.minima[0] + 1 == group.curves.criterion.t.size()))
      ++at_an_end;
  }
  report.note("The transects' bandwidths run from {} to {}.", Unit{}.show(range.from),
              computed.data.unit().show(range.to));
  if (at_an_end > 0) {
    report.warning("on {} the criterion is lowest at an end of its search, so the bandwidth there is only a limit",
                   counted(at_an_end, "transect"));
  }
}

void describe_bandwidth(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const Group& first = estimates.groups[0];
  if (estimates.groups.size() > 1) return describe_each(computed, report);
  if (data.bandwidth || first.minima.empty())
    return report.note("The bandwidth is {}.", data.unit().show(first.bandwidth()));
  describe_choice(first.curves.criterion, first.minima, settings.scales,
                  Smoother::like_interval(settings.kernel, 1).bandwidth, data.unit(), report);
}

void describe_scanlines(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const Spacing spacing = Spacing::of(data.stretches);
  if (!data.recording.intervals && !std::isnan(spacing.cv))
    report.note("The mean spacing is {}, with a Cv of {:.2f}.", data.unit().show(spacing.mean), spacing.cv);
  if (!settings.testing) return;
  std::size_t tested = 0;
  std::size_t rejected = 0;
  for (const Scanline& line : estimates.scanlines) {
    tested += std::isnan(line.p_kuiper) ? 0 : 1;
    rejected += settings.testing.rejects(line.p_kuiper) ? 1 : 0;
  }
  const std::string_view aside =
      rejected > 0 && report.has_verdict(Verdict::Random) ? " One test among several can be that low by chance." : "";
  if (estimates.scanlines.size() == 1 && tested == 1) {
    report.note("Kuiper's V is {:.3g}, with p = {:.3g}.{}", estimates.scanlines[0].kuiper,
                estimates.scanlines[0].p_kuiper, aside);
  } else if (tested > 0) {
    report.note("Kuiper's test rejects on {} of {}, where chance would reject on {:.2g} of them.", rejected,
                counted(tested, "transect"), settings.testing.alpha * static_cast<double>(tested));
  }
}

}  // namespace

std::string departure_of(const Evidence& evidence, const Data& data) {
  const std::optional<Judgement>& pairs = evidence.pairs;
  if (!pairs || !(data.recording.intervals || std::isnan(pairs->distance))) return "";
  if (std::isnan(pairs->distance))
    return "The stretches differ in their numbers of events more than with " + evidence.null_name;
  return fmt::format("The totals vary {} than with {}, most clearly over lengths of {}", pairs->z > 0 ? "more" : "less",
                     evidence.null_name, data.unit().show(pairs->distance));
}

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  describe_recording(computed, report);
  describe_tests(computed, report);
  if (report.has_verdict(Verdict::Clustered) && !data.recording.intervals && estimates.evidence.pairs)
    describe_inhibition(computed, report);

  report.note("{}{} along {}.", counted(data.all.events, data.recording.intervals ? "interval" : "event"),
              data.placed.weights.empty() ? "" : fmt::format(" of total weight {:.6g}", data.all.weight),
              describe_line_density(data.all.weight, data.all.length, counted(data.survey().ids.size(), "transect"),
                                    settings.per, data.unit()));
  if (settings.asks(Question::Pairs)) describe_scanlines(computed, report);
  if (settings.asks(Question::Intensity)) describe_bandwidth(computed, report);
  if (!settings.each()) settings.suggest_tests(report);
}

}  // namespace stipple::transect
