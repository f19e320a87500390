#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/plot_null.h"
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
  double reach = kInfinity;
  for (const Plot& plot : data.mapped.plots) {
    area += plot.window->area();
    count += static_cast<double>(plot.count());
    partners += static_cast<double>(plot.sample.second ? plot.sample.second->size() : plot.count());
    if (pairs_in(plot) > 0) reach = std::min(reach, usual_reach(*plot.window, monitor));
    data.diagonal = std::max(data.diagonal, plot.window->bounds().diagonal());
  }
  data.spacing = 1 / std::sqrt(std::sqrt(count * partners) / area);
  data.usual_distance = std::min(reach, std::sqrt(kMostNeighbours / kPi) * data.spacing);
  data.pairs.max_distance =
      plausible_length(settings.max_distance, {data.spacing / 50, data.diagonal}, data.unit(), monitor)
          .value_or(data.usual_distance);
}

std::shared_ptr<const Trend> trend_of(const Plot& plot, const Settings& settings, const Data& data, Monitor& monitor) {
  if (!settings.has_trend() || pairs_in(plot) <= 0) return nullptr;
  if (settings.covariates) return covariate_trend(settings.covariates, plot, monitor);
  if (!settings.trend.is("auto")) return given_trend(plot, data.mapped.frame, !settings.global, monitor);
  const std::vector<Vec2>& points = plot.sample.first.points;
  const double spacing = std::sqrt(plot.window->area() / static_cast<double>(points.size()));
  const auto chosen = plausible_length(settings.trend_bandwidth, {spacing / 4, 2 * plot.window->bounds().diagonal()},
                                       data.unit(), monitor);
  const std::size_t places = settings.global ? std::max<std::size_t>(points.size(), 20'000) : points.size();
  return std::make_shared<KernelTrend>(*plot.window, chosen ? *chosen : trend_sd(points, data.pairs.max_distance),
                                       places * std::max<std::size_t>(data.testing.simulations, 1));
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
    count += static_cast<double>(plot.count() + (plot.sample.second ? plot.sample.second->size() : 0));
    crowding += pairs_in(plot) / plot.window->area();
  }
  if (!settings.two_types() && !settings.has_trend()) {
    data.ladder = pair_ladder(count, crowding, data.pairs.max_distance);
    return;
  }

  constexpr double kQuickPairs = 2e5;
  const double reach =
      std::min(data.pairs.max_distance, std::sqrt(std::max(kQuickPairs, 4 * count) / (kPi * crowding)));
  data.tested = {.max_distance = reach, .steps = 32, .correction = Correction::None};
  double work = 0;
  for (const Plot& plot : data.mapped.plots)
    work += work_of(plot.sample.first, reach) + (plot.sample.second ? work_of(*plot.sample.second, reach) : 0);
  if (settings.trend.is("auto")) work *= 4;
  // A trend that is estimated anew is evaluated on a lattice.
  const auto plots = static_cast<double>(data.mapped.plots.size());
  if (settings.trend.is("auto") || settings.covariates)
    work += plots * (settings.global ? 3e4 : settings.covariates ? 1e4 : 2e3);
  data.testing = afforded(settings.testing, work);
}

}  // namespace

Options Settings::options() {
  using option::kAlpha, option::kPer, option::kSeed, option::kSimulations;
  return joined({MappedSettings::options(),
                 {&option::kWeightField, &kCorrection, &kMaxDistance, &kSteps, &kLambda2, &kSetCovariance, &kPer},
                 SecondType::options(kOther),
                 {&kCrossNull, &kTrend, &kTrendBandwidth, &kCovariates, &kFactors, &kFactorField, &kReweight, &kBy,
                  &kSimulations, &kSeed, &kAlpha}});
}

MappedSettings mapped_settings(const Arguments& args) {
  args.need(kFactorField, kFactors);
  MappedSettings mapped = MappedSettings::from(args, &kOther, &kBy);
  if (!args.is(kTrend, "auto")) mapped.trend = args.named(kTrend);
  mapped.covariates = args.named(kCovariates);
  mapped.factors = args.named(kFactors);
  mapped.factor_field = args.named(kFactorField);
  return mapped;
}

