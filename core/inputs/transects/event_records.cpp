#include "core/inputs/transects/event_records.h"

#include <unordered_map>

#include "core/inputs/transects/distance_column.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

using namespace option;

/// The names of a column of distances that needs no option, the likeliest first.
std::vector<std::string> usual_distances(const EventSettings& settings) {
  if (settings.distance_field) return {settings.distance_field.value};
  if (settings.has_offsets()) return {};
  return split(settings.survey.time ? "distance datetime timestamp date time" : "distance chainage", " ");
}

std::optional<std::size_t> find_distances(const Source& source, const EventSettings& settings) {
  for (const std::string& name : usual_distances(settings)) {
    if (const auto field = source.find(name)) return field;
  }
  return std::nullopt;
}

/// A folder or a drawing may hold a transect or a boundary beside the points.
bool holds_traces(Source& source, bool holds_transects) {
  return source.kind() == ShapeKind::Line && !(holds_transects && source.holds(ShapeKind::Point));
}

std::shared_ptr<Source> open_events(const TransectRecords& transects, const EventSettings& settings, Monitor& monitor) {
  const Reading& reading = settings.survey.reading;
  const bool by_distance = settings.distance_field || !transects.drawn();
  std::vector<std::string> columns = by_distance ? std::vector<std::string>{} : coordinate_columns(reading);
  for (const std::string& name : usual_distances(settings)) columns.push_back(name);
  columns.insert(columns.end(), {settings.survey.id_field.value, settings.columns.weight.value,
                                 settings.columns.type.value, settings.columns.time.field.value,
                                 settings.columns.offset.value, settings.columns.attitude.dip.value});
  const bool shares_file = settings.survey.transects.shares_dataset(settings.events);
  const auto suits = [&](Source& source) {
    if (settings.has_offsets()) return source.find(settings.columns.offset.value).has_value();
    if (shares_file && source.layer == transects.layer &&
        !(source.role == Source::Role::Folder && source.holds(ShapeKind::Point)))
      return false;
    return by_distance ? find_distances(source, settings).has_value()
                       : has_points(source, reading) || source.kind() == ShapeKind::Line;
  };
  return open_source(
      settings.events,
      {.content = "events", .suits = suits, .columns = columns, .is_points = !by_distance, .takes_lines = !by_distance},
      reading.files, monitor);
}

std::optional<std::size_t> distance_field(Source& source, const TransectRecords& transects,
                                          const EventSettings& settings) {
  if (const auto field = source.field_for(settings.distance_field)) return field;
  const Reading& reading = settings.survey.reading;
  const bool mapped = source.kind() != ShapeKind::None || reading.x_field || has_points(source, reading);
  if ((mapped && transects.drawn()) || settings.survey.is_network || settings.has_offsets()) return std::nullopt;
  if (const auto field = find_distances(source, settings)) return field;
  throw DataError("name the column of distances in {} with {}; it has {}", source.name, kDistanceField,
                  listed(source.fields));
}

}  // namespace

