#include "core/inputs/points/shape_covariates.h"

#include "core/inputs/categories.h"
#include "core/inputs/points/point_records.h"
#include "core/inputs/points/polygon_records.h"
#include "geometry/index/point_strips.h"

namespace stipple {
namespace {

/// The file is named in a list, so it has no options of its own.
SourceChoice whole_file(const NamedValue& path) { return {path, {"a file of one layer", ""}, {"ogr2ogr -where", ""}}; }

}  // namespace

std::function<double(Vec2)> distance_to_shapes(const NamedValue& path, const Frame& frame, const Reading& reading,
                                               Monitor& monitor) {
  // The columns that the user names are those of the events.
  Reading own = reading;
  own.x_field.value = own.y_field.value = "";
  Sought sought = sought_points(own);
  sought.content = "shapes";
  sought.suits = [&](Source& source) { return source.kind() != ShapeKind::None || has_points(source, own); };
  const auto source = open_source(whole_file(path), sought, own.files, monitor);
  Shapes all;
  PointRecords records = source->kind() == ShapeKind::None ? read_points(*source, own, monitor) : PointRecords{};
  std::size_t skipped = std::erase_if(records.points, std::not_fn(is_somewhere));
  if (source->kind() != ShapeKind::None) {
    records.crs = source->crs;
    source->scan({}, [&](const Row& row) {
      const Shapes& shapes = row.shapes();
      if (shapes.kind() == ShapeKind::None || !shapes.vertices_are_numbers()) {
        ++skipped;
        return;
      }
      std::copy_if(shapes.points.begin(), shapes.points.end(), std::back_inserter(records.points), is_somewhere);
      all.lines.insert(all.lines.end(), shapes.lines.begin(), shapes.lines.end());
      all.polygons.insert(all.polygons.end(), shapes.polygons.begin(), shapes.polygons.end());
    });
  }
  if (skipped > 0) monitor.warning("{}: skipped {} without a shape", source->name, counted(skipped, "feature"));

  const Crs crs = crs_of_points(records, source->name, frame.output_crs(), own, monitor);
  if (!records.points.empty()) bring_into_frame(records, crs, source->name, frame, monitor);
  const ShapeImport import(frame, crs, source->name);
  for (Path& line : all.lines) line = import.line(line);
  for (Polygon& polygon : all.polygons) polygon = import.polygon(polygon);
  Region region = dissolve(all.polygons);
  const auto area = region.polygons.empty() ? nullptr : std::make_shared<Window>(std::move(region));
  std::vector<Segment> segments = area ? area->index().segments() : std::vector<Segment>();
  for (const Path& line : all.lines) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      if (line[i - 1] != line[i]) segments.push_back({line[i - 1], line[i]});
    }
  }
  if (segments.empty() && records.points.empty())
    throw DataError("{} has no shape to measure a distance from", source->name);

  const auto points =
      records.points.empty() ? nullptr : std::make_shared<PointStrips>(Pattern{std::move(records.points)});
  return [area, points, edges = std::make_shared<SegmentIndex>(segments)](Vec2 p) {
    if (area && area->encloses(p)) return 0.0;
    const double to_point = points ? points->nearest(p) : kInfinity;
    const auto edge = edges->nearest(p, to_point);
    return edge ? edge->distance : to_point;
  };
}

ClassMap classes_of_polygons(const NamedValue& path, const NamedValue& field, const Frame& frame,
                             const Reading& reading, Monitor& monitor) {
  PolygonRecords polygons = PolygonRecords::read(whole_file(path), field, reading, monitor);
  if (field && polygons.groups[0].key.empty())
    throw DataError("{} {} is no field of {}, which has {}", field, in_quotes(field.value), polygons.name,
                    listed(polygons.fields));
  if (!field && !polygons.fields.empty())
    monitor.notice("{} gives the classes inside and outside; for those of one of its fields, add {}", polygons.name,
                   field);
  std::sort(polygons.groups.begin(), polygons.groups.end(),
            [](const auto& a, const auto& b) { return comes_before(a.key, b.key); });
  polygons.adopt(frame.output_crs(), monitor);

  // Without a field the ground outside comes first, and so is what the inside is compared with.
  ClassMap classes{fmt::format("{} {}", path, in_quotes(path.value)), {}};
  for (const PolygonRecords::Group& group : polygons.groups) classes.names.push_back(field ? group.key : "outside");
  warn_of_spellings(classes.names, classes.label, monitor);
  classes.names.emplace_back(field ? "no polygon" : "inside");
  classes.code_at = [areas = polygons.windows(frame, monitor), has_field = static_cast<bool>(field)](Vec2 p) {
    const auto index =
        std::find_if(areas.begin(), areas.end(), [&](const auto& area) { return area->contains(p); }) - areas.begin();
    return static_cast<double>(has_field ? index : 1 - index);
  };
  return classes;
}

}  // namespace stipple
