#include <set>

#include "core/analyses/study/study.h"
#include "core/io/text/column_names.h"
#include "core/io/text/notations.h"
#include "core/io/text/number_text.h"

namespace stipple {
namespace {

/// What the first cells of a column are like.
struct Sampled {
  std::size_t cells = 0;
  std::size_t numbers = 0;
  std::size_t dates = 0;
  std::size_t rises = 0;
  double last = kNull;
  std::set<std::string> distinct;

  void add(const std::string& cell) {
    if (is_blank(cell)) return;
    ++cells;
    distinct.insert(cell);
    const NumberReading reading = read_number(cell);
    const double number = reading.point.value_or(reading.comma.value_or(kNull));
    numbers += reading.is_number() ? 1 : 0;
    rises += number > std::exchange(last, number) ? 1 : 0;
    const auto moment = reading.is_number() ? std::nullopt : read_moment(cell);
    dates += moment && moment->has_date ? 1 : 0;
  }
};

/// Returns the name of the option that suits a column, or nothing.
std::string_view use_of(const std::string& name, const Sampled& column) {
  constexpr std::size_t kMostTypes = 100;
  const std::string key = bare_key(name);
  const auto is_coordinate = [&](const CoordinateNames& names) {
    return is_listed(key, names.x) || is_listed(key, names.y);
  };
  const auto mostly = [&](std::size_t count) { return 10 * count >= 9 * column.cells; };
  const std::size_t distinct = column.distinct.size();
  if (distinct < 2 || std::any_of(coordinate_names().begin(), coordinate_names().end(), is_coordinate)) return "";
  if (mostly(column.dates) || (is_listed(key, "year month date") && distinct > 2)) return "time_field";
  if (mostly(column.numbers) && is_listed(key, "n count size number individuals groupsize")) return "weight_field";
  const bool is_label = lower(name).ends_with("_id") || name.ends_with("ID") || name.ends_with("Id") ||
                        is_listed(key, "id uid fid objectid tag object time distance chainage");
  if (is_label || (mostly(column.numbers) && mostly(column.rises + 1))) return "";
  if (mostly(column.numbers) && distinct > 12) return "mark_field";
  return distinct <= kMostTypes && 8 * distinct <= column.cells ? "type_field" : "";
}

}  // namespace

void point_out_columns(Source& source, const Options& options, const std::vector<std::string>& named, Report& report) {
  constexpr std::size_t kSample = 3000;
  constexpr std::size_t kMostTold = 4;
  std::vector<Sampled> columns(source.fields.size());
  std::size_t rows = 0;
  source.any(source.all_fields(), [&](const Row& row) {
    for (std::size_t field = 0; field < columns.size(); ++field) columns[field].add(row.text(field));
    return ++rows == kSample;
  });
  for (const std::string& name : named) {
    if (const auto field = source.find(name)) columns[*field] = {};
  }

  std::vector<std::string> hints;
  for (const auto& [name, gain] : {std::pair("time_field", "outbreaks and repeats"),
                                   {"type_field", "which types go together"},
                                   {"mark_field", "whether neighbours are alike"},
                                   {"weight_field", "to count more than one to a row"}}) {
    std::vector<std::string> fields;
    for (std::size_t field = 0; field < columns.size() && fields.size() < kMostTold; ++field) {
      if (use_of(source.fields[field], columns[field]) == name) fields.push_back(in_quotes(source.fields[field]));
    }
    if (const Option* option = find_option(options, name); option != nullptr && !fields.empty())
      hints.push_back(fmt::format("{} {} ({})", *option, join(fields, " or "), gain));
  }
  if (!hints.empty()) report.notice("these columns look usable: {}", join(hints, "; "));
  if (source.find("dip"))
    report.notice("there is a column of dips; the analysis orientation finds the sets and their true spacing");
}

}  // namespace stipple
