#include "core/analyses/pairs/study.h"

namespace stipple {
namespace {

using namespace pairs;

constexpr LayerSpec kCurve{"kfunction", "Ripley's K function, and L = sqrt(K / pi)"};

void set_curve(Table& table, const Curve& curve, const Job& /*job*/) {
  table.set("k", curve.values).set("l", l_function(curve.values));
}

Result run(Job& job, const Wishes& wishes) { return report(Study(false, job), kCurve, set_curve, wishes, job); }

}  // namespace

Analysis kfunction_analysis() {
  return {
      .name = "kfunction",
      .title = "K and L functions",
      .description =
          "How many neighbours mapped points have within each distance, corrected for the window's edge. "
          "Random points give K = pi r^2 and L = r.",
      .example =
          "sample_data/gorilla_nests.geojson k.gpkg --window sample_data/gorilla_sanctuary.geojson --simulations 199",
      .options = shared_options(),
      .layers = {kCurve, kSummary, kStudyArea},
      .unit_from = &option::kPoints.path,
      .run = run};
}

}  // namespace stipple
