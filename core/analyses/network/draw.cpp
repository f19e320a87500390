#include "core/analyses/network/steps.h"
#include "core/analyses/shared/curve_view.h"
#include "core/analyses/shared/panels.h"

namespace stipple::network {
namespace {

Panel map_of(const Computed& computed) {
  const Data& data = computed.data;
  const Estimates& estimates = computed.estimates;
  const Density density = data.density.for_intensity(data.sample.first.total() / data.network.length(), data.unit());
  Series lines{Series::Kind::Shaded};
  for (std::size_t i = 0; i < estimates.pieces.size(); ++i) {
    const auto& [line, span] = estimates.pieces[i];
    add_path(lines, data.network.lines()[line].between(span), estimates.on_pieces.intensity[i] * density.factor);
  }
  const std::vector<Series> marks =
      hotspot_marks(estimates.evidence.hotspots(), Series::Kind::Halo, std::bind_front(&Data::paths_of, &data),
                    std::bind_front(&Data::point_at, &data));
  return line_map({marks[0], marks[1], lines, marks[2]}, "Intensity (per " + density.name + ")", data.frame());
}

Panel curve_panel(const Computed& computed, const Curve& curve) {
  const std::vector<double>& r = computed.estimates.distances;
  const Unit& unit = computed.data.unit();
  const bool is_g = curve.name == "g";
  CurveView view{.style = {std::string(curve.name), axis_label("Distance r", unit),
                           is_g ? "g(r)" : axis_label("K(r) \u2212 r", unit),
                           [&r, is_g](std::size_t i, double value) { return is_g ? value : value - r[i]; }, is_g},
                 .distances = r,
                 .values = curve.values,
                 .label = "",
                 .reference = is_g ? std::vector<double>(r.size(), 1) : r};
  view.take_envelope(computed.estimates.evidence.envelopes, curve.name, computed.settings.testing.alpha);
  Panel panel = view.panel();
  if (is_g) drop_legend(panel);
  return panel;
}

}  // namespace

Figure draw(const Computed& computed) {
  Figure figure{"K and g on the network", {}};
  if (computed.settings.question != Question::Pairs)
    figure = {
        "Intensity on the network, with a bandwidth of " + computed.data.unit().about(computed.estimates.bandwidth, 3),
        {map_of(computed)}};
  if (computed.settings.question == Question::Hotspots)
    figure.title = counted(computed.estimates.evidence.hotspots().size(), "hotspot") + " on the network";
  for (const Curve& curve : computed.estimates.curves) figure.panels.push_back(curve_panel(computed, curve));
  return figure;
}

}  // namespace stipple::network
