#include "core/analyses/shared/curve_view.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/transect/steps.h"

namespace stipple::transect {

Panel cumulative_panel(const Computed& computed) {
  constexpr std::size_t kMostLines = 40;
  constexpr std::size_t kMostSteps = 2000;
  const Data& data = computed.data;
  // Only on one unbroken stretch is the share of the length a distance.
  const bool by_distance = data.stretches.size() == 1;
  const Interval axis = by_distance ? data.survey().stretches[0].span : Interval{0, 1};
  Panel panel{.x_label = by_distance                                     ? axis_label("Distance", data.unit())
                         : computed.settings.input.survey.exposure_field ? "Share of the exposure"
                                                                         : "Share of the length surveyed",
              .y_label = data.placed.weights.empty() ? "Share of the events" : "Share of the weight",
              .series = {{Series::Kind::DashedLine, "Uniform", {axis.from, axis.to}, {0, 1}}},
              .from_zero = true};
  const bool several = data.transects.size() > 1;
  for (std::size_t t = 0; t < data.transects.size() && panel.series.size() <= kMostLines; ++t) {
    const std::vector<Vec2> shares = cumulative_shares(data.stretches_of(t), data.stretches_of(t));
    if (shares.size() < 2) continue;
    const std::string label = !several ? fmt::format("V = {:.3g}", computed.estimates.scanlines[t].kuiper)
                              : panel.series.size() == 1 ? "Each transect"
                                                         : "";
    Series& steps = panel.series.emplace_back(
        Series{several ? Series::Kind::FaintLine : Series::Kind::Line, label, {axis.from}, {0}});
    steps.shows_events = true;
    const auto step_to = [&](Vec2 p) {
      steps.x.insert(steps.x.end(), 2, std::lerp(axis.from, axis.to, p.x));
      steps.y.insert(steps.y.end(), {steps.y.back(), p.y});
    };
    for (std::size_t i = 0; i < shares.size(); i += shares.size() / kMostSteps + 1) step_to(shares[i]);
    step_to({1, 1});
  }
  return panel;
}

Panel correlation_panel(const Computed& computed) {
  const Correlation& count = *computed.estimates.correlation;
  const CurveStyle style{.symbol = "g",
                         .x_label = axis_label("Distance r", computed.data.unit()),
                         .y_label = "Correlation count",
                         .from_zero = true};
  CurveView view{.style = style,
                 .distances = count.r,
                 .values = count.g,
                 .label = "",
                 .reference = std::vector(count.r.size(), 1.0)};
  for (const Envelope& envelope : count.envelopes) view.band = Band::global(envelope, computed.settings.testing.alpha);
  Panel panel = view.panel();
  panel.log_x = computed.settings.log_bins;
  return panel;
}

}  // namespace stipple::transect
