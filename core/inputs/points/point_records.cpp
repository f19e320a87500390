#include "core/inputs/points/point_records.h"

#include "core/inputs/lengths.h"
#include "core/inputs/points/false_zeros.h"
#include "core/inputs/points/strays.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// Calls add(point, row) for each point, and returns how many features are lines or polygons.
std::size_t scan_points(Source& source, std::optional<CoordinateColumns>& columns, std::vector<std::size_t> fields,
                        const std::function<void(Vec2, const Row&)>& add) {
  if (columns) {
    for (const std::size_t field : columns->fields()) fields.push_back(field);
    source.scan(fields, [&](const Row& row) { add(columns->read(row), row); });
    return 0;
  }
  std::size_t other_shapes = 0;
  source.scan(fields, [&](const Row& row) {
    const Shapes& shapes = row.shapes();
    for (std::size_t i = 0; i < entries_for(shapes); ++i) add(shapes.points.empty() ? kNowhere : shapes.points[i], row);
    if (shapes.points.empty() && shapes.kind() != ShapeKind::None) ++other_shapes;
  });
  return other_shapes;
}

/// Reads the Z values from the shapes, or if those are all 0 or missing, from a column with a usual name. This takes
/// scans of its own, since the points may have come by a quick way that sees neither.
void read_heights(Source& source, bool from_columns, PointRecords& records, Monitor& monitor) {
  const std::optional<std::size_t> field = source.find_any("z elevation elev altitude alt rl");
  std::vector<double>& heights = records.heights;
  const auto has_any = [&] {
    return std::any_of(heights.begin(), heights.end(), [](double z) { return std::abs(z) > 0; });
  };

  if (!from_columns) {
    source.scan({}, [&](const Row& row) {
      const Shapes& shapes = row.shapes();
      const std::size_t size = heights.size() + entries_for(shapes);
      heights.insert(heights.end(), shapes.point_heights.begin(), shapes.point_heights.end());
      heights.resize(size, kNull);
    });
  }

  if (field && !has_any()) {
    heights.clear();
    source.scan({*field}, [&](const Row& row) {
      const std::size_t points = from_columns ? 1 : entries_for(row.shapes());
      heights.insert(heights.end(), points, row.number(*field));
    });
    records.height_unit = source.field_unit(*field);
    monitor.notice("{}: the Z values are taken from {}", source.name, in_quotes(source.fields[*field]));
  }
  if (!has_any()) heights.clear();
}

/// Finds the strays and the labels of their rows. Rows are not kept with their points, so the source is read again if
/// there are any strays.
void name_strays(Source& source, std::optional<CoordinateColumns>& columns, const Reading& reading,
                 PointRecords& records) {
  constexpr std::size_t kMostNamed = 5;
  const bool degrees = records.named_degrees || records.crs.geographic() || reading.crs.stated_crs.geographic();
  std::vector<std::size_t> strays = find_strays(records.points, degrees);
  records.stray_count = strays.size();
  if (strays.empty()) return;

  // The impossible ones come first, as an error will name one.
  std::stable_partition(strays.begin(), strays.end(),
                        [&](std::size_t i) { return degrees && is_beyond_degrees(records.points[i]); });
  strays.resize(std::min(strays.size(), kMostNamed));
  records.strays.resize(strays.size());

  std::size_t place = 0;
  scan_points(source, columns, {}, [&](Vec2 p, const Row& row) {
    const auto found = std::find(strays.begin(), strays.end(), place++);
    if (found != strays.end()) records.strays[static_cast<std::size_t>(found - strays.begin())] = {p, row.label()};
  });
}

}  // namespace

bool has_points(Source& source, const Reading& reading) {
  return source.holds(ShapeKind::Point) ||
         (source.kind() == ShapeKind::None && has_coordinate_columns(source, reading));
}

