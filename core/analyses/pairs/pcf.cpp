#include "core/analyses/pairs/study.h"
#include "core/analyses/shared/panels.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

using namespace pairs;

constexpr LayerSpec kPcfCurve{"pcf", "The pair correlation function g, with its standard deviations"};

/// In the order of the option's choices.
enum class Variance { Exact, Approximate, None };

struct PcfSettings {
  Settings shared;
  Setting bandwidth;
  Kernel kernel;
  bool reflect;
  Variance variance;

  static PcfSettings from(const Arguments& args) {
    PcfSettings settings{Settings::from(args), args.setting(kBandwidth), static_cast<Kernel>(args.choice(kKernel)),
                         args.is(kNearZero, "reflect"), static_cast<Variance>(args.choice(kVariance))};
    const bool stationary = !settings.shared.two_types() && !settings.shared.trend;
    if (settings.variance == Variance::Approximate && settings.kernel != Kernel::Epanechnikov)
      throw UsageError("{} approximate holds for {} epanechnikov only; use exact", kVariance, kKernel);
    if (settings.variance == Variance::Approximate && !stationary)
      throw UsageError("{} approximate cannot be combined with {} or {}", kVariance, kOther.path, kTrend);
    if (!stationary) settings.variance = Variance::None;
    return settings;
  }
};

Smoother choose_smoother(const PcfSettings& settings, const Data& data, Monitor& monitor) {
  // Fiksel's rule gives the Epanechnikov radius 0.1·√5·spacing, which is a standard deviation of 0.1·spacing.
  Smoother smoother{settings.kernel, 1};
  smoother.bandwidth =
      plausible_length(settings.bandwidth, {data.spacing / 500, data.diagonal / 2}, data.unit(), monitor)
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

void add_errors(Curve& curve, const PairCorrelation& g, Variance variance, Monitor& monitor) {
  for (const double r : g.distances())
    curve.set_covariance.push_back(g.window().area() * std::max(0.0, g.mean_share(r)));
  if (variance == Variance::None) return;
  curve.heuristic = heuristic_deviation(g, {curve.values, curve.lambda2});
  curve.deviations =
      (variance == Variance::Exact ? exact_deviations : approximate_deviations)(g, curve.totals.points, monitor);
}

Presentation presentation(const PcfSettings& settings, const Smoother& smoother, const Unit& unit) {
  const auto set_fields = [bounds = settings.variance == Variance::Approximate](Table& table, const Curve& curve) {
    table.set("g", curve.values).set("rho", scaled(curve.values, curve.lambda2)).set("set_cov", curve.set_covariance);
    table.set("sd", curve.heuristic).set("sd_poisson", curve.deviations.g_poisson).set("rho_sd", curve.deviations.rho);
    if (bounds) table.set("rho_sd_lo", curve.deviations.rho_low).set("rho_sd_hi", curve.deviations.rho_high);
  };
  return {kPcfCurve,
          set_fields,
          "Pair correlation function",
          {.symbol = "g", .x_label = axis_label("Distance r", unit), .y_label = "g(r)", .from_zero = true},
          settings.reflect ? "each counts as a point, and pairs at distance zero have no weight in g"
                           : "each counts as a point, with pairs at distance zero",
          smoother.bandwidth};
}

Result run(const PcfSettings& settings, const Wanted& wanted, Monitor& monitor) {
  const Data data = load(settings.shared, monitor);
  const Smoother smoother = choose_smoother(settings, data, monitor);
  const auto of_plot = [&](const Plot& plot) {
    const PairCorrelation g(*plot.window, data.pairs, {smoother, settings.reflect}, monitor);
    Curve curve = examine(plot, g, data, settings.shared, monitor);
    add_errors(curve, g, settings.variance, monitor);
    return curve;
  };
  const std::vector<Curve> curves = compute(data, settings.shared, {of_plot, accumulated}, monitor);
  return report({settings.shared, data, curves, presentation(settings, smoother, data.unit())}, wanted, monitor);
}

}  // namespace

Analysis pcf_analysis() {
  return {.name = "pcf",
          .title = "Pair correlation function",
          .description =
              "At which distances mapped points cluster (g above 1) or repel (g below 1), corrected for the "
              "window's edge, with error bounds (Stoyan, Bertram and Wendrock 1993).",
          .example = "sample_data/gorilla_nests.geojson nests.gpkg --window sample_data/gorilla_sanctuary.geojson",
          .options = joined({Settings::options(), {&kBandwidth, &kKernel, &kNearZero, &kVariance}}),
          .layers = {kPcfCurve, kSummary, kStudyArea},
          .unit_from = &option::kPoints.path,
          .prepare = prepare<PcfSettings, run>};
}

}  // namespace stipple
