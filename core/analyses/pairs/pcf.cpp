#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/panels.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

using namespace pairs;

constexpr LayerSpec kPcfCurve(
    "pcf", "The pair correlation function g, with its standard deviations",
    {kGroup, field::real("r g", "The distance, and the pair correlation function"),
     field::real("rho set_cov", "The product density, in the measuring unit, and the mean set covariance"),
     field::real("sd", "The heuristic standard deviation (5.1) of this g. It is too small for clustered patterns"),
     field::real("sd_poisson rho_sd",
                 "The standard deviations of g and of `rho` for random points. They and `sd` are null with a trend, "
                 "weights or a second type, and for the pooled curve"),
     field::real("sd_cluster", "The standard deviation of g for a fitted cluster model", "With `--variance cluster`"),
     field::real("rho_sd_lo rho_sd_hi", "The paper's bounds, in place of `rho_sd`", "With `--variance approximate`"),
     field::kEnvelope, kBetween});

/// These are in the order of the option's choices.
enum class Variance { Exact, Approximate, None, Cluster };

struct PcfSettings {
  Settings shared;
  NamedValue bandwidth;
  Kernel kernel;
  bool reflect;
  Variance variance;

  static PcfSettings from(const Arguments& args) {
    PcfSettings settings{Settings::from(args), args.named(kBandwidth), static_cast<Kernel>(args.choice(kKernel)),
                         args.is(kNearZero, "reflect"), static_cast<Variance>(args.choice(kVariance))};
    const bool stationary = !settings.shared.two_types() && !settings.shared.has_trend() && !settings.shared.weighted();
    if (settings.variance == Variance::Approximate && settings.kernel != Kernel::Epanechnikov)
      throw UsageError("{} approximate holds for {} epanechnikov only; use exact", kVariance, kKernel);
    if ((settings.variance == Variance::Approximate || settings.variance == Variance::Cluster) && !stationary) {
      throw UsageError("{} {} cannot be combined with {}, {}, {} or {}", kVariance, args.text(kVariance), kOther.path,
                       kTrend, kCovariates, option::kWeightField);
    }
    if (!stationary) settings.variance = Variance::None;
    return settings;
  }
};

void add_errors(PlotCurve& curve, const PairCorrelation& g, Variance variance, Monitor& monitor) {
  for (const double r : g.distances())
    curve.set_covariance.push_back(g.window().area() * std::max(0.0, g.mean_share(r)));
  if (variance == Variance::None) return;
  curve.heuristic = heuristic_deviation(g, {curve.values, curve.lambda2});
  curve.deviations =
      (variance == Variance::Approximate ? approximate_deviations : exact_deviations)(g, curve.totals.points, monitor);
}

Presentation presentation(const PcfSettings& settings, const Smoother& smoother, const Unit& unit) {
  const auto set_fields = [variance = settings.variance](Table& table, const PlotCurve& curve) {
    table.set("g", curve.values).set("rho", scaled(curve.values, curve.lambda2)).set("set_cov", curve.set_covariance);
    table.set("sd", curve.heuristic).set("sd_poisson", curve.deviations.g_poisson).set("rho_sd", curve.deviations.rho);
    if (variance == Variance::Cluster) table.set("sd_cluster", curve.sd_cluster);
    if (variance == Variance::Approximate)
      table.set("rho_sd_lo", curve.deviations.rho_low).set("rho_sd_hi", curve.deviations.rho_high);
  };
  return {kPcfCurve,
          set_fields,
          "Pair correlation function",
          {.symbol = "g", .x_label = axis_label("Distance r", unit), .y_label = "g(r)", .from_zero = true},
          settings.reflect ? "each counts as a point, and pairs at distance zero have no weight in g"
                           : "each counts as a point, with pairs at distance zero",
          smoother.bandwidth};
}

RecipeFor recipe_of_g(const PcfSettings& settings) {
  return [settings](const Data& data, Monitor& choosing) {
    const Smoother smoother = choose_smoother(settings.bandwidth, settings.kernel, data, choosing);
    const auto summary = [&data, ring = RingKernel{smoother, settings.reflect}](const Window& window,
                                                                                Monitor& monitor) {
      return std::make_unique<PairCorrelation>(window, data.pairs, ring, monitor);
    };
    const auto complete = [&data, settings](PlotCurve& curve, const PairSummary& g, Monitor& monitor) {
      add_errors(curve, dynamic_cast<const PairCorrelation&>(g), settings.variance, monitor);
      if (settings.variance == Variance::Cluster)
        curve.sd_cluster = cluster_deviation(*curve.plot, g, data, settings.shared, monitor);
    };
    return Recipe{summary, complete, presentation(settings, smoother, data.unit()), accumulated};
  };
}

void run_g(const PcfSettings& settings, Report& report) { run(settings.shared, recipe_of_g(settings), report); }

std::unique_ptr<Tiling> tile_g(const Arguments& args) {
  const PcfSettings settings = PcfSettings::from(args);
  if (settings.variance == Variance::Cluster) refuse_on_partitions(args, {&kVariance});
  return tiling(args, settings.shared, recipe_of_g(settings));
}

}  // namespace

Analysis pcf_analysis() {
  return {.name = "pcf",
          .title = "Pair correlation function",
          .description =
              "At which distances mapped points cluster (g above 1) or repel (g below 1), corrected for the "
              "window's edge, with error bounds (Stoyan, Bertram and Wendrock 1993).",
          .example = "sample_data/gorilla_nests.geojson nests.gpkg --window sample_data/gorilla_sanctuary.geojson",
          .question = kHowSpaced,
          .essentials = "input window simulations max_distance",
          .options = joined({Settings::options(), {&kBandwidth, &kKernel, &kNearZero, &kVariance}}),
          .layers = {kPcfCurve, kSummary, kStudyArea},
          .unit_from = &option::kPoints.path,
          .prepare = prepare<PcfSettings, run_g>,
          .tile = tile_g};
}

}  // namespace stipple
