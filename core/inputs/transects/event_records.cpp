#include "core/inputs/transects/event_records.h"

#include <unordered_map>

#include "core/io/text/text.h"

namespace stipple {
namespace {

using namespace option;

constexpr std::string_view kUsualDistance = "distance";

std::unique_ptr<Source> open_events(const TransectRecords& transects, const EventSettings& settings, Monitor& monitor) {
  const Reading& reading = settings.survey.reading;
  const bool by_distance = settings.distance_field || !transects.drawn();
  const std::string distance = settings.distance_field ? settings.distance_field.value : std::string(kUsualDistance);
  std::vector<std::string> columns = by_distance ? std::vector<std::string>{} : coordinate_columns(reading);
  columns.insert(columns.end(), {distance, settings.survey.id_field.value, settings.weight_field.value});
  const bool shares_file = settings.survey.transects.path.is(settings.events.path.value);
  const auto suits = [&](Source& source) {
    if (shares_file && source.layer == transects.layer) return false;
    return by_distance ? source.find(distance).has_value()
                       : has_points(source, reading) || source.kind() == ShapeKind::Line;
  };
  return open_source(settings.events, {"events", suits, columns}, reading.files, monitor);
}

std::optional<std::size_t> distance_field(Source& source, const TransectRecords& transects,
                                          const EventSettings& settings) {
  if (const auto field = source.field_for(settings.distance_field)) return field;
  const Reading& reading = settings.survey.reading;
  const bool mapped = source.kind() != ShapeKind::None || reading.x_field || has_points(source, reading);
  if (mapped && transects.drawn()) return std::nullopt;
  if (const auto field = source.find(kUsualDistance)) return field;
  throw DataError("name the column of distances in {} with {}; it has {}", source.name, kDistanceField,
                  listed(source.fields));
}

}  // namespace

EventRecords EventRecords::read(const TransectRecords& transects, bool with_ids, const EventSettings& settings,
                                Monitor& monitor) {
  const Reading& reading = settings.survey.reading;
  const Setting& id_field = settings.survey.id_field;
  const auto source = open_events(transects, settings, monitor);
  const auto distance = distance_field(*source, transects, settings);
  const auto weight = source->field_for(settings.weight_field);
  const auto transect = settings.survey.length ? source->field_for(id_field) : source->find(id_field.value);

  EventRecords records;
  records.name = source->name;
  records.form = distance                                                ? Form::Distances
                 : source->kind() == ShapeKind::Line && !reading.x_field ? Form::Traces
                                                                         : Form::Points;
  if (settings.terzaghi && records.form != Form::Traces)
    throw UsageError("{} needs events that are lines crossing the transects", kTerzaghi);
  if (settings.snap && records.form != Form::Points) throw UsageError("{} needs events that are points", kSnap);
  if (distance && !transect && transects.transects.size() > 1) {
    throw DataError(
        "there are {} transects, so each distance needs the name of its own; give {} a field that both have. {} has {}",
        transects.transects.size(), kIdField, source->name, listed(source->fields));
  }

  std::unordered_map<std::string, std::uint32_t> places;
  const auto each = [&](const Row& row) {
    if (weight) records.weights.push_back(read_weight(row, *weight));
    if (with_ids) records.ids.push_back(row.id());
    if (!transect) return;
    const std::string id = row.text(*transect);
    if (!id.empty() && places.emplace(id, places.size()).second) records.transect_names.push_back(id);
    records.named.push_back(id.empty() ? kNoName : places[id]);
  };
  const std::vector<std::size_t> needed = present({distance, weight, transect});
  if (distance) {
    source->scan(needed, [&](const Row& row) {
      records.distances.push_back(row.number(*distance));
      each(row);
    });
    records.located.unit = source->field_unit(*distance);
  } else if (records.form == Form::Traces) {
    source->scan(needed, [&](const Row& row) {
      const Shapes& shapes = row.shapes();
      if (shapes.lines.empty() && shapes.kind() != ShapeKind::None) ++records.located.other_shapes;
      records.traces.push_back(shapes.vertices_are_numbers() ? shapes.lines : std::vector<Path>{});
      each(row);
    });
    records.located.crs = source->crs;
  } else {
    if (source->kind() == ShapeKind::Area && !reading.x_field) {
      throw DataError("{} holds polygons; events are points, lines that cross the transects, or a table with {}",
                      source->name, kDistanceField);
    }
    records.located = needed.empty() && !with_ids ? read_points(*source, reading, monitor)
                                                  : read_points(*source, reading, monitor, needed, each);
  }
  if (records.located.other_shapes > 0) {
    monitor.warning("{} mixes kinds of geometry: it is read as {}, which leaves {} without a position; {} can choose",
                    source->name, records.form == Form::Traces ? "traces" : "points",
                    counted(records.located.other_shapes, "feature"), kEvents.where);
  }
  records.size = std::max({records.distances.size(), records.traces.size(), records.located.points.size()});
  if (records.size == 0) throw DataError("{} has no events{}", source->name, settings.events.advice_if_empty());
  return records;
}

}  // namespace stipple
