#include "core/analyses/surface/choice.h"

#include "core/analyses/shared/plot_null.h"
#include "core/analyses/shared/wording.h"
#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "core/inference/plane/pair_check.h"

namespace stipple::surface {

Settings Settings::from(const Arguments& args, const option::Dataset* other) {
  return {MappedSettings::from(args, other), static_cast<Kernel>(args.choice(option::kKernel)),
          args.text(option::kKernel),        args.named(option::kPer),
          args.named(kMaxDistance),          args.count(option::kScales)};
}

Data load(const Settings& settings, Monitor& monitor) {
  MappedPoints mapped = MappedPoints::read(settings.mapped, monitor);
  const Density density = Density::per_area(settings.per, mapped.frame.unit());
  PointStrips sorted(mapped.plots[0].sample.first);
  const std::size_t repeats = sorted.repeats();
  auto merged = repeats > 0 || sorted.weighted() ? std::optional(sorted.merged()) : std::nullopt;
  return {std::move(mapped), density,           std::move(sorted),
          repeats,           std::move(merged), static_cast<bool>(settings.mapped.population)};
}

const PointStrips& Data::to_choose_from() const {
  if (distinct().size() < 2) {
    throw DataError(
        "there are too few points to choose a bandwidth, which takes two at different places; give a length "
        "as {}",
        kBandwidth);
  }
  return distinct();
}

std::optional<double> Data::given_bandwidth(const NamedValue& bandwidth, Monitor& monitor) const {
  const double spacing = std::sqrt(window().area() / static_cast<double>(pattern().size()));
  return plausible_length(bandwidth, {spacing / 100, 2 * window().bounds().diagonal()}, unit(), monitor);
}

void describe_counts(const Data& data, Report& report) {
  const Sample& sample = data.mapped.plots[0].sample;
  const auto census = [&](const Pattern& type, std::string_view noun) {
    const double total = WeightSums(type.size(), type.weights).total;
    if (type.weights.empty()) return counted(type.size(), noun);
    return sample.second ? fmt::format("{} {}s from {}", roughly(total, 9), noun, counted(type.size(), "row"))
                         : fmt::format("{} of total weight {:.6g}", counted(type.size(), noun), total);
  };
  const bool has_cases = sample.second.has_value();
  const std::string others =
      !has_cases ? ""
      : data.has_population
          ? fmt::format(" (and a population of {} in {})", roughly(WeightSums(0, sample.second->weights).total, 6),
                        counted(sample.second->size(), "place"))
          : " (and " + census(*sample.second, "control") + ")";
  report.note("{}{} in {}.", census(sample.first, has_cases ? "case" : "point"), others,
              describe_density(WeightSums(sample.first.size(), sample.first.weights).total, data.window().area(),
                               data.density, data.unit()));
}

Choice choose(const Data& data, const Settings& settings, Criterion::Search search, Monitor& monitor) {
  const Box& box = data.window().bounds();
  const PointStrips& merged = data.to_choose_from();
  const double spacing = std::sqrt(data.window().area() / static_cast<double>(merged.size()));
  const double top = plausible_length(settings.max_distance, {spacing / 50, box.diagonal() / 2}, data.unit(), monitor)
                         .value_or(box.shorter_side() / 8);
  Criterion criterion = planar_criterion(merged, data.window(), top, monitor, search);
  std::vector<std::size_t> minima = criterion.minima(settings.scales);
  return {std::move(criterion), std::move(minima), Smoother::with_planar_sd(settings.kernel, 0.5).bandwidth,
          Smoother::with_planar_sd(settings.kernel, scott_sd(merged)).bandwidth};
}

void judge(const Data& data, const Settings& settings, Report& report) {
  const Window& window = data.window();
  describe_repeats(data.repeats, "each counts in the intensity, and is merged to choose a bandwidth", false, report);
  if (data.pattern().size() > 1 && report.wants_verdict) {
    const Plot& plot = data.mapped.plots[0];
    const PlanarRecording recording = recording_of(plot, data.mapped.frame, settings.mapped, data.repeats);
    const double rounding = recording.coarse_step(data.pattern().size(), window);
    describe_rounding(rounding, data.unit(), report);
    Evidence evidence{kRandomPoints};
    evidence.pairs = judge_pairs(data.sorted, window, recording, evidence.alpha, report);
    evidence.counts = scan_counts(data.sorted, window, recording);
    describe(evidence,
             {.unit = data.unit(),
              .event = "point",
              .square = [&](const CountPeak& peak) { return in_square(peak, data.mapped.frame); }},
             report);
    if (rounding == 0)
      warn_if_only_repeats(
          data.repeats, [&] { return verdict_without_repeats(plot, settings.mapped, evidence.alpha, report); }, report);
  }
  describe_counts(data, report);
}

void describe(const Choice& choice, const Data& data, const Settings& settings, Report& report) {
  constexpr double kReadableAcross = 150;
  describe_choice(choice.criterion, choice.minima, settings.scales, choice.per_t, data.unit(), report);
  if (choice.criterion.t[choice.minima[0]] < data.window().bounds().longer_side() / kReadableAcross) {
    report.warning(
        "a bandwidth of {} is too small for a readable map of the whole window, which is speckle at that scale; "
        "for an overview, map it with {} scott ({}), likelihood, or a length",
        data.unit().about(choice.bandwidth(), 3), kBandwidth, data.unit().about(choice.scott, 3));
  }
  report.record(kMaxDistance, choice.criterion.t.back());
}

}  // namespace stipple::surface
