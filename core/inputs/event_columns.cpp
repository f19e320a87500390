#include "core/inputs/event_columns.h"

#include <set>

#include "core/inputs/points/point_records.h"
#include "core/inputs/points/strays.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

double read_measure(const Row& row, std::size_t field, std::string_view noun) {
  const double value = row.number(field);
  if (std::abs(value) > kLargest || (value <= -999 && is_stand_in({value, 0})))
    throw DataError("{} {} {}; correct it, or leave it blank to skip the row", row.label_of(field),
                    std::abs(value) > kLargest ? "is too great for any" : "looks like a stand-in for no", noun);
  return value;
}

}  // namespace

void EventColumns::copy_to(Table& table, const Rows& rows, Monitor& monitor) const {
  assert(table.rows() == rows.size());
  // A GeoPackage keeps fid and geom for itself.
  std::set<std::string> taken{"fid", "geom"};
  for (const Column& column : table.columns()) taken.insert(column.name);
  const bool has_own_id = taken.contains("source_id");
  for (const Column& field : fields) {
    const bool is_id = lower(field.name) == "fid";
    std::string name = is_id && !has_own_id ? "source_id" : field.name;
    for (int copy = 1; !taken.insert(lower(name)).second; ++copy) name = fmt::format("{}{}", field.name, copy);
    if (name != field.name && !is_id)
      monitor.notice("the field {} of {} is written as {}", in_quotes(field.name), source, in_quotes(name));
    table.add_column({name, field.type, picked(field.numbers, rows), picked(field.texts, rows), field.temporal});
  }

  std::vector<std::int64_t> own = picked(ids, rows);
  if (has_own_id || !taken.contains("source_id")) table.all_rows().set("source_id", own, std::identity());
  if (!held.empty()) table.set_origin({held, std::move(own)});
}

ColumnReader::ColumnReader(Source& source, const SourceChoice& dataset, const ColumnSettings& settings,
                           Monitor& monitor)
    : monitor_(monitor),
      weight_(source.field_for(settings.weight)),
      mark_(source.field_for(settings.mark)),
      offset_(source.field_for(settings.offset)),
      time_(settings.time),
      with_ids_(settings.identity != ColumnSettings::Identity::None),
      needed_(present({weight_, mark_, offset_})),
      columns_{source.name, dataset.held ? dataset.held->name() : ""} {
  const auto optional = [&](const NamedValue& setting) { return setting ? source.find(setting.value) : std::nullopt; };
  for (const auto& [field, column] : {std::pair(source.field_for(settings.type), &EventColumns::types),
                                      std::pair(source.field_for(settings.compartment), &EventColumns::compartments),
                                      std::pair(optional(settings.plot), &EventColumns::plots),
                                      std::pair(optional(settings.subject), &EventColumns::subjects),
                                      std::pair(optional(settings.group), &EventColumns::groups)}) {
    if (!field) continue;
    named_.push_back({CategoryReader(*field), "the field " + in_quotes(source.fields[*field]), column});
    if (std::find(needed_.begin(), needed_.end(), *field) == needed_.end()) needed_.push_back(*field);
  }

  if (const auto field = source.field_for(time_.field)) {
    for (const std::size_t one : dates_.emplace(source, *field, time_.period == Period::Hour).needed())
      needed_.push_back(one);
  }

  if (settings.attitude) {
    for (const std::size_t one : attitudes_.emplace(source, settings.attitude).needed()) needed_.push_back(one);
  }
  for (const std::string& name : settings.telltales) {
    if (const auto field = source.find(name)) needed_.push_back(telltales_.emplace(name, *field).first->second.field());
  }
  if (offset_) columns_.offset_unit = source.field_unit(*offset_);

  if (settings.identity != ColumnSettings::Identity::Fields) return;
  needed_ = source.all_fields();
  for (const std::size_t index : needed_) {
    Column& column = columns_.fields.emplace_back(Column{source.fields[index], source.field_type(index)});
    if (column.type == FieldType::Text) column.temporal = source.temporal_type(index);
    if (const auto twins = column.type == FieldType::Real ? source.twin_codes(index) : std::nullopt) {
      column.type = FieldType::Text;
      monitor.notice("the field {} has both {} and {}, so it is written as text", in_quotes(column.name), twins->first,
                     twins->second);
    }
  }
}

void ColumnReader::add(const Row& row) {
  if (weight_) columns_.weights.push_back(read_weight(row, *weight_));
  if (mark_) columns_.marks.push_back(read_measure(row, *mark_, "mark"));
  if (offset_) columns_.offsets.push_back(read_measure(row, *offset_, "offset"));
  if (attitudes_) attitudes_->add(row);
  for (Named& one : named_) one.reader.add(row);
  for (auto& [name, reader] : telltales_) reader.add(row);
  if (dates_) dates_->add(row);
  if (with_ids_) columns_.ids.push_back(row.id());
  for (std::size_t field = 0; field < columns_.fields.size(); ++field) add_field(row, field);
}

void ColumnReader::add_field(const Row& row, std::size_t field) {
  Column& column = columns_.fields[field];
  try {
    if (column.type != FieldType::Text) column.numbers.push_back(row.number(field));
  } catch (const DataError&) {
    // The field is only copied, so a number that can be read in two ways need not stop the run.
    monitor_.notice("{} can be read in two ways, so that field is written as text", row.label_of(field));
    for (std::size_t i = column.texts.size(); i < column.numbers.size(); ++i)
      column.texts.push_back(std::isnan(column.numbers[i]) ? "" : fmt::format("{}", column.numbers[i]));
    column.type = FieldType::Text;
  }
  if (column.type != FieldType::Real) column.texts.push_back(row.text(field));
}

EventColumns ColumnReader::finish() && {
  for (Column& column : columns_.fields) {
    // Whole numbers too long for a double keep their digits as text.
    const auto too_long = [](double value) { return std::abs(value) >= 0x1p53; };
    if (column.type == FieldType::Integer && std::any_of(column.numbers.begin(), column.numbers.end(), too_long))
      column.type = FieldType::Text;
    if (column.type == FieldType::Text) column.numbers = {};
    if (column.type != FieldType::Text) column.texts = {};
  }
  for (Named& one : named_) columns_.*one.column = std::move(one.reader).finish(one.label, monitor_);
  Muted quiet(&monitor_);
  for (auto& [name, reader] : telltales_) columns_.telltales[name] = std::move(reader).finish(name, quiet);
  if (attitudes_) columns_.poles = std::move(*attitudes_).finish(monitor_);
  if (dates_) {
    if (std::vector<Date> dates = std::move(*dates_).finish(monitor_); !dates.empty())
      columns_.times = Times::of(std::move(dates), time_, columns_.source, monitor_);
  }
  return std::move(columns_);
}

}  // namespace stipple
