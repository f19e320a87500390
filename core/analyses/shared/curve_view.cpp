#include "core/analyses/shared/curve_view.h"

#include <cassert>

#include "core/analyses/shared/wording.h"

namespace stipple {

Band Band::global(const Envelope& envelope, const Testing& testing) {
  return {"the global envelope",
          fmt::format("{:g}% global envelope, p = {:.3g}", 100 * (1 - testing.alpha), envelope.p_value), envelope.low,
          envelope.high, true};
}

Band Band::pointwise(const std::vector<double>& centre, const std::vector<double>& sd) {
  const bool is_one = std::all_of(centre.begin(), centre.end(), [](double value) { return value == 1; });
  Band band{fmt::format("{} \u00b1 2 standard deviations", is_one ? "1" : "its random value"),
            "\u00b1 2 s.d., pointwise", centre, centre};
  for (std::size_t k = 0; k < centre.size(); ++k) {
    band.low[k] -= std::min(2 * sd[k], centre[k]);
    band.high[k] += 2 * sd[k];
  }
  return band;
}

void CurveView::describe(Verdict verdict, const Unit& unit, Monitor& monitor) const {
  assert(band);
  const std::string above = describe_runs(
      distances, [&](std::size_t k) { return exceeds(values[k], band->high[k]); }, unit);
  const std::string below = describe_runs(
      distances, [&](std::size_t k) { return exceeds(band->low[k], values[k]); }, unit);
  if (above.empty() && below.empty()) return monitor.summary("{} stays within {}.", style.symbol, band->name);
  if (verdict == Verdict::Random) {
    return monitor.summary(
        "{} leaves {} here and there, as random points do: that band holds at each distance by itself.", style.symbol,
        band->name);
  }
  if (!above.empty()) {
    monitor.summary(
        "{} is above {} at {}: {}.", style.symbol, band->name, above,
        verdict == Verdict::Regular ? "what is missing at some distances gathers at others" : "more pairs than chance");
  }
  if (!below.empty()) {
    monitor.summary("{} is below {} at {}: {}.", style.symbol, band->name, below,
                    verdict == Verdict::Clustered ? "what gathers at some distances is missing at others"
                                                  : "fewer pairs than chance");
  }
  if (!band->is_test) monitor.summary("That band is pointwise: random points leave it at about 1 distance in 20.");
}

std::vector<double> CurveView::plotted(std::vector<double> others) const {
  for (std::size_t k = 0; style.plotted && k < others.size(); ++k) others[k] = style.plotted(k, others[k]);
  return others;
}

Panel CurveView::panel(std::vector<Series> others) const {
  using Kind = Series::Kind;
  Panel panel{.x_label = style.x_label, .y_label = style.y_label, .from_zero = style.from_zero};
  if (band) panel.series.push_back({Kind::Band, band->label, distances, plotted(band->low), plotted(band->high)});
  if (!reference.empty()) panel.series.push_back({Kind::DashedLine, reference_label, distances, plotted(reference)});
  std::move(others.begin(), others.end(), std::back_inserter(panel.series));
  panel.series.push_back({Kind::Line, label, distances, plotted(values)});
  return panel;
}

}  // namespace stipple
