#include "core/io/read/formats/workbook.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// PT06H45M00S as 06:45:00.
std::string time_text(std::string_view duration) { return join(split(duration, "PTHMS"), ":"); }

class Ods {
 public:
  Ods(const File& file, const Opening& opening) : book_(file, opening) {}

  Sources read() {
    book_.read("content.xml", {[&](const Element& e) { start(e); }, [&](std::string_view name) { end(name); },
                               [&](std::string_view text) { add_text(text); }});
    return book_.sheets();
  }

 private:
  struct Cell {
    std::string text;
    bool typed = false;
    std::size_t column = 0;
    std::size_t repeats = 1;
  };

  static bool is_cell(std::string_view name) { return name == "table-cell" || name == "covered-table-cell"; }

  void add_text(std::string_view text) {
    if (paragraphs_ == 0 || notes_ > 0 || cell_.typed) return;
    book_.spend(0, static_cast<double>(text.size()));
    cell_.text += text;
  }

  void start(const Element& e) {
    if (e.name == "table") {
      name_ = e["name"];
      line_ = 0;
    } else if (e.name == "table-row") {
      row_repeats_ = e.count("number-rows-repeated", 1);
      row_.clear();
      column_ = 0;
    } else if (is_cell(e.name)) {
      const std::string_view type = e["value-type"];
      const std::string value = type == "date"      ? std::string(e["date-value"])
                                : type == "time"    ? time_text(e["time-value"])
                                : type == "boolean" ? (e["boolean-value"] == "true" ? "1" : "0")
                                : type == "string"  ? ""
                                                    : std::string(e["value"]);
      cell_ = {value, !value.empty(), column_, e.count("number-columns-repeated", 1)};
    } else if (e.name == "annotation") {
      ++notes_;
    } else if (e.name == "p") {
      ++paragraphs_;
      if (!cell_.text.empty()) add_text("\n");
    } else if (e.name == "s" || e.name == "tab") {
      add_text(std::string(std::min<std::size_t>(e.count("c", 1), 1000), ' '));
    }
  }

  void end(std::string_view name) {
    if (name == "table") {
      book_.add_sheet(name_, std::exchange(cells_, {}));
    } else if (name == "table-row") {
      add_rows();
    } else if (is_cell(name)) {
      column_ += cell_.repeats;
      if (!trim(cell_.text).empty() && cell_.repeats > 0) row_.push_back(std::exchange(cell_, {}));
    } else if (name == "annotation") {
      --notes_;
    } else if (name == "p") {
      --paragraphs_;
    }
  }

  void add_rows() {
    double bytes = 0;
    for (const Cell& cell : row_) bytes += static_cast<double>(cell.text.size()) * static_cast<double>(cell.repeats);
    const std::size_t width = row_.empty() ? 0 : row_.back().column + row_.back().repeats;
    const auto rows = static_cast<double>(width > 0 ? row_repeats_ : 0);
    book_.spend(rows * static_cast<double>(width + 3), rows * bytes);
    if (width > Cells::kMostColumns) throw book_.damaged("a row is wider than a sheet");
    for (std::size_t copy = 1; width > 0 && copy <= row_repeats_; ++copy) {
      std::size_t column = 0;
      for (const Cell& cell : row_) {
        for (; column < cell.column; ++column) cells_.add_cell("");
        for (; column < cell.column + cell.repeats; ++column) cells_.add_cell(cell.text, cell.typed);
      }
      cells_.end_row(line_ + copy);
    }
    line_ += row_repeats_;
  }

  Workbook book_;
  std::string name_;
  Cells cells_;
  std::vector<Cell> row_;  ///< Those that are not empty.
  Cell cell_;
  std::size_t line_ = 0;
  std::size_t column_ = 0;
  std::size_t row_repeats_ = 1;
  int paragraphs_ = 0;
  int notes_ = 0;
};

}  // namespace

Format ods_format() {
  return {"ods", [](const File& file, const Opening& opening) { return Ods(file, opening).read(); }};
}

}  // namespace stipple
