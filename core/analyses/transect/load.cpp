#include "core/analyses/transect/steps.h"
#include "core/estimators/kernel/weight_sums.h"
#include "core/inputs/transects/design_checks.h"

namespace stipple::transect {
namespace {

using namespace option;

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
  data.step = plausible_length(settings.step, {0, widened(longest)}, data.unit(), monitor);
  settings.convert_lengths(data, std::min(data.spacing(), longest) / 20, 2 * longest, longest / 2,
                           data.all.length * static_cast<double>(settings.scales), monitor);
}

void raise_exposures(const Settings& settings, Data& data, Report& report) {
  std::vector<Exposed> places;
  for (const Stretch& stretch : data.stretches) {
    const double measure = data.recording.ticks[places.size()].measure();
    places.push_back(
        {measure, stretch.exposure, WeightSums(stretch.x.size(), stretch.w).total / data.recording.dispersion});
  }
  std::erase_if(places, [](const Exposed& place) { return !(place.size > 0); });
  data.power = settings.power_for({&places, 1}, report);
  if (data.power == 1) return;
  for (Stretch& stretch : data.stretches) stretch.exposure = std::pow(stretch.exposure, data.power);
  data.recording = LineRecording::of(data.stretches, settings.intervals);
  data.recording.fits_power = !settings.power;
}

}  // namespace

Settings Settings::from(const Arguments& args, Question question) {
  if (args.count(kSimulations) > 0 && args.is(kBandwidth, "each")) {
    throw UsageError(
        "{} cannot be combined with {} each, since all transects are tested together; use auto or a length",
        kSimulations, kBandwidth);
  }
  if (args.count(kScales) > 1 && !args.is(kBandwidth, "auto") && !args.is(kBandwidth, "each"))
    throw UsageError("{} cannot be combined with a given {}; leave one out", kScales, kBandwidth);
  args.need(kIntervals, kWeightField);
  return {LineSettings::from(args, question, EventSettings::from(args)), static_cast<Kernel>(args.choice(kKernel)),
          args.count(kScales),
          args.given(kIntervals) ? std::optional(static_cast<Intervals>(args.choice(kIntervals))) : std::nullopt,
          args.is(kBins, "log")};
}

Data load(const Settings& settings, Report& report) {
  Data data{settings.read(kEventLayer, report, report)};
  warn_if_traces_repeat(data.placed, report);
  data.stretches = data.placed.on_stretches(settings.input.columns.needs_rows());
  if (!report.wants(kEventLayer)) {
    // Their memory serves the running sums.
    data.placed.events = std::vector<Event>();
    data.placed.points = std::vector<Vec2>();
    data.placed.off_line = std::vector<double>();
  }

  add_totals(data);
  convert_lengths(settings, data, report);
  data.recording = LineRecording::of(data.stretches, settings.intervals);
  if (settings.intervals && !data.recording.intervals)
    throw DataError("{} is given, but the distances are not five or more multiples of one step; leave it out",
                    kIntervals);
  if (settings.intervals == Intervals::Counts && !has_whole_weights(data.stretches))
    throw DataError("{} counts needs whole numbers in {}; use values", kIntervals, kWeightField);
  if (settings.input.survey.exposure_field) raise_exposures(settings, data, report);
  return data;
}

}  // namespace stipple::transect
