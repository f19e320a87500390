#include "core/io/read/source.h"

#include <cassert>
#include <numeric>

#include "core/io/text/column_names.h"
#include "core/io/text/text.h"

namespace stipple {

double Row::number(std::size_t field) const {
  if (const std::optional<double> value = try_number(field)) return *value;
  throw garbled_number(*this, field);
}

std::string Row::label_of(std::size_t field) const {
  return fmt::format("{}: {} in column {}", label(), in_quotes(text(field)), in_quotes(column(field)));
}

bool Source::any(const std::vector<std::size_t>& needed, const std::function<bool(const Row&)>& test) {
  struct Found : std::exception {};
  try {
    scan(needed, [&](const Row& row) {
      if (test(row)) throw Found();
    });
  } catch (const Found&) {
    return true;
  }
  return false;
}

bool Source::is_empty() {
  return !any({}, [](const Row&) { return true; });
}

bool Source::holds_ring() {
  return holds(ShapeKind::Line) && any({}, [](const Row& row) { return !row.shapes().rings().empty(); });
}

std::optional<Unit> Source::field_unit(std::size_t field) const {
  assert(field < fields.size());
  const auto below = unit_in_cell(subtitle(field));
  return below ? below : unit_in_name(fields[field]);
}

std::vector<std::size_t> Source::all_fields() const {
  std::vector<std::size_t> all(fields.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::optional<std::size_t> Source::find(std::string_view wanted) const {
  const std::string key = name_key(wanted);
  const std::array<std::function<bool(const std::string&)>, 3> tests{
      [&](const std::string& field) { return field == wanted; },
      [&](const std::string& field) { return !key.empty() && name_key(field) == key; },
      [&](const std::string& field) { return !key.empty() && bare_key(field) == key; }};
  for (const auto& fits : tests) {
    const auto first = std::find_if(fields.begin(), fields.end(), fits);
    if (first == fields.end()) continue;
    if (const auto second = std::find_if(first + 1, fields.end(), fits); second != fields.end()) {
      throw DataError("{} has two columns that could be {}: {} and {}; name one exactly, or rename one", name,
                      in_quotes(wanted), in_quotes(*first), in_quotes(*second));
    }
    return first - fields.begin();
  }
  return std::nullopt;
}

std::optional<std::size_t> Source::find_any(std::string_view names) const {
  for (const std::string& wanted : split(names, " ")) {
    if (const auto field = find(wanted)) return field;
  }
  return std::nullopt;
}

std::optional<std::size_t> Source::field_for(const NamedValue& setting) const {
  if (!setting) return std::nullopt;
  if (const auto field = find(setting.value)) return field;
  throw DataError("{} {} is not a field of {}; it has {}", setting, in_quotes(setting.value), name, listed(fields));
}

std::size_t count_unfiltered(Source& source) {
  std::size_t count = 0;
  source.filter({});
  source.scan({}, [&](const Row&) { ++count; });
  return count;
}

std::vector<std::size_t> present(std::initializer_list<std::optional<std::size_t>> fields) {
  std::vector<std::size_t> found;
  for (const auto& field : fields) {
    if (field) found.push_back(*field);
  }
  return found;
}

DataError garbled_number(const Row& row, std::size_t field) {
  if (row.text(field).starts_with('=')) {
    return DataError("{} is a formula with no stored value; open and save the file in a spreadsheet program",
                     row.label_of(field));
  }
  return DataError("{} is not a number; correct it, or leave it blank to skip the row", row.label_of(field));
}

DataError ambiguous_number(const Row& row, std::size_t field, const NamedValue& decimal) {
  return DataError("{} is ambiguous, as it may have a decimal mark or a thousands separator; set {} to point or comma",
                   row.label_of(field), decimal);
}

}  // namespace stipple
