#include "core/inputs/transects/transect_records.h"

#include <map>

#include "core/inputs/points/point_records.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

void add_measures(const Row& row, const Shapes& shapes, const Setting& setting, TransectRecords::Transect& transect) {
  for (std::size_t i = 0; i < shapes.lines.size(); ++i) {
    const auto is_number = [](double measure) { return std::abs(measure) <= kLargest; };
    if (i >= shapes.measures.size() || shapes.measures[i].empty() ||
        !std::all_of(shapes.measures[i].begin(), shapes.measures[i].end(), is_number))
      throw DataError("{} has a vertex without an M value; give each one, or leave out {}", row.label(), setting);
    transect.measures.push_back(shapes.measures[i]);
  }
}

double read_exposure(const Row& row, std::size_t field, const SurveySettings& settings) {
  const double exposure = row.number(field);
  if (exposure >= 0 && exposure <= kLargest) return exposure;
  throw DataError("{}: {} cannot be an exposure; give every line a number from 0 in {}, or leave it out with {}",
                  row.label(), std::isnan(exposure) ? "a blank" : row.text(field),
                  in_quotes(settings.exposure_field.value), settings.transects.where);
}

}  // namespace

Sought TransectRecords::sought(const SurveySettings& settings) {
  const auto suits = [&settings](Source& s) {
    return settings.length_field ? s.find(settings.length_field.value).has_value() : s.holds(ShapeKind::Line);
  };
  return {"lines", suits, {settings.id_field.value, settings.length_field.value, settings.exposure_field.value}};
}

TransectRecords TransectRecords::read(const SurveySettings& settings, Monitor& monitor) {
  using namespace option;
  if (settings.length) return {settings.length.name, "", {}, {}, {{"1", {}}}};
  const auto source = open_source(settings.transects, sought(settings), settings.reading.files, monitor);
  const auto id_field = source->field_for(settings.id_field);
  const auto length_field = source->field_for(settings.length_field);
  const auto exposure_field = source->field_for(settings.exposure_field);
  const bool drawn = !length_field || source->kind() == ShapeKind::Line;
  TransectRecords records{source->name,
                          source->layer,
                          drawn ? source->crs : Crs(),
                          length_field ? source->field_unit(*length_field) : std::nullopt,
                          {},
                          source->is_literal};

  std::map<std::string, std::size_t> places;
  std::size_t skipped = 0;
  std::vector<std::string> blanks;
  source->scan(present({id_field, length_field, exposure_field}), [&](const Row& row) {
    const Shapes& shapes = row.shapes();
    if (!shapes.vertices_are_numbers())
      throw DataError("{} has a vertex that is not a number; repair or remove it", row.label());
    const double length = length_field ? row.number(*length_field) : kNull;
    if (length < 0 || length > kLargest) throw DataError("{}: {} cannot be a length; correct it", row.label(), length);
    const bool has_line = std::any_of(shapes.lines.begin(), shapes.lines.end(),
                                      [](const Path& line) { return Box::around(line).diagonal() > 0; });
    const std::string id = id_field ? row.text(*id_field) : std::to_string(row.id());
    if ((drawn && !has_line) || (length_field && !(length > 0))) {
      // A flat file may give the length in the first row of a transect alone.
      if (drawn || !std::isnan(length))
        ++skipped;
      else
        blanks.push_back(id);
      return;
    }
    if (id.empty())
      throw DataError("{} has no value in {} {}; name every transect", row.label(), kIdField,
                      in_quotes(settings.id_field.value));
    const auto [place, is_new] = places.emplace(id, records.transects.size());
    if (is_new) records.transects.push_back({id, {}, length});
    Transect& transect = records.transects[place->second];
    if (!is_new && length_field) {
      // A flat file has a row for each event, and repeats in it what is true of the transect.
      const bool same_exposure =
          !exposure_field || transect.exposures[0] == read_exposure(row, *exposure_field, settings);
      if (length == transect.length && same_exposure && (!drawn || shapes.lines == transect.parts)) return;
      throw DataError("{} repeats the name {} with another {}; make its rows agree, or keep one row for each transect",
                      row.label(), in_quotes(id),
                      length != transect.length ? "length"
                      : same_exposure           ? "line"
                                                : "exposure");
    }
    if (settings.measures) add_measures(row, shapes, settings.measures, transect);
    if (drawn) transect.parts.insert(transect.parts.end(), shapes.lines.begin(), shapes.lines.end());
    if (exposure_field)
      transect.exposures.resize(std::max<std::size_t>(transect.parts.size(), 1),
                                read_exposure(row, *exposure_field, settings));
  });
  if (records.transects.empty() && settings.is_network)
    throw DataError("{} has no lines{}", records.name, settings.transects.advice_if_empty());
  if (records.transects.empty()) {
    throw DataError("{} has no transect of positive length; give lines, or a table with {}", records.name,
                    kLengthField);
  }
  for (const std::string& id : blanks) skipped += places.contains(id) ? 0 : 1;
  if (skipped > 0)
    monitor.warning("{}: skipped {} with no line or no length", records.name, counted(skipped, "feature"));
  records.crs = believable_crs(records.crs, records.vertices(), settings.reading);
  return records;
}

Path TransectRecords::vertices() const {
  Path all;
  for (const Transect& transect : transects) {
    for (const Path& part : transect.parts) all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

}  // namespace stipple
