#include "core/inputs/points/point_records.h"

#include "core/io/text/column_names.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

struct Columns {
  std::size_t x;
  std::size_t y;
  bool degrees;
};

std::optional<std::size_t> find_any(const Source& source, std::string_view names) {
  for (const std::string& name : split(names, " ")) {
    if (const auto field = source.find(name)) return field;
  }
  return std::nullopt;
}

/// Every pair of columns that could be the coordinates; just one if the user named it.
std::vector<Columns> find_columns(const Source& source, const Reading& reading) {
  const auto x = source.find(reading.x_field.value);
  const auto y = source.find(reading.y_field.value);
  std::vector<Columns> found;
  for (const CoordinateNames& names : coordinate_names()) {
    const auto usual_x = find_any(source, names.x);
    const auto usual_y = find_any(source, names.y);
    if (usual_x && usual_y && (!x || x == usual_x) && (!y || y == usual_y))
      found.push_back({*usual_x, *usual_y, names.degrees});
  }
  if (x && y && found.empty()) {
    const auto mentions = [&](std::string_view part) {
      return (name_key(source.fields[*x]) + " " + name_key(source.fields[*y])).find(part) != std::string::npos;
    };
    found.push_back({*x, *y, mentions("lat") && (mentions("lon") || mentions("lng"))});
  }
  return found;
}

std::optional<Columns> choose_columns(Source& source, const Reading& reading, Monitor& monitor) {
  const bool has_geometry = source.kind() != ShapeKind::None;
  if (has_geometry && !(reading.x_field && source.find(reading.x_field.value))) return std::nullopt;
  const std::vector<Columns> found = find_columns(source, reading);
  if (found.empty()) {
    bool empty = true;
    source.scan({}, [&](const Row&) { empty = false; });
    if (empty) throw DataError("{} has no points; check the file, the layer and the filter", source.name);
    source.field_for(reading.x_field);
    source.field_for(reading.y_field);
    throw DataError(
        "{} has no geometry and no columns with the usual names of coordinates; choose two of {} with {} and {}",
        source.name, listed(source.fields), option::kXField, option::kYField);
  }
  if (found.size() == 1) return found[0];
  // Longitude and latitude speak for themselves, unless the user says that the table is projected.
  const Crs crs = reading.crs.stated ? reading.crs.stated_crs : source.crs;
  const Columns chosen = found.back().degrees && !crs.projected() ? found.back() : found[0];
  monitor.notice("{} has several pairs of coordinates; {} and {} are used, which {} and {} can change", source.name,
                 in_quotes(source.fields[chosen.x]), in_quotes(source.fields[chosen.y]), option::kXField,
                 option::kYField);
  return chosen;
}

}  // namespace

std::vector<std::string> coordinate_columns(const Reading& reading) {
  std::vector<std::string> columns{reading.x_field.value, reading.y_field.value};
  for (const CoordinateNames& names : coordinate_names()) {
    for (const std::string& name : split(std::string(names.x) + " " + std::string(names.y), " "))
      columns.push_back(name);
  }
  return columns;
}

bool has_points(Source& source, const Reading& reading) {
  const ShapeKind kind = source.kind();
  return kind == ShapeKind::Point || (kind == ShapeKind::None && !find_columns(source, reading).empty());
}

PointRecords read_points(Source& source, const Reading& reading, Monitor& monitor,
                         const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& each) {
  PointRecords records;
  const auto add = [&](Vec2 p, const Row& row) {
    records.points.push_back(p);
    if (each) each(row);
  };
  if (const auto columns = choose_columns(source, reading, monitor)) {
    std::vector<std::size_t> fields = needed;
    fields.insert(fields.end(), {columns->x, columns->y});
    source.scan(fields, [&](const Row& row) { add({row.number(columns->x), row.number(columns->y)}, row); });
    records.named_degrees = columns->degrees;
    records.unit = source.field_unit(columns->x);
    if (const auto other = source.field_unit(columns->y);
        other && records.unit && other->metres != records.unit->metres) {
      throw DataError("{} has x in {} and y in {}; convert them to one unit", source.name, records.unit->name,
                      other->name);
    }
    // A layer's CRS is that of its geometry, and says nothing of coordinates in its fields.
    if (source.kind() == ShapeKind::None) records.crs = source.crs;
    return records;
  }
  records.crs = source.crs;
  if (auto points = each ? std::nullopt : source.bare_points()) {
    records.points = std::move(*points);
    return records;
  }
  source.scan(needed, [&](const Row& row) {
    const Shapes& shapes = row.shapes();
    for (const Vec2 p : shapes.points) add(p, row);
    if (shapes.points.empty()) add(kNowhere, row);
    if (shapes.points.empty() && shapes.kind() != ShapeKind::None) ++records.other_shapes;
  });
  if (records.other_shapes > 0 && records.other_shapes == records.points.size()) {
    throw DataError("{} holds lines or polygons, not points; take their centroids first, or give another layer",
                    source.name);
  }
  return records;
}

double read_weight(const Row& row, std::size_t field) {
  const double weight = row.number(field);
  if (weight < 0 || weight > kLargest) {
    throw DataError("{}: the weight {} is not between 0 and {}; correct it, or leave it blank to skip the row",
                    row.label(), weight, kLargest);
  }
  return weight;
}

Crs crs_of_points(const PointRecords& records, const std::string& name, const Crs& companion, const Reading& reading,
                  Monitor& monitor) {
  Crs crs = records.crs;
  if (reading.crs.stated) {
    const Crs stated = reading.crs.stated_crs;
    crs = crs ? believable_crs(crs, records.points, reading) : stated;
    if (!crs.same_as(stated))
      monitor.warning("{} declares {}, so {} does not apply to it", name, crs.name(), option::kInputCrs);
    if (records.named_degrees && crs.projected() && first_not_in_degrees(records.points) == nullptr) {
      monitor.warning("{} has longitudes and latitudes, but is taken to be in {}; to measure in that, give it as {}",
                      name, crs.name(), option::kCrs);
    }
  } else if (!crs && records.named_degrees && !companion.geographic()) {
    crs = Crs::wgs84();
    monitor.notice("{} declares no CRS; its longitudes and latitudes are taken as WGS 84", name);
  } else if (!crs && companion) {
    crs = companion;
    monitor.notice("{} declares no CRS and is taken to be in {}, like the other input; else set {}", name, crs.name(),
                   option::kInputCrs);
  }
  if (!records.crs && records.unit && crs.projected() && crs.unit().count_in(records.unit->metres) != 1) {
    throw DataError("the columns of {} are in {}, but {} is in {}; give its own CRS with {}", name, records.unit->name,
                    crs.name(), crs.unit().name, option::kInputCrs);
  }
  check_degrees(records.points, crs, name, reading.crs.stated);
  return crs;
}

Crs believable_crs(const Crs& declared, std::span<const Vec2> points, const Reading& reading) {
  const bool impossible = declared.geographic() && first_not_in_degrees(points) != nullptr;
  return impossible && reading.crs.stated ? reading.crs.stated_crs : declared;
}

void bring_into_frame(PointRecords& records, const Crs& crs, const std::string& name, const Frame& frame,
                      Monitor& monitor) {
  Transform(crs, frame.measuring()).apply(records.points);
  if (crs || !records.unit || frame.unit().metres == 0) return;
  const double scale = frame.unit().count_in(records.unit->metres);
  if (scale == 1) return;
  monitor.notice("the coordinates of {} are in {} and are converted to {}", name, records.unit->name,
                 frame.unit().name);
  for (Vec2& p : records.points) p = scale * p;
}

}  // namespace stipple
