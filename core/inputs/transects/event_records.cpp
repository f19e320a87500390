#include "core/inputs/transects/event_records.h"

#include <unordered_map>

#include "core/io/text/text.h"

namespace stipple {
namespace {

using namespace option;

constexpr std::string_view kUsualDistance = "distance";

std::unique_ptr<Source> open_events(const TransectRecords& transects, Job& job) {
  const bool by_distance = job.args.given(kDistanceField) || !transects.drawn();
  const std::string distance =
      job.args.given(kDistanceField) ? job.args.text(kDistanceField) : std::string(kUsualDistance);
  std::vector<std::string> columns = by_distance ? std::vector<std::string>{} : coordinate_columns(job);
  columns.insert(columns.end(), {distance, job.args.text(kIdField), job.args.text(kWeightField)});
  const bool shares_file = job.args.is(kTransects.path, job.args.text(kEvents.path));
  const auto suits = [&](Source& source) {
    if (shares_file && source.layer == transects.layer) return false;
    return by_distance ? source.find(distance).has_value()
                       : has_points(source, job) || source.kind() == ShapeKind::Line;
  };
  return open_source({kEvents, "events", suits, columns}, job);
}

std::optional<std::size_t> distance_field(Source& source, const TransectRecords& transects, Job& job) {
  if (const auto field = source.field_for(kDistanceField, job)) return field;
  const bool mapped = source.kind() != ShapeKind::None || job.args.given(kXField) || has_points(source, job);
  if (mapped && transects.drawn()) return std::nullopt;
  if (const auto field = source.find(kUsualDistance)) return field;
  throw DataError("name the column of distances in {} with {}; it has {}", source.name, kDistanceField,
                  listed(source.fields));
}

}  // namespace

EventRecords EventRecords::read(const TransectRecords& transects, bool with_ids, Job& job) {
  const auto source = open_events(transects, job);
  const auto distance = distance_field(*source, transects, job);
  const auto weight = source->field_for(kWeightField, job);
  const auto transect =
      job.args.given(kLength) ? source->field_for(kIdField, job) : source->find(job.args.text(kIdField));

  EventRecords records;
  records.name = source->name;
  records.form = distance                                                        ? Form::Distances
                 : source->kind() == ShapeKind::Line && !job.args.given(kXField) ? Form::Traces
                                                                                 : Form::Points;
  if (job.args.given(kTerzaghi) && records.form != Form::Traces)
    throw UsageError("{} needs events that are lines crossing the transects", kTerzaghi);
  if (job.args.given(kSnap) && records.form != Form::Points) throw UsageError("{} needs events that are points", kSnap);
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
    if (source->kind() == ShapeKind::Area && !job.args.given(kXField)) {
      throw DataError("{} holds polygons; events are points, lines that cross the transects, or a table with {}",
                      source->name, kDistanceField);
    }
    records.located = needed.empty() && !with_ids ? read_points(*source, job) : read_points(*source, job, needed, each);
  }
  if (records.located.other_shapes > 0) {
    job.monitor.warning(
        "{} mixes kinds of geometry: it is read as {}, which leaves {} without a position; {} can choose", source->name,
        records.form == Form::Traces ? "traces" : "points", counted(records.located.other_shapes, "feature"),
        kEvents.where);
  }
  records.size = std::max({records.distances.size(), records.traces.size(), records.located.points.size()});
  if (records.size == 0) {
    throw DataError("{} has no events{}", source->name,
                    job.args.given(kEvents.where) ? " that pass " + kEvents.where.flag() + "; check the filter"
                                                  : "; check the file and the layer");
  }
  return records;
}

}  // namespace stipple
