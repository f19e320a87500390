#include "core/inputs/copied_fields.h"

#include <set>

#include "core/io/text/text.h"

namespace stipple {

CopiedFields::CopiedFields(Source& source, const std::vector<std::string>& new_names, Monitor& monitor) {
  // A GeoPackage keeps fid and geom for itself.
  std::set<std::string> taken{"fid", "geom"};
  taken.insert(new_names.begin(), new_names.end());
  for (const std::size_t index : source.all_fields()) {
    const std::string& field = source.fields[index];
    std::string name = lower(field) == "fid" ? "source_id" : field;
    for (int copy = 1; !taken.insert(lower(name)).second; ++copy) name = fmt::format("{}{}", field, copy);
    if (name != field && lower(field) != "fid")
      monitor.notice("the field {} of {} is written as {}", in_quotes(field), source.name, in_quotes(name));
    Column& column = columns_.emplace_back(Column{name, source.field_type(index)});
    if (column.type == FieldType::Text) column.temporal = source.temporal_type(index);
    if (const auto twins = column.type == FieldType::Real ? source.twin_codes(index) : std::nullopt) {
      column.type = FieldType::Text;
      monitor.notice("the field {} has both {} and {}, so it is written as text", in_quotes(field), twins->first,
                     twins->second);
    }
  }
}

void CopiedFields::add(const Row& row) {
  for (std::size_t field = 0; field < columns_.size(); ++field) {
    Column& column = columns_[field];
    if (column.type != FieldType::Real) column.texts.push_back(row.text(field));
    if (column.type != FieldType::Text) column.numbers.push_back(row.number(field));
  }
}

void CopiedFields::move_to(Table& table) {
  for (Column& column : columns_) {
    // Whole numbers too long for a double keep their digits as text.
    const auto too_long = [](double value) { return std::abs(value) >= 0x1p53; };
    if (column.type == FieldType::Integer && std::any_of(column.numbers.begin(), column.numbers.end(), too_long))
      column.type = FieldType::Text;
    table.add_column(std::move(column));
  }
}

}  // namespace stipple
