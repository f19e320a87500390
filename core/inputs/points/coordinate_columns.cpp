#include "core/inputs/points/coordinate_columns.h"

#include "core/io/text/column_names.h"
#include "core/io/text/notations.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

struct Pair {
  std::size_t x;
  std::size_t y;
  bool degrees;
};

/// Returns whether letters after the names are no hemispheres, as in lon_s, lat_s, lon_e and lat_e for a start and an
/// end.
bool letters_mean_more(const Source& source) {
  return std::any_of(source.fields.begin(), source.fields.end(), [](const std::string& field) {
    const std::string key = name_key(field);
    const std::string_view wrong = key.starts_with("lon") ? "NS" : key.starts_with("lat") ? "EW" : "";
    return wrong.find(hemisphere_in_name(field)) != std::string_view::npos;
  });
}

/// Returns every pair of columns that could be the coordinates, or just the one pair that the user names.
std::vector<Pair> find_pairs(const Source& source, const Reading& reading) {
  const auto x = source.find(reading.x_field.value);
  const auto y = source.find(reading.y_field.value);
  std::vector<Pair> found;
  for (const CoordinateNames& names : x&& y ? std::vector<CoordinateNames>{} : coordinate_names()) {
    const auto usual_x = source.find_any(names.x);
    const auto usual_y = usual_x ? source.find_any(names.y) : std::nullopt;
    if (names.degrees && usual_y && hemisphere_in_name(source.fields[*usual_y]) != 0 && letters_mean_more(source))
      continue;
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

/// Returns whether the column has some of the two letters, and nothing else.
bool holds_only(Source& source, std::size_t field, std::string_view letters) {
  bool some = false;
  return field < source.fields.size() && !source.any({field}, [&](const Row& row) {
    if (is_blank(row.text(field))) return false;
    some = true;
    return letters.find(hemisphere_named(row.text(field))) == std::string_view::npos;
  }) && some;
}

/// Finds a column that says by its name that it holds these hemispheres, as "E/W", "lon_dir" and "GPSLongitudeRef" do,
/// and that has such a letter in some row.
std::optional<std::size_t> named_letter_field(Source& source, std::string_view letters) {
  for (const std::size_t field : source.all_fields()) {
    const std::string key = name_key(source.fields[field]);
    const auto is_one_of = [](const std::string& word, std::string_view words) {
      return (" " + std::string(words) + " ").find(" " + word + " ") != std::string::npos;
    };
    const bool of_latitude = letters == "NS";
    bool named =
        key.starts_with("hemi") || is_one_of(key, of_latitude ? "ns sn nors northsouth" : "ew we eorw eastwest");
    for (const std::string& stem : split(of_latitude ? "lat latitude" : "lon long lng longitude", " ")) {
      const std::size_t at = key.starts_with("gps") ? 3 : 0;
      named =
          named || (key.compare(at, stem.size(), stem) == 0 &&
                    is_one_of(key.substr(at + stem.size()), "h hem hemi hemisphere d dir direction ref sign ns ew"));
    }
    if (!named) continue;

    const auto has_letter = [&](const Row& row) {
      return letters.find(hemisphere_named(row.text(field))) != std::string_view::npos;
    };
    if (source.field_type(field) == FieldType::Text && source.any({field}, has_letter)) return field;
  }
  return std::nullopt;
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

bool has_coordinate_columns(const Source& source, const Reading& reading) {
  return !find_pairs(source, reading).empty();
}

std::vector<std::size_t> coordinate_fields(const Source& source, const Reading& reading) {
  try {
    const std::vector<Pair> found = find_pairs(source, reading);
    return found.empty() ? std::vector<std::size_t>{} : std::vector{found[0].x, found[0].y};
  } catch (const DataError&) {
    return {};  // Several columns fit one name.
  }
}

std::optional<CoordinateColumns> CoordinateColumns::choose(Source& source, const Reading& reading, Monitor& monitor) {
  const bool has_geometry = source.kind() != ShapeKind::None;
  if (has_geometry && !(reading.x_field && source.find(reading.x_field.value))) return std::nullopt;
  const std::vector<Pair> found = find_pairs(source, reading);
  if (found.empty()) {
    if (source.is_empty()) throw DataError("{} has no points; check the file, the layer and the filter", source.name);
    source.field_for(reading.x_field);
    source.field_for(reading.y_field);
    throw DataError(
        "{} has no geometry and no columns with the usual names of coordinates; choose two of {} with {} and {}",
        source.name, listed(source.fields), option::kXField, option::kYField);
  }

  // Longitude and latitude speak for themselves, unless the user says that the table is projected.
  const Crs crs = reading.crs.stated ? reading.crs.stated_crs : source.crs;
  const Pair chosen = found.back().degrees && !crs.projected() ? found.back() : found[0];
  if (found.size() > 1) {
    monitor.notice("{} has several pairs of coordinates; {} and {} are used, which {} and {} can change", source.name,
                   in_quotes(source.fields[chosen.x]), in_quotes(source.fields[chosen.y]), option::kXField,
                   option::kYField);
  }
  return CoordinateColumns(source, chosen.x, chosen.y, chosen.degrees, monitor);
}

CoordinateColumns::CoordinateColumns(Source& source, std::size_t x, std::size_t y, bool named_degrees, Monitor& monitor)
    : x_{x, "EW"}, y_{y, "NS"}, named_degrees_(named_degrees), in_degrees_(named_degrees), unit_(source.field_unit(x)) {
  if (const auto other = source.field_unit(y); other && unit_ && other->metres != unit_->metres)
    throw DataError("{} has x in {} and y in {}; convert them to one unit", source.name, unit_->name, other->name);

  // One column of letters beside a coordinate may be an aspect or a heading, but not both.
  const bool both_beside =
      named_degrees && holds_only(source, x + 1, x_.letters) && holds_only(source, y + 1, y_.letters);
  for (Axis* axis : {&x_, &y_}) {
    const std::size_t field = axis->field;
    const std::string header = source.fields[field] + " " + std::string(source.subtitle(field));
    const bool degrees = named_degrees || header.find("\u00b0") != std::string::npos;
    axis->letter_field = degrees ? named_letter_field(source, axis->letters) : std::nullopt;
    if (both_beside && !axis->letter_field) axis->letter_field = field + 1;
    if (axis->letter_field) {
      monitor.notice("{}: the hemisphere of {} is taken from {}", source.name, in_quotes(source.fields[field]),
                     in_quotes(source.fields[*axis->letter_field]));
    } else if (degrees && hemisphere_in_name(header) == axis->letters[1] && !letters_mean_more(source)) {
      // Many write the hemisphere above numbers that have their sign already.
      axis->turned = source.any({field}, [&](const Row& row) {
        const auto number = row.try_number(field);
        return number.value_or(number ? 0 : read_angle(row.text(field)).value_or(Angle{}).degrees) > 0;
      });
      monitor.notice("{}: {} is taken as degrees {}", source.name, in_quotes(source.fields[field]),
                     axis->turned ? (axis == &x_ ? "west" : "south") : "that have their sign already");
    }
  }
}

std::vector<std::size_t> CoordinateColumns::fields() const {
  return present({x_.field, y_.field, x_.letter_field, y_.letter_field});
}

std::optional<std::vector<Vec2>> CoordinateColumns::read_all(Source& source) const {
  const bool as_written = !x_.letter_field && !y_.letter_field && !x_.turned && !y_.turned;
  return as_written ? source.bare_pairs(x_.field, y_.field) : std::nullopt;
}

double CoordinateColumns::read(const Row& row, const Axis& axis) {
  Angle angle;
  if (const auto number = row.try_number(axis.field)) {
    angle.degrees = *number;
  } else {
    const std::string cell = row.text(axis.field);
    const auto written = read_angle(cell);
    // On a local grid, 120 E is no angle, and its comma could group thousands.
    const bool is_angle =
        written && (named_degrees_ || written->has_sign || (written->has_minutes && written->hemisphere != 0));
    if (!written || (!is_angle && (written->has_minutes || cell.find(',') != std::string::npos)))
      throw garbled_number(row, axis.field);
    angle = *written;
    in_degrees_ = in_degrees_ || is_angle;
  }

  // A hemisphere in the cell comes before one in a column of letters, and that before one in the header.
  const bool by_column = angle.hemisphere == 0 && axis.letter_field && !std::isnan(angle.degrees);
  if (by_column) angle.hemisphere = hemisphere_named(row.text(*axis.letter_field));
  if (angle.hemisphere == 0 && !by_column) return axis.turned ? -angle.degrees : angle.degrees;
  if (angle.hemisphere == axis.letters[1]) return -std::abs(angle.degrees);
  if (angle.hemisphere != axis.letters[0]) {
    throw DataError("{} is not {} or {}; correct it, or swap the columns",
                    row.label_of(by_column ? *axis.letter_field : axis.field), axis.letters[0], axis.letters[1]);
  }
  if (angle.degrees < 0)
    throw DataError("{} is both negative and {}; remove the sign or the letter", row.label_of(axis.field),
                    axis.letters[0]);
  return angle.degrees;
}

}  // namespace stipple
