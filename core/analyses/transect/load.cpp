#include "core/analyses/shared/testing.h"
#include "core/analyses/transect/steps.h"
#include "core/estimators/kernel/weight_sums.h"

namespace stipple::transect {
namespace {

using namespace option;

void sort_events(Stretch& stretch) {
  if (std::is_sorted(stretch.x.begin(), stretch.x.end())) return;
  if (stretch.w.empty()) return parallel_sort(stretch.x);
  std::vector<std::pair<double, double>> events;
  for (std::size_t i = 0; i < stretch.x.size(); ++i) events.emplace_back(stretch.x[i], stretch.w[i]);
  std::sort(events.begin(), events.end());
  for (std::size_t i = 0; i < events.size(); ++i) std::tie(stretch.x[i], stretch.w[i]) = events[i];
}

Stretches stretches_of(const TransectEvents& placed) {
  const Survey& survey = placed.survey;
  Stretches stretches;
  for (const Survey::Part& part : survey.stretches)
    stretches.push_back({part.span.length(), {}, {}, survey.rounding, part.span.from, part.exposure});
  std::vector<std::size_t> counts(stretches.size());
  for (const Event& event : placed.events) {
    if (event.status == EventStatus::Used) ++counts[event.stretch];
  }
  for (std::size_t s = 0; s < stretches.size(); ++s) stretches[s].x.reserve(counts[s]);
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    if (event.status != EventStatus::Used) continue;
    Stretch& stretch = stretches[event.stretch];
    stretch.x.push_back(std::clamp(event.distance - survey.stretches[event.stretch].span.from, 0.0, stretch.length));
    if (!placed.weights.empty()) stretch.w.push_back(placed.weights[i]);
  }
  parallel_for(stretches.size(), [&](std::size_t s) { sort_events(stretches[s]); });
  return stretches;
}

void add_totals(Data& data) {
  data.transects.resize(data.survey().ids.size());
  for (std::size_t s = 0; s < data.stretches.size(); ++s) {
    const Stretch& stretch = data.stretches[s];
    const std::size_t repeats = stretch.repeats();
    const double weight = WeightSums(stretch.x.size(), stretch.w).total;
    for (Totals* totals : {&data.transects[data.transect_of(s)], &data.all}) {
      if (totals->stretches++ == 0) totals->first = s;
      totals->events += stretch.x.size();
      totals->repeats += repeats;
      totals->weight += weight;
      totals->length += stretch.length;
    }
  }
}

void convert_lengths(const Settings& settings, Data& data, Monitor& monitor) {
  double longest = 0;
  for (const Stretch& stretch : data.stretches) longest = std::max(longest, stretch.length);
  const double tiny = std::min(data.spacing(), longest) / 20;
  data.max_distance = plausible_length(settings.max_distance, {tiny, widened(longest / 2)}, data.unit(), monitor);
  data.step = plausible_length(settings.step, {0, widened(longest)}, data.unit(), monitor);
  if (data.step && data.all.length / *data.step * static_cast<double>(settings.scales) > kMostRows) {
    throw DataError("{} {} would cut {} of transect into more than the limit of {:.0f} rows; check its unit", kStep,
                    settings.step.value, data.unit().show(data.all.length), kMostRows);
  }
  data.bandwidth = plausible_length(settings.bandwidth, {tiny, 2 * longest}, data.unit(), monitor);
}

}  // namespace

Settings Settings::from(const Arguments& args) {
  if (args.given(kSimulations) && args.is(kBandwidth, "each")) {
    throw UsageError(
        "{} cannot be combined with {} each, since all transects are tested together; use auto or a length",
        kSimulations, kBandwidth);
  }
  if (args.count(kScales) > 1 && !args.is(kBandwidth, "auto") && !args.is(kBandwidth, "each"))
    throw UsageError("{} cannot be combined with a given {}; leave one out", kScales, kBandwidth);
  args.need(kIntervals, kWeightField);
  check_per_length(args.named(kPer));
  return {.input = EventSettings::from(args),
          .bandwidth = args.named(kBandwidth),
          .step = args.named(kStep),
          .max_distance = args.named(kMaxDistance),
          .per = args.named(kPer),
          .kernel = static_cast<Kernel>(args.choice(kKernel)),
          .kernel_name = args.text(kKernel),
          .scales = args.count(kScales),
          .intervals =
              args.given(kIntervals) ? std::optional(static_cast<Intervals>(args.choice(kIntervals))) : std::nullopt,
          .log_bins = args.is(kBins, "log"),
          .alpha = args.number(kAlpha),
          .testing = testing_from(args)};
}

Data load(const Settings& settings, bool with_events, Monitor& monitor) {
  Data data{TransectEvents::read(with_events, settings.input, monitor), {}};
  data.density = Density::per_length(settings.per, data.unit());
  data.stretches = stretches_of(data.placed);
  if (!with_events) {
    // Their memory serves the running sums.
    data.placed.events = std::vector<Event>();
    data.placed.points = std::vector<Vec2>();
    data.placed.off_line = std::vector<double>();
  }
  add_totals(data);
  convert_lengths(settings, data, monitor);
  data.recording = LineRecording::of(data.stretches, settings.intervals);
  if (settings.intervals && !data.recording.intervals)
    throw DataError("{} is given, but the distances are not five or more multiples of one step; leave it out",
                    kIntervals);
  if (settings.intervals == Intervals::Counts && !has_whole_weights(data.stretches))
    throw DataError("{} counts needs whole numbers in {}; use values", kIntervals, kWeightField);
  return data;
}

}  // namespace stipple::transect