Settings Settings::from(const Arguments& args) {
  for (const Option* trend : {&kTrend, &kCovariates, &kFactors}) {
    for (const Option* other : SecondType::options(kOther)) args.forbid(*trend, *other);
    // It would be open whether the trend is that of the rows or of their counts.
    args.forbid(*trend, option::kWeightField);
  }
  args.forbid(kTrend, kCovariates);
  args.forbid(kTrend, kFactors);
  if (args.given(kTrendBandwidth) && !args.is(kTrend, "auto"))
    throw UsageError("{} needs {} auto", kTrendBandwidth, kTrend);
  Settings settings{.mapped = mapped_settings(args),
                    .pairs = {.steps = args.count(kSteps),
                              .correction = static_cast<Correction>(args.choice(kCorrection)),
                              .unbiased = args.is(kLambda2, "unbiased"),
                              .overlay = args.is(kSetCovariance, "overlay")},
                    .correction = args.text(kCorrection),
                    .max_distance = args.named(kMaxDistance),
                    .per = args.named(option::kPer),
                    .trend = args.named(kTrend),
                    .trend_bandwidth = args.named(kTrendBandwidth),
                    .covariates = args.named(args.given(kCovariates) ? kCovariates : kFactors),
                    .global = args.is(kReweight, "global"),
                    .shift = args.is(kCrossNull, "shift"),
                    .testing = testing_from(args)};
  if (settings.shift && !(settings.two_types() && settings.testing))
    throw UsageError("{} shift needs a second type and {}", kCrossNull, option::kSimulations);
  if (settings.global && !settings.has_trend())
    throw UsageError("{} global needs {} or {}", kReweight, kTrend, kCovariates);
  if (settings.global && settings.pairs.correction != Correction::Ohser)
    throw UsageError("{} global is an edge correction of Ohser's kind; leave out {} {}", kReweight, kCorrection,
                     settings.correction);
  // A pool keeps four sums beside each value.
  check_curves_fit(settings.testing, static_cast<double>(settings.pairs.steps) * (settings.grouped() ? 5 : 1), kSteps);
  return settings;
}

double pairs_in(const Plot& plot) {
  const auto rows = [](const Pattern& type) { return static_cast<double>(type.size() - count_zeros(type.weights)); };
  const double n = rows(plot.sample.first) + static_cast<double>(plot.elsewhere - plot.weightless_elsewhere);
  return n * (plot.sample.second ? rows(*plot.sample.second) : n - 1);
}

double work_of(const Pattern& points, double reach) {
  constexpr double kPairsPerPoint = 30;  // So many cost as much as drawing and sorting it.
  return points.size() == 0
             ? 0
             : static_cast<double>(points.size()) * (1 + mean_neighbours(PointStrips(points), reach) / kPairsPerPoint);
}

void foretell(std::string_view stage, double passes, const MappedPoints& mapped, double reach, Report& report) {
  constexpr double kPairsASecond = 7e8;
  double count = 0;
  for (const Plot& plot : mapped.plots) count += estimated_pairs(PointStrips(plot.sample.first), reach);
  report.foretell_work(stage, passes * count / kPairsASecond);
}

Data prepare_data(MappedPoints mapped, const Settings& settings, Monitor& monitor) {
  const std::vector<Plot>& plots = mapped.plots;
  if (std::none_of(plots.begin(), plots.end(), [](const Plot& plot) { return pairs_in(plot) > 0; })) {
    throw DataError("{} at least two points{}; check the input, its filter and the window",
                    settings.grouped() ? "no plot holds" : "the window holds only one point, and this takes",
                    std::string(settings.weighted() ? " with a positive weight" : "") +
                        (settings.two_types() ? ", one of each type" : ""));
  }
  if (static_cast<double>(plots.size() * settings.pairs.steps) > kMostRows) {
    throw UsageError("{} {} for {} is over the limit of {:.0f} rows; use fewer", kSteps, settings.pairs.steps,
                     counted(plots.size(), "plot"), kMostRows);
  }
  for (const Plot& plot : plots) {
    if (settings.shift && settings.pairs.correction == Correction::None && !plot.window->rectangle())
      throw DataError("outside a rectangle, {} shift needs an edge correction; leave out {} none", kCrossNull,
                      kCorrection);
  }
  const Density density = Density::per_area(settings.per, mapped.frame.unit());
  Data data{std::move(mapped), density, settings.pairs};
  choose_distances(settings, data, monitor);
  plan_verdict(settings, data);
  for (const Plot& plot : data.mapped.plots) data.trends.push_back(trend_of(plot, settings, data, monitor));
  return data;
}

Smoother choose_smoother(const NamedValue& bandwidth, Kernel kernel, const Data& data, Monitor& monitor) {
  // Fiksel's rule gives the Epanechnikov radius 0.1·√5·spacing, which is a standard deviation of 0.1·spacing.
  Smoother smoother{kernel, 1};
  smoother.bandwidth = plausible_length(bandwidth, {data.spacing / 500, data.diagonal / 2}, data.unit(), monitor)
                           .value_or(0.1 * data.spacing / smoother.sd());
  constexpr double kMostNumbers = 3e7;
  const double greatest = data.pairs.max_distance;
  const double step = greatest / static_cast<double>(data.pairs.steps);
  if (smoother.bandwidth > 50 * greatest ||
      KernelFilter::size(smoother, step, greatest + smoother.reach()) > kMostNumbers) {
    throw DataError(
        "a {} of {} is out of all proportion to a {} of {} in {}; check the unit of each: a plain number is in {}",
        kBandwidth, data.unit().show(smoother.bandwidth), kMaxDistance, data.unit().show(greatest),
        counted(data.pairs.steps, "step"), data.unit().named() ? data.unit().name : "the data's unit");
  }
  return smoother;
}

}  // namespace stipple::pairs
