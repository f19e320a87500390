#include <map>
#include <set>

#include "core/analyses/network/steps.h"
#include "core/inputs/networks/network_records.h"
#include "geometry/base/numbers.h"

namespace stipple::network {
namespace {

Table intensity_layer(const Data& data, const Estimates& estimates) {
  Table table = data.query ? data.query->table : kIntensity.table(ShapeKind::Line);
  if (!data.query) {
    const std::vector<Piece>& pieces = estimates.pieces;
    table.add_rows(pieces.size()).set("line", pieces, [&](Piece one) {
      return data.id_of(data.network.lines()[one.line]);
    });
    table.set("distance", pieces, [](Piece one) { return (one.span.from + one.span.to) / 2; });
    table.set("length", pieces, [](Piece one) { return one.span.length(); });
    for (const auto& [line, span, link] : pieces) table.add_shape(data.network.lines()[line].between(span));
    table.to_output_crs(data.frame());
  }
  const auto& [intensity, expected, z] = data.query ? estimates.on_query : estimates.on_pieces;
  table.set("intensity", scaled(intensity, data.density.factor))
      .set("expected", scaled(expected, data.density.factor))
      .set("z", z);
  return table;
}

struct LineTotals {
  double events = 0;
  double integral = 0;
  double length = 0;
};

/// Returns the totals of each input line, by its id. Where lines are drawn twice, each gets what is on their twin.
std::map<double, LineTotals> totals_by_line(const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  const Noding& noding = data.network.noding();
  const auto id_of = [&network = data.network, &all = data](std::size_t line) {
    return all.id_of(network.lines()[line]);
  };
  std::vector<LineTotals> on_links(noding.links.size());
  for (std::size_t i = 0; i < estimates.pieces.size(); ++i) {
    const auto& [line, span, link] = estimates.pieces[i];
    on_links[link].integral += estimates.on_pieces.intensity[i] * span.length();
    on_links[link].length += span.length();
  }
  std::map<double, LineTotals> totals;
  for (const Event& event : data.placed.events) {
    if (event.status != EventStatus::Used) continue;
    const std::size_t twin = noding.links[noding.link_at({event.stretch, event.distance})].twin;
    ++(settings.input.survey.id_field ? totals[id_of(event.stretch)] : on_links[twin]).events;
  }
  std::set<std::pair<double, std::size_t>> taken;
  for (const Link& link : noding.links) {
    if (link.is_speck() || !taken.emplace(id_of(link.line), link.twin).second) continue;
    LineTotals& own = totals[id_of(link.line)];
    const auto [events, integral, length] = on_links[link.twin];
    own = {own.events + events, own.integral + integral, own.length + length};
  }
  return totals;
}

Table line_layer(const Computed& computed, Monitor& monitor) {
  const Data& data = computed.data;
  std::map<double, LineTotals> totals = totals_by_line(computed);

  // The lines are read again, since only here are their other fields wanted.
  const SurveySettings& lines = computed.settings.input.survey;
  Muted said_before(&monitor);
  const auto source = open_source(lines.transects, TransectRecords::sought(lines), lines.reading.files, said_before);
  ColumnReader columns(*source, {}, {.identity = ColumnSettings::Identity::Fields}, monitor);
  Table table = kLineLayer.table(ShapeKind::Lines);
  source->scan(columns.needed(), [&](const Row& row) {
    const LineTotals& own = totals[static_cast<double>(row.id())];
    columns.add(row);
    table.add_rows(1).set("n", own.events).set("intensity", own.integral / own.length * data.density.factor);
    table.add_shape(std::vector<Polygon>{own.length > 0 ? lines_or_rings(row.shapes()) : row.shapes().lines});
  });
  std::move(columns).finish().copy_to(table, all_rows(table.rows()), monitor);
  table.set_crs(data.frame().output_crs());
  return table;
}

Table events_of(const Data& data, const std::optional<Ranking>& ranking, Monitor& monitor) {
  const TransectEvents& placed = data.placed;
  // The sample is sorted, and its sources count the events that are used.
  std::vector<RoadSites::Id> homes(ranking ? ranking->homes.size() : 0);
  for (std::size_t i = 0; i < homes.size(); ++i) homes[data.sample.first.sources[i]] = ranking->homes[i];
  auto home = homes.begin();
  Table layer = kEventLayer.table(ShapeKind::Point);
  if (ranking) layer.set("junction", kNull).set("link", kNull);
  return event_layer(std::move(layer), placed, monitor, [&](Table& table, std::size_t i, const Track* track) {
    if (track != nullptr) table.set("line", data.id_of(*track));
    const bool used = track != nullptr && placed.events[i].status == EventStatus::Used;
    if (used && ranking) {
      table.set(home->is_junction ? "junction" : "link", home->index + 1);
      ++home;
    }
    table.add_shape(Path{used                    ? track->point_at(placed.events[i].distance)
                         : placed.points.empty() ? kNowhere
                                                 : placed.points[i]});
  });
}

Table node_layer(const Data& data) {
  Table table = kNodes.table(ShapeKind::Point);
  for (const Network::Node& node : data.network.nodes()) {
    const std::size_t degree = data.network.exits(table.rows()).size();
    table.add_rows(1).set("degree", degree).set("part", node.part + 1).add_shape(Path{node.at});
  }
  table.to_output_crs(data.frame());
  return table;
}

Table site_layer(Table table, const RankedSites& ranked, const Data& data) {
  const bool has_exposure = !std::isnan(data.power);
  if (has_exposure) table.set("exposure", kNull);
  Path middles;
  for (const Site& site : ranked.sites) {
    middles.push_back(site.at);
    table.add_rows(1).set("n", site.count).set("expected", site.expected).set("estimate", site.estimate);
    table.set("excess", site.excess()).set("rank", table.rows());
    if (has_exposure) table.set("exposure", site.exposure);
    if (!site.name.empty()) table.set_text("name", site.name);
    if (site.spans.empty()) {
      table.add_shape(Path{site.at});
    } else {
      table.set("length", site.length).add_shape(std::vector<Polygon>{data.paths_of(site.spans)});
    }
  }
  data.frame().to_output_crs(middles);
  table.all_rows().set("x", middles, &Vec2::x).set("y", middles, &Vec2::y);
  table.to_output_crs(data.frame());
  return table;
}

}  // namespace

void add_layers(const Computed& computed, Report& report) {
  const Data& data = computed.data;
  const Estimates& estimates = computed.estimates;
  const Evidence& evidence = estimates.evidence;
  if (report.wants(kIntensity)) report.add(intensity_layer(data, estimates));
  if (report.wants(kLineLayer)) report.add(line_layer(computed, report));
  if (report.wants(kEventLayer)) report.add(events_of(data, estimates.ranking, report));
  if (report.wants(kNodes)) report.add(node_layer(data));
  if (const std::optional<Ranking>& ranking = estimates.ranking) {
    if (report.wants(kJunctionLayer))
      report.add(site_layer(kJunctionLayer.table(ShapeKind::Point), ranking->junctions, data));
    if (report.wants(kLinkLayer)) report.add(site_layer(kLinkLayer.table(ShapeKind::Lines), ranking->links, data));
  }
  Table hotspots =
      hotspot_layer(kHotspots.table(ShapeKind::Lines), evidence.hotspots(), data.density.factor, data.weighted(),
                    data.frame(), [&](Table& table, const Ground& ground) {
                      table.set("length", ground.size()).add_shape(std::vector<Polygon>{data.paths_of(ground.spans)});
                      if (computed.settings.has_names())
                        table.set_text("name", estimates.hotspot_names[table.rows() - 1]);
                    });
  add_courses(hotspots, evidence.hotspots(), data.positions(), data.sample.first.rows, data.placed.columns.times,
              evidence.alpha, report);
  if (computed.settings.has_names() && hotspots.rows() == 0) hotspots.set_text("name", "");
  report.add(
      with_tops(std::move(hotspots), evidence.hotspots(), data.frame(), std::bind_front(&Data::point_at, &data)));

  Table& k = report.add(kKFunction.table()).add_rows(estimates.distances.size()).set("r", estimates.distances);
  for (const Curve& curve : estimates.curves) k.set(lower(curve.name), curve.values);
  for (const Envelope& one : evidence.envelopes)
    k.set(one.name == "g" ? "g_lo" : "lo", one.low).set(one.name == "g" ? "g_hi" : "hi", one.high);
  const NetworkCriterion criterion = estimates.criterion.value_or(NetworkCriterion{});
  report.add(kCriterion.table())
      .add_rows(criterion.values.size())
      .set("bandwidth", criterion.bandwidths)
      .set("m", criterion.values);

  Table& summary =
      report.add_summary(kSummary).set("n", data.sample.first.size()).set("n_junction", estimates.at_junctions);
  summary.set("length", data.network.length()).set("n_nodes", data.network.nodes().size());
  summary.set("n_parts", data.network.part_lengths().size()).set("bandwidth", estimates.bandwidth);
  summary.set_text("unit", data.unit().name).set_text("per", data.density.name);
  summary.set("p_value", evidence.p_of_scan()).set("p_k", evidence.p_of_curves());
  if (estimates.bandwidth > 0) summary.set_text("kernel", computed.settings.kernel_name);
  if (computed.settings.input.survey.exposure_field) summary.set("exp_power", data.power);
  if (data.sample.second) summary.set("n_other", data.sample.second->size());
}

}  // namespace stipple::network
