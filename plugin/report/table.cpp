#include <map>

#include "plugin/report/html.h"

namespace stipple::html {
namespace {

std::string heading_of(const std::string& field) {
  static const std::map<std::string, std::string> kHeadings{
      {"n", "Events"},      {"ratio", "Times expected"}, {"p_value", "p"},
      {"parent", "Inside"}, {"dist_from", "From"},       {"dist_to", "To"},
      {"type_a", "Type"},   {"type_b", "And"},           {"r", "Within"},
      {"lo", "At least"},   {"hi", "At most"},           {"x", "x"},
      {"y", "y"},           {"estimate", "Estimate"},    {"azimuth", "Towards"}};
  const auto found = kHeadings.find(field);
  return found != kHeadings.end() ? found->second : upper(field.substr(0, 1)) + field.substr(1);
}

bool is_position(const std::string& field) { return field == "x" || field == "y" || field.starts_with("dist"); }

bool is_length(const std::string& field) { return field == "r" || field == "radius" || field.starts_with("dist"); }

std::string cell_of(const Column& column, std::size_t row) {
  if (column.type == FieldType::Text) return "<td>" + escaped(column.texts[row]) + "</td>";
  const double value = column.numbers[row];
  if (!std::isfinite(value)) return "<td></td>";
  const std::string shown = column.type == FieldType::Integer ? fmt::format("{:.0f}", value)
                            : is_position(column.name)        ? roughly(value, column.name.size() == 1 ? 7 : 5)
                                                              : roughly(value, 3);
  return fmt::format("<td class=\"number\" data-value=\"{:.7g}\">{}</td>", value, shown);
}

}  // namespace

std::string table(const Listing& listing, const Unit& unit, const std::string& viewer) {
  std::vector<Column> columns = listing.columns;
  std::erase_if(columns, [](const Column& column) {
    return std::all_of(column.numbers.begin(), column.numbers.end(), [](double value) { return std::isnan(value); }) &&
           std::all_of(column.texts.begin(), column.texts.end(), std::mem_fn(&std::string::empty));
  });
  const std::size_t rows = std::max(columns[0].numbers.size(), columns[0].texts.size());
  const std::string caption = fmt::format("{}{}.", replaced(std::string(listing.help), "`", ""),
                                          rows < listing.rows ? fmt::format(": the first {} of {}", rows, listing.rows)
                                          : rows > 8          ? fmt::format(": {} rows", rows)
                                                              : "");
  std::string out = fmt::format(
      "<p class=\"caption\">{0}</p>\n<div class=\"rows\" tabindex=\"0\" role=\"region\" aria-label=\"{0}\"><table "
      "data-viewer=\"{1}\">\n<thead><tr>",
      escaped(caption), viewer);
  for (const Column& column : columns)
    out += fmt::format(
        "<th scope=\"col\"{}>{}</th>", column.type == FieldType::Text ? "" : " class=\"number\"",
        heading_of(column.name) + (is_length(column.name) && unit.named() ? " (" + escaped(unit.name) + ")" : ""));
  out += "</tr></thead>\n<tbody>\n";
  for (std::size_t row = 0; row < rows; ++row) {
    out += fmt::format("<tr data-rank=\"{}\">", row + 1);
    for (const Column& column : columns) out += cell_of(column, row);
    out += "</tr>\n";
  }
  return out + "</tbody></table></div>\n";
}

}  // namespace stipple::html
