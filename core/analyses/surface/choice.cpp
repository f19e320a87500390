#include "core/analyses/surface/choice.h"

#include "core/analyses/shared/testing.h"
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
  return {std::move(mapped), density, std::move(sorted), repeats};
}

std::shared_ptr<const PointStrips> Data::distinct() const {
  using Pointer = std::shared_ptr<const PointStrips>;
  Pointer merged =
      repeats == 0 && !sorted.weighted() ? Pointer(Pointer(), &sorted) : std::make_shared<PointStrips>(sorted.merged());
  if (merged->size() < 2) {
    throw DataError(
        "there are too few points to choose a bandwidth, which takes two at different places; give a length "
        "as {}",
        kBandwidth);
  }
  return merged;
}

std::optional<double> Data::given_bandwidth(const NamedValue& bandwidth, Monitor& monitor) const {
  const double spacing = std::sqrt(window().area() / static_cast<double>(pattern().size()));
  return plausible_length(bandwidth, {spacing / 100, 2 * window().bounds().diagonal()}, unit(), monitor);
}

void describe_counts(const Data& data, Monitor& monitor) {
  const Sample& sample = data.mapped.plots[0].sample;
  const auto census = [](const Pattern& type, std::string_view noun) {
    return counted(type.size(), noun) +
           (type.weights.empty() ? ""
                                 : fmt::format(" of total weight {:.6g}", WeightSums(type.size(), type.weights).total));
  };
  monitor.summary("{}{} in {}.", census(sample.first, sample.second ? "case" : "point"),
                  sample.second ? " (and " + census(*sample.second, "control") + ")" : "",
                  describe_density(WeightSums(sample.first.size(), sample.first.weights).total, data.window().area(),
                                   data.density, data.unit()));
}

Choice choose(const Data& data, const Settings& settings, Criterion::Search search, Monitor& monitor) {
  const Box& box = data.window().bounds();
  const auto merged = data.distinct();
  const double spacing = std::sqrt(data.window().area() / static_cast<double>(merged->size()));
  const double top = plausible_length(settings.max_distance, {spacing / 50, box.diagonal() / 2}, data.unit(), monitor)
                         .value_or(box.shorter_side() / 8);
  Criterion criterion = planar_criterion(*merged, data.window(), top, monitor, search);
  std::vector<std::size_t> minima = criterion.minima(settings.scales);
  return {std::move(criterion), std::move(minima), Smoother::with_planar_sd(settings.kernel, 0.5).bandwidth,
          Smoother::with_planar_sd(settings.kernel, scott_sd(merged->pattern())).bandwidth};
}

std::optional<Judgement> judge(const Data& data, const Settings& settings, Monitor& monitor) {
  const Window& window = data.window();
  const auto n = static_cast<double>(data.pattern().size());
  if (n < 2) return std::nullopt;
  const PlanarRecording recording =
      PlanarRecording::of(data.pattern().points, window, settings.mapped.origin != WindowOrigin::Given, data.repeats);
  describe_rounding(recording.coarse_step(data.pattern().size(), window), data.unit(), monitor);
  const std::vector<double> ladder = pair_ladder(n, n * (n - 1) / window.area(), window.bounds().shorter_side() / 4);
  return stipple::judge(departures_of(count_pairs(data.sorted, window, recording, ladder, monitor), ladder),
                        Testing{}.alpha);
}

void report(const Data& data, const std::optional<Judgement>& judgement, Result& result, Monitor& monitor) {
  const Pattern& pattern = data.pattern();
  describe_repeats(data.repeats, "each counts in the intensity, and is merged to choose a bandwidth", false, monitor);
  if (judgement) {
    const Verdict verdict = result.verdict.emplace(judgement->verdict);
    // Weights on a regular grid can make real peaks that the grid's own spacing outweighs in the verdict.
    const std::string_view peaks = verdict == Verdict::Clustered || judgement->has_excess ? ""
                                   : verdict == Verdict::Regular && !pattern.weights.empty()
                                       ? " Peaks that come from the weights alone are not tested."
                                       : " The peaks of the map are within chance.";
    say_verdict(verdict,
                fmt::format("{} ({}).{}", describe_pairs(*judgement, "pairs", "random points", data.unit()),
                            ground_of(*judgement, {}), peaks),
                monitor);
  }
  describe_counts(data, monitor);
}

void report(const Choice& choice, const Data& data, const Settings& settings, Result& result, Monitor& monitor) {
  constexpr double kReadableAcross = 150;
  describe_choice(choice.criterion, choice.minima, settings.scales, choice.per_t, result.verdict, data.unit(), monitor);
  if (choice.criterion.t[choice.minima[0]] < data.window().bounds().longer_side() / kReadableAcross) {
    monitor.warning(
        "a bandwidth of {} is too small for a readable map of the whole window, which is speckle at that scale; "
        "for an overview, map it with {} scott ({}), likelihood, or a length",
        data.unit().show(choice.bandwidth()), kBandwidth, data.unit().show(choice.scott));
  }
  result.note(kMaxDistance, choice.criterion.t.back());
}

}  // namespace stipple::surface
