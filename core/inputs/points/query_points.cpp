#include "core/inputs/points/query_points.h"

#include <set>

#include "core/inputs/points/point_records.h"
#include "core/io/text/text.h"

namespace stipple {

QueryPoints QueryPoints::read(const SourceChoice& dataset, std::string_view layer, std::string_view new_field,
                              const Frame& frame, const Reading& reading, Monitor& monitor) {
  const auto source = open_source(dataset, sought_points(reading), reading.files, monitor);
  // A GeoPackage keeps fid and geom for itself.
  std::set<std::string> taken{std::string(new_field), "fid", "geom"};
  std::vector<Column> columns;
  for (const std::string& field : source->fields) {
    std::string name = lower(field) == "fid" ? "source_id" : field;
    for (int copy = 1; !taken.insert(lower(name)).second; ++copy) name = fmt::format("{}{}", field, copy);
    if (name != field && lower(field) != "fid")
      monitor.notice("the field {} of {} is written as {}", in_quotes(field), source->name, in_quotes(name));
    const std::size_t index = columns.size();
    Column& column = columns.emplace_back(Column{name, source->field_type(index)});
    if (column.type == FieldType::Text) column.temporal = source->temporal_type(index);
    if (const auto twins = column.type == FieldType::Real ? source->twin_codes(index) : std::nullopt) {
      column.type = FieldType::Text;
      monitor.notice("the field {} has both {} and {}, so it is written as text", in_quotes(field), twins->first, twins->second);
    }
  }
  const std::vector<std::size_t> all = source->all_fields();
  PointRecords records = read_points(*source, reading, monitor, all, [&](const Row& row) {
    for (const std::size_t field : all) {
      Column& column = columns[field];
      if (column.type != FieldType::Real) column.texts.push_back(row.text(field));
      if (column.type != FieldType::Text) column.numbers.push_back(row.number(field));
    }
  });
  if (records.points.empty())
    throw DataError("{} {} has no points; check the file and the filter", dataset.path, source->name);

  const Crs crs = crs_of_points(records, source->name, frame.home(), reading, monitor);
  QueryPoints query{records.points, Table(layer, ShapeKind::Point)};
  query.table.add_rows(query.points.size()).set_crs(crs);
  for (Column& column : columns) {
    // Whole numbers too long for a double keep their digits as text.
    const auto too_long = [](double value) { return std::abs(value) >= 0x1p53; };
    if (column.type == FieldType::Integer && std::any_of(column.numbers.begin(), column.numbers.end(), too_long))
      column.type = FieldType::Text;
    query.table.add_column(std::move(column));
  }
  for (const Vec2& p : query.points) query.table.add_shape(std::span(&p, 1));
  bring_into_frame(records, crs, source->name, frame, monitor);
  query.points = std::move(records.points);
  return query;
}

}  // namespace stipple