EventRecords EventRecords::read(const TransectRecords& transects, const EventSettings& settings, Monitor& monitor) {
  const Reading& reading = settings.survey.reading;
  const NamedValue& id_field = settings.survey.id_field;
  const auto source = open_events(transects, settings, monitor);
  const auto distance = distance_field(*source, transects, settings);
  ColumnReader columns(*source, settings.events, settings.columns, monitor);
  const auto transect =
      settings.survey.length || settings.survey.is_network ? source->field_for(id_field) : source->find(id_field.value);

  EventRecords records;
  records.name = source->name;
  const bool holds_transects =
      settings.survey.transects.shares_dataset(settings.events) && source->layer == transects.layer;
  records.form = distance                                                     ? Form::Distances
                 : holds_traces(*source, holds_transects) && !reading.x_field ? Form::Traces
                                                                              : Form::Points;
  if (settings.has_offsets() && !distance && !(transects.drawn() && (reading.x_field || has_points(*source, reading))))
    records.form = Form::Names;
  const bool needs_traces = settings.scanlines.spacing || (settings.terzaghi && !settings.columns.attitude);
  if (needs_traces && records.form != Form::Traces) {
    throw UsageError(
        "{} needs events that are lines crossing the transects{}",
        settings.scanlines.spacing ? settings.scanlines.spacing : settings.terzaghi,
        settings.scanlines.spacing
            ? "; for the traces of one set, take the events of a run of orientation that had no lines"
            : fmt::format(", or their planes as {} with {} or {}", kDipField, kAzimuthField, kStrikeField));
  }
  if (settings.columns.weight.is("weight") && (settings.terzaghi || records.form == Form::Traces) &&
      source->find("set") && source->find("status")) {
    monitor.warning(
        "the field 'weight' that orientation writes is a correction for angle or a trace's length, so it would count "
        "twice; leave out {}",
        kWeightField);
  }
  if (settings.snap && records.form != Form::Points) throw UsageError("{} needs events that are points", kSnap);
  if ((distance || records.form == Form::Names) && !transect && transects.transects.size() > 1) {
    throw DataError(
        "there are {} transects, so each distance needs the name of its own; give {} a field that both have. {} has {}",
        transects.transects.size(), kIdField, source->name, listed(source->fields));
  }

  std::unordered_map<std::string, std::uint32_t> places;
  const auto each = [&](const Row& row) {
    columns.add(row);
    if (!transect) return;
    const std::string id = row.text(*transect);
    if (!id.empty() && places.emplace(id, places.size()).second) records.transect_names.push_back(id);
    records.named.push_back(id.empty() ? kNoName : places[id]);
  };
  std::vector<std::size_t> needed = columns.needed();
  for (const std::size_t field : present({distance, transect})) needed.push_back(field);
  if (distance) {
    DistanceColumn column(*source, *distance, settings.survey.time);
    for (const std::size_t field : present({column.time_field()})) needed.push_back(field);
    source->scan(needed, [&](const Row& row) {
      column.read(row);
      each(row);
    });
    records.distances = column.distances(monitor);
    records.located.unit = column.unit();
    records.chainages = column.has_chainages();
  } else if (records.form == Form::Names) {
    source->scan(needed, each);
  } else if (records.form == Form::Traces) {
    source->scan(needed, [&](const Row& row) {
      const Shapes& shapes = row.shapes();
      if (shapes.lines.empty() && shapes.kind() != ShapeKind::None) ++records.located.other_shapes;
      records.traces.push_back(shapes.vertices_are_numbers() ? shapes.lines : std::vector<Path>{});
      each(row);
    });
    records.located.crs = source->crs;
  } else {
    if (source->kind() == ShapeKind::Area && !source->holds(ShapeKind::Point) && !reading.x_field) {
      throw DataError("{} holds polygons; events are points, lines that cross the transects, or a table with {}",
                      source->name, kDistanceField);
    }
    records.located = needed.empty() && columns.is_idle() ? read_points(*source, reading, monitor)
                                                          : read_points(*source, reading, monitor, needed, each);
  }
  records.columns = std::move(columns).finish();
  if (settings.offset_unit) records.columns.offset_unit = settings.offset_unit;
  if (records.form == Form::Names) records.located.unit = records.columns.offset_unit;

  if (records.located.other_shapes > 0) {
    monitor.warning("{} mixes kinds of geometry: it is read as {}, which leaves {} without a position; {} can choose",
                    source->name, records.form == Form::Traces ? "traces" : "points",
                    counted(records.located.other_shapes, "feature"), kEvents.where);
  }
  records.size = std::max(
      {records.distances.size(), records.traces.size(), records.located.points.size(), records.columns.offsets.size()});
  if (records.size == 0) throw DataError("{} has no events{}", source->name, settings.events.advice_if_empty());
  if (settings.counts_rows) records.layer_rows = count_unfiltered(*source);
  return records;
}

}  // namespace stipple
