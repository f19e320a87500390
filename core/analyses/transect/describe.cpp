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

/// Says where a part of a stretch is, or its one position, to within `error`. Times are given as dates or hours.
std::string place_of(const Computed& computed, std::size_t stretch, Interval span, double error) {
  const Data& data = computed.data;
  const std::optional<TimeAxis>& time = computed.settings.input.survey.time;
  const auto text = [&](double offset) {
    const double distance = data.start_of(stretch) + offset;
    return time ? time->text(distance, error) : to_within(distance, error);
  };
  const std::string unit = time || !data.unit().named() ? "" : " " + data.unit().name;
  const std::string on = data.survey().ids.size() > 1 ? " on " + in_quotes(data.id_of(stretch)) : "";
  return (span.length() > 0 ? fmt::format("from {} to {}", text(span.from), text(span.to)) : "at " + text(span.from)) +
         unit + on;
}

void describe_tests(const Computed& computed, Report& report) {
  const Data& data = computed.data;
  Evidence evidence = computed.estimates.evidence;
  Terms terms = computed.settings.terms_for(evidence, data, true);
  if (data.recording.intervals) terms.aside = "";
  terms.has_ranges = !data.recording.intervals;
  terms.departure = departure_of(evidence, data);
  terms.where = [&](Position top, const Ground& ground, double error) {
    if (ground.spans.empty()) return place_of(computed, top.part, {top.at.x, top.at.x}, error);
    return place_of(computed, top.part, ground.spans[0].second, std::min(error, ground.size() / 10));
  };
  terms.square = [&](const CountPeak& peak) {
    const auto [at, stretch] = peak.middle;
    return place_of(computed, stretch, {at.x - peak.side / 2, at.x + peak.side / 2}, peak.side / 10);
  };
  describe(evidence, terms, report);
  const auto& ruler = data.recording.ruler;
  if (!ruler || !is_coarse(ruler->step, data.spacing()))
    warn_if_only_repeats(
        data.all.repeats, [&] { return verdict_without_repeats(data, computed.settings.testing.alpha, report); },
        report);
}

void describe_each(const Computed& computed, Report& report) {
  Interval range{kInfinity, 0};
  std::size_t at_an_end = 0;
  for (const Group& group : computed.estimates.groups) {
    range = {std::min(range.from, group.scales[0].bandwidth), std::max(range.to, group.scales[0].bandwidth)};
    if (!group.minima.empty() && (group.minima[0] == 0 || group.minima[0] + 1 == group.curves.criterion.t.size()))
      ++at_an_end;
  }
  report.note("The transects' bandwidths run from {}.", computed.data.unit().between(range.from, range.to));
  if (at_an_end > 0) {
    report.warning(
        "on {} the best bandwidth is at an end of the search, so the profile there may be too rough or too flat; {} "
        "auto chooses one from all transects",
        counted(at_an_end, "transect"), kBandwidth);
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
  if (settings.input.terzaghi && !settings.input.columns.weight) {
    report.note(
        "Corrected for their angles, the events are {} apart, if they are one set. What follows is of the gaps along "
        "the line, which are not corrected.",
        data.unit().about(data.all.length / data.all.weight, 3));
  }
  if (!data.recording.intervals && !std::isnan(spacing.cv))
    report.note("The mean spacing is {}, with a Cv of {:.2f}; random events have about 1.",
                data.unit().about(spacing.mean, 3), spacing.cv);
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
    report.note("Kuiper's test of an even spread gives V = {:.3g}, with p = {:.3g}.{}", estimates.scanlines[0].kuiper,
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
                     evidence.null_name, data.unit().about(pairs->distance, 3));
}

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  describe_recording(computed, report);
  describe_tests(computed, report);

  report.note("{}{} along {}.", counted(data.all.events, data.recording.intervals ? "interval" : "event"),
              data.placed.weights.empty() ? "" : fmt::format(" of total weight {:.6g}", data.all.weight),
              describe_line_density(data.all.weight, data.all.length, counted(data.survey().ids.size(), "transect"),
                                    settings.per, data.unit()));
  if (settings.asks(Question::Pairs)) describe_scanlines(computed, report);
  if (settings.asks(Question::Intensity)) describe_bandwidth(computed, report);
  if (!settings.each()) settings.suggest_tests(report);
}

}  // namespace stipple::transect
