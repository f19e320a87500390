// This reads OpenDocument spreadsheets (OASIS OpenDocument 1.3).

#include "core/io/read/formats/workbook.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// Returns whether a formula's text is an error, such as #DIV/0! or Err:502, in whatever language.
bool shows_error(std::string_view text) {
  const std::size_t colon = text.find(':');
  return (text.starts_with('#') && text.find_first_not_of('#') != std::string_view::npos) ||
         (colon != std::string_view::npos && colon + 4 == text.size() && text.find_first_of("0123456789") > colon);
}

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
    std::string value;  ///< The cell's attributes give this.
    std::string text;   ///< A spreadsheet shows this.
    std::string formula;
    bool typed = false;
    bool has_type = false;
    bool is_error = false;
    std::size_t column = 0;
    std::size_t repeats = 1;
    std::size_t rows = 1;  ///< The cell is merged over this many rows.
  };

  static bool is_cell(std::string_view name) { return name == "table-cell" || name == "covered-table-cell"; }
  static bool is_paragraph(std::string_view name) { return name == "p" || name == "h"; }

  /// Notes, drawings and tables inside a cell are not its value. Nor are copies of other files the user's sheets.
  bool is_passed_over(const Element& e) const {
    if (in_cell_) return paragraphs_ == 0 ? !is_paragraph(e.name) : e.name == "annotation" || e.name == "ruby-text";
    return e.name == "dde-links" || e.name == "shapes" || e.name == "tracked-changes" ||
           (e.name == "table" && e["name"].starts_with('\'') && e["name"].find("'#") != std::string_view::npos);
  }

  void add_text(std::string_view text) {
    if (paragraphs_ == 0 || passing_ > 0) return;
    book_.spend(0, static_cast<double>(text.size()));
    cell_.text += text;
  }

  void start(const Element& e) {
    if (passing_ > 0 || is_passed_over(e)) {
      ++passing_;
    } else if (in_cell_) {
      const bool breaks = e.name == "line-break" || (is_paragraph(e.name) && !cell_.text.empty());
      ++paragraphs_;
      if (breaks) add_text("\n");
      if (e.name == "s" || e.name == "tab") add_text(std::string(std::min<std::size_t>(e.count("c", 1), 1000), ' '));
    } else if (e.name == "table") {
      name_ = e["name"];
      line_ = 0;
    } else if (e.name == "table-row") {
      row_repeats_ = e.count("number-rows-repeated", 1);
      is_hidden_ = e.has("visibility", "collapse") || e.has("visibility", "filter");
      row_.clear();
      column_ = 0;
    } else if (is_cell(e.name)) {
      start_cell(e);
    }
  }

  void start_cell(const Element& e) {
    const auto is = [&](std::string_view type) { return e.has("value-type", type); };
    const std::string_view truth = e["boolean-value"].empty() ? "" : e.is_true("boolean-value") ? "1" : "0";
    cell_ = {.value = is("date")      ? std::string(e["date-value"])
                      : is("time")    ? duration_text(e["time-value"])
                      : is("boolean") ? std::string(truth)
                                      : std::string(e[is("string") ? "string-value" : "value"]),
             .text = "",
             .formula = std::string(e["formula"]),
             .typed = !is("string"),
             .has_type = !e["value-type"].empty(),
             .is_error = is("error"),
             .column = column_,
             .repeats = e.count("number-columns-repeated", 1),
             .rows = e.count("number-rows-spanned", 1)};
    in_cell_ = true;
  }

  void end_cell() {
    in_cell_ = false;
    column_ += cell_.repeats;
    // Older programs store an error as the number 0, which only its text gives away.
    const bool is_error = cell_.is_error || (!cell_.formula.empty() && cell_.value == "0" && shows_error(cell_.text));
    const bool is_bare = !cell_.formula.empty() && cell_.value.empty() && cell_.text.empty() && cell_.typed &&
                         (cell_.has_type || !had_paragraph_);
    cell_.typed = cell_.typed && !cell_.value.empty() && !is_error;

    if (is_bare) {
      cell_.value = "=" + cell_.formula.substr(cell_.formula.find('=') + 1);
      ++sheet_.bare_formulas;
    } else if (is_error) {
      // In the first column, a name such as #NV would be taken for the start of a comment.
      cell_.value = cell_.text.empty() || is_comment(cell_.text) ? "#ERROR!" : cell_.text;
    } else if (cell_.value.empty()) {
      cell_.value = std::move(cell_.text);
    }

    had_paragraph_ = false;
    if (!trim(cell_.value).empty() && cell_.repeats > 0) row_.push_back(std::exchange(cell_, {}));
  }

  void end(std::string_view name) {
    if (passing_ > 0) {
      --passing_;
    } else if (paragraphs_ > 0) {
      --paragraphs_;
      had_paragraph_ = true;
    } else if (in_cell_) {
      end_cell();
    } else if (name == "table") {
      book_.add_sheet(name_, std::exchange(sheet_, {}));
    } else if (name == "table-row") {
      add_rows();
    }
  }

  void add_rows() {
    double bytes = 0;
    for (const Cell& cell : row_) bytes += static_cast<double>(cell.value.size()) * static_cast<double>(cell.repeats);
    const std::size_t width = row_.empty() ? 0 : row_.back().column + row_.back().repeats;
    const auto rows = static_cast<double>(width > 0 ? row_repeats_ : 0);
    book_.spend(rows * static_cast<double>(width + 3), rows * bytes);
    if (width > Cells::kMostColumns) throw book_.damaged("a row is wider than a sheet");

    for (const Cell& cell : row_) {
      if (cell.rows > 1) sheet_.merges.push_back({cell.column, line_ + 1, line_ + cell.rows});
    }
    for (std::size_t copy = 1; width > 0 && copy <= row_repeats_; ++copy) {
      std::size_t column = 0;
      for (const Cell& cell : row_) {
        for (; column < cell.column; ++column) sheet_.cells.add_cell("");
        for (; column < cell.column + cell.repeats; ++column) sheet_.cells.add_cell(cell.value, cell.typed);
      }
      sheet_.cells.end_row(line_ + copy);
      sheet_.hidden_rows += is_hidden_ ? 1 : 0;
    }

    line_ += row_repeats_;
    row_.clear();
  }

  Workbook book_;
  std::string name_;
  Sheet sheet_;
  std::vector<Cell> row_;  ///< Only the cells that are not empty are kept.
  Cell cell_;
  std::size_t line_ = 0;
  std::size_t column_ = 0;
  std::size_t row_repeats_ = 1;
  bool is_hidden_ = false;
  bool in_cell_ = false;
  bool had_paragraph_ = false;
  int paragraphs_ = 0;  ///< The reader is this many elements deep in a cell's text.
  int passing_ = 0;     ///< It is this many deep in an element that is passed over.
};

}  // namespace

Format ods_format() {
  return {"ods", [](const File& file, const Opening& opening) { return Ods(file, opening).read(); }, false, true};
}

}  // namespace stipple
