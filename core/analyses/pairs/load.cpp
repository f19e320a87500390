#include "core/analyses/pairs/study.h"
#include "core/analyses/shared/testing.h"
#include "core/estimators/trend/kernel_trend.h"
#include "core/inference/plane/pair_check.h"
#include "core/inputs/points/given_trend.h"
#include "geometry/index/neighbours.h"

namespace stipple::pairs {
namespace {

void choose_distances(const Settings& settings, Data& data, Monitor& monitor) {
  // More neighbours than this add time and little else.
  constexpr double kMostNeighbours = 1000;
  double area = 0;
  double count = 0;
  double partners = 0;
  double shortest = kInfinity;
  for (const Plot& plot : data.mapped.plots) {
    area += plot.window->area();
    count += static_cast<double>(plot.sample.first.size());
    partners += static_cast<double>((plot.sample.second ? *plot.sample.second : plot.sample.first).size());
    if (pairs_in(plot) > 0) shortest = std::min(shortest, plot.window->bounds().shorter_side());
    data.diagonal = std::max(data.diagonal, plot.window->bounds().diagonal());
  }
  data.spacing = 1 / std::sqrt(std::sqrt(count * partners) / area);
  data.pairs.max_distance =
      plausible_length(settings.max_distance, {data.spacing / 50, data.diagonal}, data.unit(), monitor)
          .value_or(std::min(shortest / 4, std::sqrt(kMostNeighbours / kPi) * data.spacing));
}

void load_trends(const Settings& settings, Data& data, Monitor& monitor) {
  for (const Plot& plot : data.mapped.plots) {
    std::unique_ptr<Trend>& given = data.given_trends.emplace_back();
    double& bandwidth = data.trend_bandwidths.emplace_back(kNull);
    if (!settings.trend || pairs_in(plot) <= 0) continue;
    if (!settings.trend.is("auto")) {
      given = read_trend(settings.trend, plot, data.mapped.frame, !settings.global, monitor);
      continue;
    }
    const std::vector<Vec2>& points = plot.sample.first.points;
    const double spacing = std::sqrt(plot.window->area() / static_cast<double>(points.size()));
    const auto chosen = plausible_length(settings.trend_bandwidth, {spacing / 4, 2 * plot.window->bounds().diagonal()},
                                         data.unit(), monitor);
    bandwidth = chosen ? *chosen : trend_sd(points, data.pairs.max_distance);
  }
}

/// Only uniform points have a threshold by formula. For other nulls a test of K runs unasked, if it takes about a
/// second.
void plan_verdict(const Settings& settings, Data& data) {
  data.testing = settings.testing;
  data.tested = data.pairs;
  if (settings.testing) return;
  double count = 0;
  double crowding = 0;
  for (const Plot& plot : data.mapped.plots) {
    count += static_cast<double>(plot.sample.first.size() + (plot.sample.second ? plot.sample.second->size() : 0));
    crowding += pairs_in(plot) / plot.window->area();
  }
  if (!settings.two_types() && !settings.trend) {
    data.ladder = pair_ladder(count, crowding, data.pairs.max_distance);
    return;
  }
  constexpr double kQuickPairs = 2e5;
  constexpr double kPairsPerPoint = 30;  // That cost as much as drawing and sorting it.
  constexpr double kMostWork = 4e6;      // In points, over all simulations.
  const double reach =
      std::min(data.pairs.max_distance, std::sqrt(std::max(kQuickPairs, 4 * count) / (kPi * crowding)));
  data.tested = {.max_distance = reach, .steps = 32, .correction = Correction::None};
  double work = 0;
  for (const Plot& plot : data.mapped.plots) {
    const auto add = [&](const Pattern& type) {
      if (type.size() > 0)
        work += static_cast<double>(type.size()) * (1 + mean_neighbours(PointStrips(type), reach) / kPairsPerPoint);
    };
    add(plot.sample.first);
    if (plot.sample.second) add(*plot.sample.second);
  }
  if (settings.trend.is("auto")) work *= 4;
  const std::size_t least = simulations_needed(settings.alpha) + 1;
  for (const std::size_t rounds : {5, 2, 1}) {
    if (!data.testing && work * static_cast<double>(rounds * least) <= kMostWork)
      data.testing = Testing{rounds * least - 1, settings.seed, settings.alpha};
  }
}

}  // namespace

Options Settings::options() {
  using option::kAlpha, option::kPer, option::kSeed, option::kSimulations;
  return joined({MappedSettings::options(),
                 {&kCorrection, &kMaxDistance, &kSteps, &kLambda2, &kSetCovariance, &kPer},
                 kOther.all(),
                 {&kCrossNull, &kTrend, &kTrendBandwidth, &kReweight, &kBy, &kSimulations, &kSeed, &kAlpha}});
}

Settings Settings::from(const Arguments& args) {
  for (const Option* other : kOther.all()) args.forbid(kTrend, *other);
  if (args.given(kTrendBandwidth) && !args.is(kTrend, "auto"))
    throw UsageError("{} needs {} auto", kTrendBandwidth, kTrend);
  Settings settings{.mapped = MappedSettings::from(args, &kOther, &kBy),
                    .pairs = {.steps = args.count(kSteps),
                              .correction = static_cast<Correction>(args.choice(kCorrection)),
                              .unbiased = args.is(kLambda2, "unbiased"),
                              .overlay = args.is(kSetCovariance, "overlay")},
                    .correction = args.text(kCorrection),
                    .max_distance = args.setting(kMaxDistance),
                    .per = args.setting(option::kPer),
                    .trend = args.setting(kTrend),
                    .trend_bandwidth = args.setting(kTrendBandwidth),
                    .global = args.is(kReweight, "global"),
                    .shift = args.is(kCrossNull, "shift"),
                    .seed = args.count(option::kSeed),
                    .alpha = args.number(option::kAlpha),
                    .testing = testing_from(args)};
  if (settings.shift && !(settings.two_types() && settings.testing))
    throw UsageError("{} shift needs a second type and {}", kCrossNull, option::kSimulations);
  if (settings.global && !settings.trend) throw UsageError("{} global needs {}", kReweight, kTrend);
  if (settings.global && settings.pairs.correction != Correction::Ohser)
    throw UsageError("{} global is an edge correction of Ohser's kind; leave out {} {}", kReweight, kCorrection,
                     settings.correction);
  // A pool keeps four sums beside each value.
  if (settings.testing)
    check_curves_fit(*settings.testing, static_cast<double>(settings.pairs.steps) * (settings.grouped() ? 5 : 1),
                     kSteps);
  return settings;
}

double pairs_in(const Plot& plot) {
  const auto n = static_cast<double>(plot.sample.first.size());
  return n * (plot.sample.second ? static_cast<double>(plot.sample.second->size()) : n - 1);
}

Data load(const Settings& settings, Monitor& monitor) {
  MappedPoints mapped = MappedPoints::read(settings.mapped, monitor);
  const std::vector<Plot>& plots = mapped.plots;
  if (std::none_of(plots.begin(), plots.end(), [](const Plot& plot) { return pairs_in(plot) > 0; })) {
    throw DataError("{} at least two points{}; check the input, its filter and the window",
                    settings.grouped() ? "no plot holds" : "the window holds only one point, and this takes",
                    settings.two_types() ? ", one of each type" : "");
  }
  if (static_cast<double>(plots.size() * settings.pairs.steps) > kMostRows) {
    throw UsageError("{} {} for {} is over the limit of {:.0f} rows; use fewer", kSteps, settings.pairs.steps,
                     counted(plots.size(), "plot"), kMostRows);
  }
  const Density density = Density::per_area(settings.per, mapped.frame.unit());
  Data data{std::move(mapped), density, settings.pairs};
  choose_distances(settings, data, monitor);
  load_trends(settings, data, monitor);
  plan_verdict(settings, data);
  return data;
}

}  // namespace stipple::pairs
