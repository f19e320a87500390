#include "core/analyses/pairs/study.h"
#include "core/analyses/shared/panels.h"
#include "core/estimators/pairs/k_function.h"

namespace stipple {
namespace {

using namespace pairs;

constexpr LayerSpec kCurve{"kfunction", "Ripley's K function, and L = sqrt(K / pi)"};

Presentation presentation(const Data& data) {
  const Unit& unit = data.unit();
  return {kCurve,
          [](Table& table, const Curve& curve) { table.set("k", curve.values).set("l", l_function(curve.values)); },
          "L function",
          // L − r spreads out what K and L themselves would hide along a diagonal.
          {.symbol = "K",
           .x_label = axis_label("Distance r", unit),
           .y_label = axis_label("L(r) \u2212 r", unit),
           .plotted = [r = even_steps(data.pairs.max_distance, data.pairs.steps)](
                          std::size_t i, double k) { return std::sqrt(k / kPi) - r[i]; }},
          "each counts as a point, with pairs at distance zero"};
}

Result run(const Settings& settings, const Wanted& wanted, Monitor& monitor) {
  const Data data = load(settings, monitor);
  const auto of_plot = [&](const Plot& plot) {
    return examine(plot, KFunction(*plot.window, data.pairs, monitor), data, settings, monitor);
  };
  const std::vector<Curve> curves = compute(data, settings, {of_plot}, monitor);
  return report({settings, data, curves, presentation(data)}, wanted, monitor);
}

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
      .options = Settings::options(),
      .layers = {kCurve, kSummary, kStudyArea},
      .unit_from = &option::kPoints.path,
      .prepare = prepare<Settings, run>};
}

}  // namespace stipple
