#include <map>

#include "core/analyses/network/steps.h"
#include "core/inputs/copied_fields.h"
#include "geometry/base/numbers.h"

namespace stipple::network {
namespace {

constexpr FieldType kWhole = FieldType::Integer;

std::vector<double> half_of(const std::vector<double>& curves, bool second) {
  const auto middle = curves.begin() + std::ssize(curves) / 2;
  return second ? std::vector(middle, curves.end()) : std::vector(curves.begin(), middle);
}

void set_values(Table& table, const Values& values, double factor) {
  table.set("intensity", scaled(values.intensity, factor))
      .set("expected", scaled(values.expected, factor))
      .set("z", values.z);
}

}  // namespace

Table intensity_table(std::string_view name, const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  if (data.query) {
    Table table = data.query->table;
    set_values(table, estimates.on_query, data.density.factor);
    return table;
  }
  Table table(name, ShapeKind::Line);
  std::vector<double> ids;
  std::vector<double> middles;
  std::vector<double> lengths;
  for (const auto& [line, span] : estimates.pieces) {
    ids.push_back(data.id_of(line));
    middles.push_back((span.from + span.to) / 2);
    lengths.push_back(span.length());
    table.add_shape(data.network.lines()[line].between(span));
  }
  table.add_rows(ids.size()).set("line", ids, kWhole).set("distance", middles).set("length", lengths);
  set_values(table, estimates.on_pieces, data.density.factor);
  table.to_output_crs(data.placed.survey.frame);
  return table;
}

Table line_table(std::string_view name, const Computed& computed, Monitor& monitor) {
  const auto& [settings, data, estimates] = computed;
  struct Totals {
    double events = 0;
    double integral = 0;
    double length = 0;
  };
  std::map<double, Totals> totals;
  for (std::size_t i = 0; i < estimates.pieces.size(); ++i) {
    Totals& own = totals[data.id_of(estimates.pieces[i].line)];
    own.integral += estimates.on_pieces.intensity[i] * estimates.pieces[i].span.length();
    own.length += estimates.pieces[i].span.length();
  }
  for (const Event& event : data.placed.events) {
    if (event.status == EventStatus::Used) ++totals[data.id_of(event.stretch)].events;
  }

  // The lines are read again, since only here are their other fields wanted.
  const SurveySettings& lines = settings.input.survey;
  Muted said_before(&monitor);
  const auto source = open_source(lines.transects, TransectRecords::sought(lines), lines.reading.files, said_before);
  CopiedFields fields(*source, {"n", "intensity"}, monitor);
  Table table(name, ShapeKind::Lines);
  std::vector<double> counts;
  std::vector<double> means;
  source->scan(source->all_fields(), [&](const Row& row) {
    const Totals& own = totals[static_cast<double>(row.id())];
    fields.add(row);
    table.add_shape(std::vector<Polygon>{row.shapes().lines});
    counts.push_back(own.events);
    means.push_back(own.length > 0 ? own.integral / own.length * data.density.factor : kNull);
  });
  fields.move_to(table.add_rows(counts.size()));
  table.set("n", counts, kWhole).set("intensity", means).set_crs(data.placed.survey.frame.output_crs());
  return table;
}

Table hotspot_table(std::string_view name, const Computed& computed) {
  Table table(name, ShapeKind::Lines);
  // A table without rows still has its fields.
  const auto add = [&](std::size_t rows, const NetworkHotspot& hotspot) {
    table.add_rows(rows).set_count("n", hotspot.events).set("expected", hotspot.expected).set("length", hotspot.length);
    table.set("peak", hotspot.peak * computed.data.density.factor).set("z", hotspot.z).set("p_value", hotspot.p_value);
    table.set_count("rank", table.rows()).set("bandwidth", hotspot.bandwidth);
    if (!computed.data.placed.weights.empty()) table.set("weight", hotspot.weight);
  };
  add(0, {});
  for (const NetworkHotspot& hotspot : computed.estimates.hotspots()) {
    add(1, hotspot);
    std::vector<Path> paths;
    for (const auto& [edge, part] : hotspot.parts) paths.push_back(computed.data.network.between(edge, part));
    std::erase_if(paths, [](const Path& path) { return path.size() < 2; });
    table.add_shape(std::vector<Polygon>{paths});
  }
  table.to_output_crs(computed.data.placed.survey.frame);
  return table;
}

Table k_table(std::string_view name, const Computed& computed) {
  const Tests& tests = computed.estimates.tests;
  const Envelope envelope = tests.envelope.value_or(Envelope{});
  Table table(name);
  table.add_rows(tests.distances.size())
      .set("r", tests.distances)
      .set("k", half_of(tests.curves, false))
      .set("g", half_of(tests.curves, true));
  table.set("lo", half_of(envelope.low, false)).set("hi", half_of(envelope.high, false));
  table.set("g_lo", half_of(envelope.low, true)).set("g_hi", half_of(envelope.high, true));
  return table;
}

Table criterion_table(std::string_view name, const Computed& computed) {
  const NetworkCriterion criterion = computed.estimates.criterion.value_or(NetworkCriterion{});
  Table table(name);
  table.add_rows(criterion.values.size()).set("bandwidth", criterion.bandwidths).set("m", criterion.values);
  return table;
}

Table summary_table(std::string_view name, const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  const Tests& tests = estimates.tests;
  Table table(name);
  table.add_rows(1).set_count("n", data.sample.first.size()).set_count("n_junction", estimates.at_junctions);
  table.set("length", data.network.length()).set_count("n_nodes", data.network.nodes().size());
  table.set_count("n_parts", data.network.part_lengths().size()).set("bandwidth", estimates.bandwidth);
  table.set_text("kernel", settings.kernel_name).set_text("unit", data.unit().name).set_text("per", data.density.name);
  table.set("p_value", tests.profile ? tests.profile->p_value : kNull)
      .set("p_k", tests.envelope ? tests.envelope->p_value : kNull);
  table.set_text("verdict", tests.verdict ? std::string(name_of(*tests.verdict)) : "");
  if (data.sample.second) table.set_count("n_other", data.sample.second->size());
  return table;
}

Table event_table(std::string_view name, const Computed& computed) {
  const TransectEvents& placed = computed.data.placed;
  Table table(name, ShapeKind::Point);
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    const Track* track = event.track != Event::kNone ? &placed.survey.tracks[event.track] : nullptr;
    table.add_rows(1).set(
        "line", track != nullptr ? plain_number(placed.survey.ids[track->transect]).value_or(kNull) : kNull, kWhole);
    table.set("distance", event.distance)
        .set("off_line", !placed.off_line.empty() ? placed.off_line[i]
                         : track != nullptr       ? 0
                                                  : kNull);
    table.set_text("status", std::string(status_name(event.status)))
        .set("weight", placed.weights.empty() ? 1 : placed.weights[i]);
    table.set("source_id", static_cast<double>(placed.ids[event.record]), kWhole);
    const bool used = track != nullptr && event.status == EventStatus::Used;
    table.add_shape(Path{used ? track->point_at(event.distance) : placed.points.empty() ? kNowhere : placed.points[i]});
  }
  table.to_output_crs(placed.survey.frame);
  return table;
}

Table node_table(std::string_view name, const Computed& computed) {
  const Network& network = computed.data.network;
  Table table(name, ShapeKind::Point);
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    table.add_rows(1).set_count("degree", network.exits(node).size()).set_count("part", network.nodes()[node].part + 1);
    table.add_shape(Path{network.nodes()[node].at});
  }
  table.to_output_crs(computed.data.placed.survey.frame);
  return table;
}

}  // namespace stipple::network
