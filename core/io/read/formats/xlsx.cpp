#include <chrono>
#include <cmath>
#include <map>

#include "core/io/read/formats/workbook.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// Whether a number format shows a date or a time. Elapsed hours in [h] do not count.
bool shows_moment(std::size_t id, std::string_view code) {
  if (code.empty()) return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || id == 45 || (id >= 50 && id <= 58);
  bool moment = false;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '#' || (code[i] == '0' && !moment)) return false;
    if (lower(code.substr(i, 2)) == "[h") return false;
    if (code[i] == '"' || code[i] == '[') {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (std::string_view("dmyhDMYH").find(code[i]) != std::string_view::npos) {
      moment = true;
    }
  }
  return moment;
}

/// The column of a reference such as AB12, from 0.
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + static_cast<std::size_t>(letter - 'A') + 1;
  }
  return column > 0 ? std::optional(column - 1) : std::nullopt;
}

/// Gathers the text of a string or a value, without its guides to pronunciation.
struct Gathered {
  std::string text;
  bool open = false;
  bool phonetic = false;

  void mark(std::string_view element, bool starts) {
    if (element == "rPh") phonetic = starts;
    if (element == "t" || element == "v") open = starts && !phonetic;
  }
  void add(std::string_view more) {
    if (open) text += more;
  }
};

class Xlsx {
 public:
  Xlsx(const File& file, const Opening& opening) : book_(file, opening) {}

  Sources read() {
    KeyValues sheets;
    book_.read("xl/workbook.xml", {[&](const Element& e) {
                 if (e.name == "sheet") sheets.emplace_back(e["name"], e["id"]);
                 if (e.name == "workbookPr") from_1904_ = e["date1904"] == "1" || e["date1904"] == "true";
               }});
    std::map<std::string, std::string> parts;
    book_.read("xl/_rels/workbook.xml.rels", {[&](const Element& e) {
                 const std::string target(e["Target"]);
                 const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
                 parts[std::string(e["Id"])] = part;
                 for (const char* kind : {"/sharedStrings", "/styles"}) {
                   if (e["Type"].ends_with(kind)) parts[kind] = part;
                 }
               }});
    if (const auto& part = parts.try_emplace("/sharedStrings", "xl/sharedStrings.xml").first->second; book_.has(part))
      read_strings(part);
    if (const auto& part = parts.try_emplace("/styles", "xl/styles.xml").first->second; book_.has(part))
      read_styles(part);
    for (const auto& [name, id] : sheets) book_.add_sheet(name, read_sheet(parts[id]));
    return book_.sheets();
  }

 private:
  void read_strings(const std::string& part) {
    Gathered content;
    book_.read(part, {[&](const Element& e) { content.mark(e.name, true); },
                      [&](std::string_view name) {
                        content.mark(name, false);
                        if (name != "si") return;
                        book_.spend(8, 0);
                        strings_.push_back(std::exchange(content.text, {}));
                      },
                      [&](std::string_view text) { content.add(text); }});
  }

  void read_styles(const std::string& part) {
    std::map<std::size_t, std::string> codes;
    bool of_cells = false;
    book_.read(part, {[&](const Element& e) {
                        const std::size_t id = e.count("numFmtId", 0);
                        if (e.name == "numFmt") codes[id] = e["formatCode"];
                        if (e.name == "xf" && of_cells) moments_.push_back(shows_moment(id, codes[id]));
                        of_cells = of_cells || e.name == "cellXfs";
                      },
                      [&](std::string_view name) { of_cells = of_cells && name != "cellXfs"; }});
  }

  /// A count of days as GDAL prints a date, or below one day a time.
  std::string moment_text(double days) const {
    using namespace std::chrono;
    const milliseconds elapsed(std::llround(days * 86'400'000));
    const sys_days origin(from_1904_ ? year(1904) / 1 / 1 : year(1899) / 12 / 30);
    const year_month_day date(origin + floor<std::chrono::days>(elapsed));
    const hh_mm_ss time(elapsed - floor<std::chrono::days>(elapsed));
    std::string clock =
        fmt::format("{:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(), time.seconds().count());
    if (time.subseconds().count() > 0) clock += fmt::format(".{:03}", time.subseconds().count());
    if (days >= 0 && days < 1) return clock;
    return fmt::format("{:04}/{:02}/{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()), time.to_duration().count() == 0 ? "" : " " + clock);
  }

  std::string value_of(std::string text, std::string_view type, std::size_t style) const {
    constexpr double kMostDays = 3e6;
    const auto number = plain_number(trim(text));
    if (type == "s") {
      if (!number || *number < 0 || *number >= static_cast<double>(strings_.size()))
        throw book_.damaged("a cell's text is missing");
      return strings_[static_cast<std::size_t>(*number)];
    }
    const bool moment = type == "n" && style < moments_.size() && moments_[style];
    return moment && number && std::abs(*number) < kMostDays ? moment_text(*number) : std::move(text);
  }

  Cells read_sheet(const std::string& part) {
    Cells cells;
    Gathered content;
    std::size_t row = 0;
    std::size_t column = 0;  // The next.
    std::size_t stored = 0;
    std::size_t style = 0;
    std::string type;
    const auto start = [&](const Element& e) {
      content.mark(e.name, true);
      if (e.name == "row") {
        row = e.count("r", row + 1);
        column = stored = 0;
      } else if (e.name == "c") {
        column = column_of(e["r"]).value_or(column);
        type = e["t"].empty() ? "n" : e["t"];
        style = e.count("s", 0);
        content.text.clear();
      }
    };
    const auto end = [&](std::string_view name) {
      content.mark(name, false);
      if (name == "row") cells.end_row(row);
      if (name != "c") return;
      ++column;
      if (content.text.empty()) return;
      if (column <= stored || column > Cells::kMostColumns) throw book_.damaged("its cells are out of order");
      const std::string value = value_of(std::move(content.text), type, style);
      book_.spend(static_cast<double>(column - stored), static_cast<double>(value.size()));
      while (++stored < column) cells.add_cell("");
      cells.add_cell(value, type == "n" || type == "d");
    };
    book_.read(part, {start, end, [&](std::string_view text) { content.add(text); }});
    return cells;
  }

  Workbook book_;
  bool from_1904_ = false;
  std::vector<std::string> strings_;
  std::vector<bool> moments_;  ///< For each style.
};

}  // namespace

Format xlsx_format() {
  return {"xlsx xlsm", [](const File& file, const Opening& opening) { return Xlsx(file, opening).read(); }};
}

}  // namespace stipple
