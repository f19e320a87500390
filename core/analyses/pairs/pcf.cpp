#include "core/analyses/pairs/study.h"
#include "core/analyses/shared/panels.h"

namespace stipple {
namespace {

using namespace pairs;

constexpr LayerSpec kCurve{"pcf", "The pair correlation function g, with its standard deviations"};

void set_curve(Table& table, const Curve& curve, const Job& job) {
  table.set("g", curve.values).set("rho", scaled(curve.values, curve.lambda2)).set("set_cov", curve.set_covariance);
  table.set("sd", curve.heuristic).set("sd_poisson", curve.deviations.g_poisson).set("rho_sd", curve.deviations.rho);
  if (job.args.is(kVariance, "approximate"))
    table.set("rho_sd_lo", curve.deviations.rho_low).set("rho_sd_hi", curve.deviations.rho_high);
}

Result run(Job& job, const Wishes& wishes) { return report(Study(true, job), kCurve, set_curve, wishes, job); }

}  // namespace

Analysis pcf_analysis() {
  return {.name = "pcf",
          .title = "Pair correlation function",
          .description =
              "At which distances mapped points cluster (g above 1) or repel (g below 1), corrected for the "
              "window's edge, with error bounds (Stoyan, Bertram and Wendrock 1993).",
          .example = "sample_data/gorilla_nests.geojson nests.gpkg --window sample_data/gorilla_sanctuary.geojson",
          .options = joined({shared_options(), {&kBandwidth, &kKernel, &kNearZero, &kVariance}}),
          .layers = {kCurve, kSummary, kStudyArea},
          .unit_from = &option::kPoints.path,
          .run = run};
}

}  // namespace stipple
