#include "core/io/text/cells.h"

#include <algorithm>

#include "core/io/text/notations.h"
#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

bool is_newline(char c) { return c == '\n' || c == '\r'; }

class Splitter {
 public:
  Splitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  bool done() const { return at_ >= text_.size(); }

  std::size_t line() const { return line_; }

  /// Returns false if cells past the first `most` were left out.
  bool read_row(Cells& cells, std::size_t most) {
    const std::size_t line = line_;
    std::size_t count = 0;
    row_start_ = at_;
    comment_ = is_comment(text_.substr(at_, 8));

    while (true) {
      while (!done() && is_padding(text_[at_])) ++at_;
      if (done() || text_[at_] != '"' || !read_quoted(cells)) {
        const std::size_t begin = at_;
        while (!ends_cell(at_)) ++at_;
        if (delimiter_ != ' ' || at_ > begin) cells.add_cell(text_.substr(begin, at_ - begin));
      }
      if (done() || is_newline(text_[at_])) break;
      if (++count == most) {
        at_ = line_end(at_);
        break;
      }
      ++at_;
    }

    const std::size_t rows = cells.rows();
    cells.end_row(line);
    if (cells.rows() > rows && !comment_) width_ = cells.width(rows);
    at_ = next_line(at_);
    ++line_;
    return count < most;
  }

 private:
  bool is_delimiter(char c) const { return c == delimiter_ || (delimiter_ == ' ' && c == '\t'); }
  bool is_padding(char c) const { return c == ' ' || (c == '\t' && delimiter_ != '\t'); }
  bool ends_cell(std::size_t i) const { return i >= text_.size() || is_newline(text_[i]) || is_delimiter(text_[i]); }
  std::size_t line_end(std::size_t i) const { return std::min(text_.find_first_of("\r\n", i), text_.size()); }
  std::size_t next_line(std::size_t end) const {
    return std::min(text_.size(), end + (text_.substr(end, 2) == "\r\n" ? 2 : 1));
  }

  bool looks_like_row(std::size_t begin) const {
    const std::string_view line = text_.substr(begin, line_end(begin) - begin);
    return static_cast<std::size_t>(std::count(line.begin(), line.end(), delimiter_)) + 1 >= width_;
  }

  bool has_number(std::size_t begin) const {
    const std::vector<std::string> cells =
        split(text_.substr(begin, line_end(begin) - begin), std::string{delimiter_, '"'});
    return std::any_of(cells.begin(), cells.end(), is_value);
  }

  /// Adds the cell that starts with a quote at the current place. It returns false, with nothing taken, if that quote
  /// cannot open a cell because no closing quote ends one. The caller then reads it as a plain character.
  bool read_quoted(Cells& cells) {
    std::string cell;
    std::size_t lines = 0;
    for (std::size_t i = at_ + 1; i < text_.size(); ++i) {
      if (is_newline(text_[i])) {
        // A cell may span lines, unless that would swallow what are whole rows as they stand.
        constexpr std::size_t kMostLines = 200;
        const std::size_t next = next_line(i);
        const bool swallows_rows = width_ > 0 && looks_like_row(row_start_) && looks_like_row(next) && has_number(next);
        if (comment_ || delimiter_ == ' ' || swallows_rows || ++lines > kMostLines) return false;
        i = next - 1;
      } else if (text_.substr(i, 2) == "\"\"") {
        ++i;
      } else if (text_[i] == '"') {
        std::size_t after = i + 1;
        while (!ends_cell(after) && is_padding(text_[after])) ++after;
        if (!ends_cell(after)) return false;
        cells.add_cell(cell);
        at_ = after;
        line_ += lines;
        return true;
      }
      cell += text_[i];
    }
    return false;
  }

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  std::size_t row_start_ = 0;
  std::size_t width_ = 0;  ///< The last row that was no comment had this many cells.
  bool comment_ = false;
};

}  // namespace

bool is_comment(std::string_view text) {
  text = trim(text);
  const bool spreadsheet_error = text.starts_with("#N/A") || text.starts_with("#NAME?") || text == "#GETTING_DATA" ||
                                 (text.starts_with('#') && text.ends_with('!') && text == upper(text));
  return (text.starts_with('#') && !spreadsheet_error) || text.starts_with("//");
}

Cells Cells::split(std::string_view text, char delimiter, const Monitor& monitor) {
  Cells cells;
  for (Splitter splitter(text, delimiter); !splitter.done();) {
    const std::size_t line = splitter.line();
    if (line % 65536 == 0) monitor.check();
    if (!splitter.read_row(cells, kMostColumns))
      throw DataError("row {} is over the limit of {} columns; check that the table has line breaks", line,
                      kMostColumns);
  }
  return cells;
}

Cells Cells::sample(std::string_view text, char delimiter, std::size_t rows) {
  Cells cells;
  for (Splitter splitter(text, delimiter); !splitter.done() && cells.rows() < rows;)
    splitter.read_row(cells, kMostColumns);
  return cells;
}

void Cells::add_cell(std::string_view cell, bool typed) {
  if (typed) {
    typed_.resize(cell_starts_.size());
    typed_.back() = true;
  }
  text_ += trim(cell);
  if (text_.size() > UINT32_MAX) throw DataError("the table holds more than 4 GB of text; convert it to a GeoPackage");
  cell_starts_.push_back(static_cast<std::uint32_t>(text_.size()));
}

void Cells::end_row(std::size_t line) {
  if (cell_starts_[row_starts_.back()] == text_.size()) {
    cell_starts_.resize(row_starts_.back() + 1);
    typed_.resize(std::min(typed_.size(), row_starts_.back()));
    return;
  }
  row_starts_.push_back(cell_starts_.size() - 1);
  lines_.push_back(static_cast<std::uint32_t>(line));
}

void Cells::pad() {
  for (std::size_t row = 0; row < rows(); ++row) padded_width_ = width(row);
}

std::size_t Cells::filled_width(std::size_t row) const {
  std::size_t filled = stored_width(row);
  while (filled > 0 && at(row, filled - 1).empty()) --filled;
  return filled;
}

}  // namespace stipple
