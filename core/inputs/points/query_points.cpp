#include "core/inputs/points/query_points.h"

#include "core/inputs/copied_fields.h"
#include "core/inputs/points/point_records.h"

namespace stipple {

QueryPoints QueryPoints::read(const SourceChoice& dataset, std::string_view layer,
                              const std::vector<std::string>& new_fields, const Frame& frame, const Reading& reading,
                              Monitor& monitor) {
  const auto source = open_source(dataset, sought_points(reading), reading.files, monitor);
  CopiedFields fields(*source, new_fields, monitor);
  PointRecords records =
      read_points(*source, reading, monitor, source->all_fields(), [&](const Row& row) { fields.add(row); });
  if (records.points.empty())
    throw DataError("{} {} has no points; check the file and the filter", dataset.path, source->name);

  const Crs crs = crs_of_points(records, source->name, frame.output_crs(), reading, monitor);
  QueryPoints query{records.points, Table(layer, ShapeKind::Point)};
  query.table.add_rows(query.points.size()).set_crs(crs);
  fields.move_to(query.table);
  for (const Vec2& p : query.points) query.table.add_shape(std::span(&p, 1));
  bring_into_frame(records, crs, source->name, frame, monitor);
  query.points = std::move(records.points);
  return query;
}

}  // namespace stipple