Sought sought_points(const Reading& reading, std::vector<std::string> columns) {
  for (std::string& column : coordinate_columns(reading)) columns.push_back(std::move(column));
  return {.content = "points",
          .suits = [&reading](Source& source) { return has_points(source, reading); },
          .columns = std::move(columns),
          .is_points = true};
}

PointRecords read_points(Source& source, const Reading& reading, Monitor& monitor,
                         const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& each) {
  PointRecords records;
  auto columns = CoordinateColumns::choose(source, reading, monitor);
  if (auto points = each ? std::nullopt : columns ? columns->read_all(source) : source.bare_points()) {
    records.points = std::move(*points);
  } else {
    records.other_shapes = scan_points(source, columns, needed, [&](Vec2 p, const Row& row) {
      records.points.push_back(p);
      if (each) each(row);
    });
  }
  if (records.other_shapes > 0 && std::none_of(records.points.begin(), records.points.end(), is_somewhere)) {
    throw DataError(
        "{} holds lines or polygons, not points; give another layer, or their centroids. Lines as they are suit the "
        "analyses intensity and transect",
        source.name);
  }

  if (columns) {
    records.named_degrees = columns->in_degrees();
    records.unit = columns->unit();
  }
  // A layer's CRS is that of its geometry, and says nothing of coordinates in its fields.
  if (!columns || source.kind() == ShapeKind::None) records.crs = source.crs;

  if (reading.takes_heights) read_heights(source, columns.has_value(), records, monitor);
  blank_false_zeros(records.points, source, columns.has_value(), reading, monitor);
  name_strays(source, columns, reading, records);
  return records;
}

void warn_of_strays(const PointRecords& records, std::string_view effect, Monitor& monitor) {
  std::vector<std::string> rows;
  for (const auto& [p, row] : records.strays)
    rows.push_back(
        fmt::format("{} at ({}, {}){}", row, p.x, p.y, is_stand_in(p) ? ", likely a stand-in for no value" : ""));
  if (rows.empty()) return;
  monitor.warning("{} far from all the others: {}{}; {}, so correct or blank any that is a slip",
                  counted(records.stray_count, "point"), join(rows, "; "),
                  records.stray_count > rows.size() ? " and more" : "", effect);
}

void warn_of_zero_weights(std::size_t count, std::string_view noun, Monitor& monitor) {
  if (count > 0) {
    monitor.warning(
        "{} of weight 0: no part of the intensity, but counted in n; if nothing was there, leave such rows out with {}",
        counted(count, noun), option::kPoints.where);
  }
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

  if (!records.crs && records.unit && records.unit->metres > 0 && crs.projected() &&
      crs.unit().count_in(records.unit->metres) != 1) {
    throw DataError("the columns of {} are in {}, but {} is in {}; give its own CRS with {}", name, records.unit->name,
                    crs.name(), crs.unit().name, option::kInputCrs);
  }
  if (crs.geographic() && !records.strays.empty() && is_beyond_degrees(records.strays[0].first)) {
    const auto& [p, row] = records.strays[0];
    throw DataError("{}: ({}, {}) is not a longitude and latitude, {}; correct it, or leave it blank to skip the row{}",
                    row, p.x, p.y, is_stand_in(p) ? "but likely a stand-in for no value" : "unlike most others",
                    records.stray_count > 1 ? fmt::format(" (one of {} far out)", records.stray_count) : "");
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
  if (const auto some = std::find_if(records.points.begin(), records.points.end(), is_somewhere);
      some != records.points.end())
    warn_if_ballpark(crs, frame.measuring(), *some, name, monitor);
  Transform(crs, frame.measuring()).apply(records.points);

  const double scale = crs ? 1 : scale_to(frame.unit(), records.unit, "the coordinates of " + name, monitor);
  const double per_height = records.height_unit
                                ? scale_to(frame.unit(), records.height_unit, "the Z values of " + name, monitor)
                                : scale * frame.per_height(crs);
  for (double& height : records.heights) height *= per_height;
  if (scale == 1) return;
  for (Vec2& p : records.points) p = scale * p;
}

}  // namespace stipple
