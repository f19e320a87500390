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
    const auto& [line, span, link] = estimates.pieces[i];
    add_path(lines, data.network.lines()[line].between(span), estimates.on_pieces.intensity[i] * density.factor);
  }
  const std::vector<Series> marks = hotspot_marks(
      estimates.evidence.hotspots(), Series::Kind::Halo,
      [&](const Ground& ground) { return data.paths_of(ground.spans); }, std::bind_front(&Data::point_at, &data));
  Panel map = line_map({marks[0], marks[1], lines, marks[2]}, "Intensity (per " + density.name + ")", data.frame());
  for (const std::size_t i : labelled_hotspots(estimates.evidence.hotspots())) {
    if (i < estimates.hotspot_names.size())
      map.key.push_back(fmt::format("#{}  {}", i + 1,
                                    estimates.hotspot_names[i].empty() ? "Unnamed roads" : estimates.hotspot_names[i]));
  }
  return map;
}

/// Returns nothing if no site stands out.
std::optional<Panel> sites_map(const Ranking& ranking, const Computed& computed) {
  const Data& data = computed.data;
  Series roads{Series::Kind::Outline};
  Series links{Series::Kind::Halo, "Links (L) with the greatest excess"};
  Series junctions{.kind = Series::Kind::Markers, .label = "Junctions (J) with the greatest excess"};
  Series tags{Series::Kind::Names};
  std::vector<std::string> key;
  Box shown;
  for (const RankedSites* ranked : {&ranking.junctions, &ranking.links}) {
    const std::span<const Site> leading = ranked->leading(5, computed.settings.testing.alpha);
    for (const Site& site : leading) {
      const std::string tag = fmt::format("{}{}", site.spans.empty() ? 'J' : 'L', &site - leading.data() + 1);
      add_name(tags, site.at, tag);
      if (site.spans.empty()) add_name(junctions, site.at, "");
      for (const Path& path : data.paths_of(site.spans)) add_path(links, path);
      key.push_back(fmt::format("{}  {}, an excess of {}{}", tag,
                                counted(static_cast<std::size_t>(site.count), "event"), amount(site.excess()),
                                site.name.empty() ? "" : ": " + site.name));
      shown.add(site.at);
    }
  }
  if (key.empty()) return std::nullopt;

  // The map closes in on the sites.
  shown = shown.grown(std::max(shown.longer_side() / 4, 4 * ranking.link_length));
  for (const Track& line : data.network.lines()) {
    if (Box::around(line.vertices).overlaps(shown)) add_path(roads, line.vertices);
  }
  Panel map = line_map({links, roads, junctions, tags}, "", data.frame());
  map.key = std::move(key);
  return map;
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
  if (const std::optional<Ranking>& ranking = computed.estimates.ranking) {
    if (const std::optional<Panel> map = sites_map(*ranking, computed)) figure.panels.push_back(*map);
  }
  for (const Curve& curve : computed.estimates.curves) figure.panels.push_back(curve_panel(computed, curve));
  return figure;
}

}  // namespace stipple::network
