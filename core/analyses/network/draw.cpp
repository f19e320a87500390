#include "core/analyses/network/steps.h"
#include "core/analyses/shared/curve_view.h"
#include "core/analyses/shared/panels.h"

namespace stipple::network {
namespace {

using Kind = Series::Kind;

Panel map_of(const Computed& computed) {
  constexpr std::size_t kMostNumbers = 12;
  const auto& [settings, data, estimates] = computed;
  Series lines{Kind::Shaded};
  for (std::size_t i = 0; i < estimates.pieces.size(); ++i) {
    const auto& [line, span] = estimates.pieces[i];
    add_path(lines, data.network.lines()[line].between(span), estimates.on_pieces.intensity[i] * data.density.factor);
  }
  const std::size_t count = estimates.hotspots().size();
  Series hotspots{Kind::Halo, count > kMostNumbers
                                  ? fmt::format("{} hotspots, the {} strongest numbered", count, kMostNumbers)
                                  : "Hotspot, with its rank"};
  Series numbers{Kind::Names};
  for (const NetworkHotspot& hotspot : estimates.hotspots()) {
    for (const auto& [edge, part] : hotspot.parts) add_path(hotspots, data.network.between(edge, part));
    if (numbers.names.size() < kMostNumbers)
      add_name(numbers, data.network.point_at(hotspot.top), std::to_string(numbers.names.size() + 1));
  }
  return line_map({hotspots, lines, numbers}, "Intensity (per " + data.density.name + ")", data.unit());
}

Panel curve_panel(const Computed& computed, bool is_g) {
  const Tests& tests = computed.estimates.tests;
  const Unit& unit = computed.data.unit();
  const auto own = [&](const std::vector<double>& both) {
    const auto first = both.begin() + (is_g ? std::ssize(tests.distances) : 0);
    return std::vector(first, first + std::ssize(tests.distances));
  };
  CurveView view;
  view.style.symbol = is_g ? "g" : "K";
  view.style.x_label = axis_label("Distance r", unit);
  view.style.y_label = is_g ? "g(r)" : axis_label("K(r) \u2212 r", unit);
  view.style.plotted = [&tests, is_g](std::size_t i, double value) {
    return is_g ? value : value - tests.distances[i];
  };
  view.style.from_zero = is_g;
  view.distances = tests.distances;
  view.values = own(tests.curves);
  view.label = "";
  view.reference = is_g ? std::vector<double>(tests.distances.size(), 1) : tests.distances;
  if (tests.envelope && tests.of_k) {
    view.reference = own(tests.envelope->mean);
    view.band = Band::global(
        {own(tests.envelope->low), own(tests.envelope->high), view.reference, tests.envelope->p_value}, *tests.of_k);
  }
  if (is_g) view.reference_label = "";
  if (is_g && view.band) view.band->label = "";
  return view.panel();
}

}  // namespace

Figure draw(const Computed& computed) {
  Figure figure{
      "Intensity on the network, with a bandwidth of " + computed.data.unit().show(computed.estimates.bandwidth),
      {map_of(computed)}};
  if (computed.estimates.tests.distances.empty()) return figure;
  for (const bool is_g : {false, true}) figure.panels.push_back(curve_panel(computed, is_g));
  return figure;
}

}  // namespace stipple::network
