#include "core/inputs/points/query_points.h"

#include "core/inputs/event_columns.h"
#include "core/inputs/points/point_records.h"

namespace stipple {

QueryPoints QueryPoints::read(const SourceChoice& dataset, Table layer, const Frame& frame, const Reading& reading,
                              Monitor& monitor) {
  const auto source = open_source(dataset, sought_points(reading), reading.files, monitor);
  ColumnReader columns(*source, dataset, {.identity = ColumnSettings::Identity::Fields}, monitor);
  PointRecords records =
      read_points(*source, reading, monitor, columns.needed(), [&](const Row& row) { columns.add(row); });
  if (records.points.empty())
    throw DataError("{} {} has no points; check the file and the filter", dataset.path, source->name);

  const Crs crs = crs_of_points(records, source->name, frame.output_crs(), reading, monitor);
  QueryPoints query{records.points, std::move(layer)};
  query.table.add_rows(query.points.size()).set_crs(crs);
  std::move(columns).finish().copy_to(query.table, all_rows(query.points.size()), monitor);
  for (const Vec2& p : query.points) query.table.add_shape(std::span(&p, 1));
  bring_into_frame(records, crs, source->name, frame, monitor);
  query.points = std::move(records.points);
  return query;
}

}  // namespace stipple
