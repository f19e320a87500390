#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/estimators/pairs/k_function.h"

namespace stipple {
namespace {

using namespace pairs;

constexpr LayerSpec kCurve("kfunction", "Ripley's K function, and L = sqrt(K / pi)",
                           {kGroup, field::kR, field::real("k l", "K and L"), field::kEnvelope, kBetween});

Presentation presentation(const Data& data) {
  const Unit& unit = data.unit();
  return {kCurve,
          [](Table& table, const PlotCurve& curve) { table.set("k", curve.values).set("l", l_function(curve.values)); },
          "L function",
          // L − r spreads out what K and L themselves would hide along a diagonal.
          {.symbol = "K",
           .x_label = axis_label("Distance r", unit),
           .y_label = axis_label("L(r) \u2212 r", unit),
           .plotted = [r = even_steps(data.pairs.max_distance, data.pairs.steps)](
                          std::size_t i, double k) { return std::sqrt(k / kPi) - r[i]; }},
          "each counts as a point, with pairs at distance zero"};
}

Recipe recipe_of_k(const Data& data, Monitor& /*monitor*/) {
  const auto summary = [&data](const Window& window, Monitor& monitor) {
    return std::make_unique<KFunction>(window, data.pairs, monitor);
  };
  return {summary, {}, presentation(data)};
}

void run_k(const Settings& settings, Report& report) { run(settings, recipe_of_k, report); }

std::unique_ptr<Tiling> tile_k(const Arguments& args) { return tiling(args, Settings::from(args), recipe_of_k); }

}  // namespace

Analysis kfunction_analysis() {
  return {
      .name = "kfunction",
      .title = "K and L functions",
      .description =
          "How many neighbours mapped points have within each distance, corrected for the window's edge. "
          "Random points give K = pi r^2 and L = r. With a network or transects, distances run along the lines.",
      .example =
          "sample_data/gorilla_nests.geojson k.gpkg --window sample_data/gorilla_sanctuary.geojson --simulations 199",
      .question = kHowSpaced,
      .essentials = "input window simulations max_distance",
      .options = Settings::options(),
      .layers = {kCurve, kSummary, kStudyArea},
      .unit_from = &option::kPoints.path,
      .prepare = prepare<Settings, run_k>,
      .tile = tile_k};
}

}  // namespace stipple
