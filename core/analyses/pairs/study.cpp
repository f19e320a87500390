#include "core/analyses/pairs/study.h"

#include "core/analyses/pairs/null_model.h"
#include "core/analyses/shared/panels.h"
#include "core/estimators/pairs/curve_pool.h"
#include "core/io/text/text.h"
#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"

namespace stipple::pairs {
namespace {

bool has_two_types(const Job& job) {
  return job.args.given(kOther.path) || job.args.given(kOther.layer) || job.args.given(kOther.where);
}

std::optional<Testing> checked_testing(const Job& job) {
  const Arguments& args = job.args;
  for (const Option* other : kOther.all()) args.forbid(kTrend, *other);
  if (args.given(kTrendBandwidth) && !args.is(kTrend, "auto"))
    throw UsageError("{} needs {} auto", kTrendBandwidth, kTrend);
  if (args.is(kCrossNull, "shift") && !(has_two_types(job) && args.given(option::kSimulations))) {
    throw UsageError("{} shift needs a second type and {}", kCrossNull, option::kSimulations);
  }
  if (args.is(kVariance, "approximate")) {
    if (kernel_of(job, kKernel) != Kernel::Epanechnikov)
      throw UsageError("{} approximate holds for {} epanechnikov only; use exact", kVariance, kKernel);
    if (has_two_types(job) || args.given(kTrend))
      throw UsageError("{} approximate cannot be combined with {} or {}", kVariance, kOther.path, kTrend);
  }
  return Testing::of(job);
}

double pairs_in(const Plot& plot, bool cross) {
  const auto n = static_cast<double>(plot.pattern.size());
  return n * (cross ? static_cast<double>(plot.other.size()) : n - 1);
}

}  // namespace

Options shared_options() {
  using option::kAlpha, option::kPer, option::kSeed, option::kSimulations;
  return joined({mapped_point_options(),
                 {&kCorrection, &kMaxDistance, &kSteps, &kLambda2, &kSetCovariance, &kPer},
                 kOther.all(),
                 {&kCrossNull, &kTrend, &kTrendBandwidth, &kBy, &kSimulations, &kSeed, &kAlpha}});
}

Study::Study(bool smoothed, Job& job)
    : testing(checked_testing(job)),
      cross(has_two_types(job)),
      mapped(MappedPoints::read({cross ? &kOther : nullptr, &kBy}, job)),
      density(Density::of(job, unit(), true)) {
  choose_settings(smoothed, job);
  const bool grouped = job.args.given(kBy);
  if (testing) testing->check_size(static_cast<double>(settings.steps) * (grouped ? 5 : 1), kSteps);
  std::vector<CurvePool> pools(grouped ? (testing ? testing->simulations + 1 : 1) : 0, CurvePool(settings.steps));
  std::vector<std::string> sparse;
  for (const Plot& plot : mapped.plots) {
    const double pairs = pairs_in(plot, cross);
    if (pairs <= 0) {
      sparse.push_back(plot.name);
      curves.push_back({&plot});
      continue;
    }
    Curves simulated;
    curves.push_back(estimate(plot, simulated, job));
    // A plot counts in proportion to the close pairs that it is expected to hold.
    for (std::size_t i = 0; i < pools.size(); ++i)
      pools[i].add(i == 0 ? curves.back().values : simulated[i], pairs / plot.window->area());
  }
  if (sparse.size() == mapped.plots.size()) {
    throw DataError("{} at least two points{}; check the input, its filter and the window",
                    grouped ? "no plot holds" : "the window holds only one point, and this takes",
                    cross ? ", one of each type" : "");
  }
  if (!sparse.empty())
    job.monitor.warning("no curve for {} with too few points: {}", counted(sparse.size(), "plot"), listed(sparse));
  if (capped_ > 0) {
    job.monitor.warning("{} capped at {:g}, so the estimate is too low at long distances; lower {}",
                        settings.correction == Correction::Ripley
                            ? counted(capped_, "edge weight") + " (a pair has two) had to be"
                            : "the edge weight of " + counted(capped_, "pair") + " was",
                        1 / kLeastShare, kMaxDistance);
  }
  if (!grouped) return;
  Curve& pooled = curves.emplace_back(Curve{.values = pools[0].mean(), .between = pools[0].spread()});
  if (testing) {
    Curves means(pools.size());
    std::transform(pools.begin(), pools.end(), means.begin(), [](const CurvePool& pool) { return pool.mean(); });
    pooled.envelope = global_envelope(means, testing->alpha);
  }
}

void Study::choose_settings(bool smoothed, Job& job) {
  double area = 0;
  double count = 0;
  double other_count = 0;
  double shortest = kInfinity;
  double diagonal = 0;
  for (const Plot& plot : mapped.plots) {
    area += plot.window->area();
    count += static_cast<double>(plot.pattern.size());
    other_count += static_cast<double>(plot.other.size());
    if (pairs_in(plot, cross) > 0) shortest = std::min(shortest, plot.window->bounds().shorter_side());
    diagonal = std::max(diagonal, plot.window->bounds().diagonal());
  }
  const double intensity = (cross ? std::sqrt(count * other_count) : count) / area;
  const double spacing = 1 / std::sqrt(intensity);
  const Arguments& args = job.args;
  settings = {.max_distance = plausible_length(kMaxDistance, spacing / 50, diagonal, unit(), job)
                                  .value_or(std::min(shortest / 4, std::sqrt(1000 / kPi) * spacing)),
              .steps = args.count(kSteps),
              .correction = static_cast<Correction>(args.choice(kCorrection)),
              .reflect = args.is(kNearZero, "reflect"),
              .unbiased = args.is(kLambda2, "unbiased"),
              .overlay = args.is(kSetCovariance, "overlay")};
  distances = even_steps(settings.max_distance, settings.steps);
  job.args.settle(kMaxDistance, settings.max_distance);
  constexpr double kMostRows = 1e7;
  if (static_cast<double>(mapped.plots.size() * settings.steps) > kMostRows) {
    throw UsageError("{} {} for {} is over the limit of {:.0f} rows; use fewer", kSteps, settings.steps,
                     counted(mapped.plots.size(), "plot"), kMostRows);
  }
  if (!smoothed) return;

  // Fiksel's rule gives the Epanechnikov radius 0.1·√5·spacing, which is a standard deviation of 0.1·spacing.
  Smoother smoother{kernel_of(job, kKernel), 1};
  smoother.bandwidth =
      plausible_length(kBandwidth, spacing / 500, diagonal / 2, unit(), job).value_or(0.1 * spacing / smoother.sd());
  constexpr double kMostNumbers = 3e7;
  if (smoother.bandwidth > 50 * settings.max_distance ||
      KernelFilter::size(smoother, distances[0], settings.max_distance + smoother.reach()) > kMostNumbers) {
    throw DataError(
        "a {} of {} is out of all proportion to a {} of {} in {}; check the unit of each: a plain number is in {}",
        kBandwidth, unit().show(smoother.bandwidth), kMaxDistance, unit().show(settings.max_distance),
        counted(settings.steps, "step"), unit().named() ? unit().name : "the data's unit");
  }
  settings.smoother = smoother;
  job.args.settle(kBandwidth, smoother.bandwidth);
}

Curve Study::estimate(const Plot& plot, Curves& simulated, Job& job) {
  const SecondOrder estimator(*plot.window, settings, job.monitor);
  const NullModel model(plot, *this, job);
  const SecondOrderCurve observed = estimator.estimate(model.observed(), cross ? &plot.other : nullptr, job.monitor);
  capped_ += observed.capped;
  Curve curve{&plot, observed.values, job.args.given(kTrend) ? kNull : observed.lambda2, observed.repeats,
              model.trend_bandwidth()};

  if (settings.smoother) {
    for (const double r : distances)
      curve.set_covariance.push_back(plot.window->area() * std::max(0.0, estimator.mean_share(r)));
    if (!cross && !job.args.given(kTrend) && !job.args.is(kVariance, "none")) {
      curve.heuristic = heuristic_deviation(estimator, observed);
      curve.deviations = (job.args.is(kVariance, "exact") ? exact_deviations : approximate_deviations)(
          estimator, plot.pattern.size(), job.monitor);
    }
  }
  if (!testing) return curve;

  simulated.assign(testing->simulations + 1, {});
  simulated[0] = curve.values;
  const auto stream = static_cast<std::uint64_t>(&plot - mapped.plots.data()) << 32;
  const std::uint64_t seed = testing->seed;
  Muted quiet(&job.monitor);
  Progress progress(job.monitor, "simulations", testing->simulations);
  parallel_for(testing->simulations, [&](std::size_t i) {
    Random random(seed, Random::Use::Envelope, stream + i);
    const auto [first, second] = model.draw(random, quiet);
    simulated[i + 1] = estimator.estimate(first, cross ? &second : nullptr, quiet).values;
    progress.advance();
  });
  curve.envelope = global_envelope(simulated, testing->alpha);
  return curve;
}

std::vector<double> l_function(std::vector<double> k) {
  for (double& value : k) value = std::sqrt(value / kPi);
  return k;
}

std::vector<double> random_values(const Study& study, const Curve& curve) {
  if (study.settings.correction == Correction::None) {
    return curve.plot != nullptr ? scaled(curve.set_covariance, 1 / curve.plot->window->area()) : std::vector<double>{};
  }
  std::vector<double> values = study.distances;
  for (double& value : values) value = study.settings.smoother ? 1 : kPi * square(value);
  return values;
}

}  // namespace stipple::pairs
