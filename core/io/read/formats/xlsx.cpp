// This reads Office Open XML spreadsheets (ECMA-376).

#include <charconv>
#include <filesystem>
#include <map>

#include "core/io/read/formats/xlsx_styles.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// Returns the column of a reference such as AB12, counted from 0.
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + static_cast<std::size_t>(letter - 'A') + 1;
  }
  return column > 0 ? std::optional(column - 1) : std::nullopt;
}

std::size_t row_of(std::string_view reference) {
  std::size_t row = 0;
  reference.remove_prefix(std::min(reference.find_first_of("0123456789"), reference.size()));
  std::from_chars(reference.data(), reference.data() + reference.size(), row);
  return row;
}

/// A character that XML cannot hold is written as _x000D_, and so is the underscore of text that looks like that.
std::string unescaped(std::string text) {
  for (std::size_t at = text.find("_x00"); at != std::string::npos; at = text.find("_x00", at + 1)) {
    unsigned code = 0;
    if (at + 6 >= text.size() || text[at + 6] != '_') continue;
    if (std::from_chars(&text[at + 4], &text[at + 6], code, 16).ptr == &text[at + 6] && code < 0x80)
      text.replace(at, 7, 1, code == 0 ? ' ' : static_cast<char>(code));
  }
  return text;
}

/// Gathers what a string or a cell holds, without its guides to pronunciation.
struct Gathered {
  std::string text;
  std::string value;
  std::optional<std::string> formula;
  std::string* open = nullptr;
  bool phonetic = false;

  void mark(std::string_view element, bool starts) {
    if (element == "rPh") phonetic = starts;
    if (element == "f" && starts) formula = "";
    open = !starts || phonetic ? nullptr
           : element == "t"    ? &text
           : element == "v"    ? &value
           : element == "f"    ? &*formula
                               : nullptr;
  }
  void add(std::string_view more) const {
    if (open != nullptr) *open += more;
  }
};

/// A part that another one refers to.
struct Link {
  std::string kind;  ///< This is a word such as worksheet or styles.
  std::string part;
};

class Xlsx {
 public:
  Xlsx(const File& file, const Opening& opening) : book_(file, opening) {}

  Sources read() {
    const std::string main = part_among(links_of(""), "officeDocument", "xl/workbook.xml");
    KeyValues sheets;
    book_.read(main, {[&](const Element& e) {
                 if (e.name == "sheet") sheets.emplace_back(e["name"], e["id"]);
                 // Excel adds further elements of this name, which say nothing of dates.
                 if (e.name == "workbookPr" && e.is_true("date1904")) counts_from_1904_ = true;
                 if (e.name == "calcPr") awaits_calculation_ = e.is_true("fullCalcOnLoad");
               }});

    std::map<std::string, Link> links = links_of(main);
    if (const std::string part = part_among(links, "sharedStrings", "xl/sharedStrings.xml"); book_.has(part))
      read_strings(part);
    if (const std::string part = part_among(links, "styles", "xl/styles.xml"); book_.has(part))
      styles_.read(book_, part);

    for (const auto& [name, id] : sheets) {
      if (const Link& link = links[id]; link.kind == "worksheet" || !link.kind.ends_with("sheet"))
        book_.add_sheet(name, read_sheet(link.part, true));
    }
    return book_.sheets();
  }

 private:
  /// Returns the links of a part by their ids. A target is a URL from the folder of its source, or from the top if it
  /// starts with a slash.
  std::map<std::string, Link> links_of(const std::filesystem::path& source) const {
    std::map<std::string, Link> links;
    const std::string list = (source.parent_path() / "_rels" / source.filename()).generic_string() + ".rels";
    if (!book_.has(list)) return links;
    book_.read(list, {[&](const Element& e) {
                 const std::string target = replaced(std::string(e["Target"]), "\\", "/");
                 const std::string_view type = e["Type"];
                 links[std::string(e["Id"])] = {
                     std::string(type.substr(type.rfind('/') + 1)),
                     ("/" / source.parent_path() / target).lexically_normal().relative_path().generic_string()};
               }});
    return links;
  }

  static std::string part_among(const std::map<std::string, Link>& links, std::string_view kind, const char* usual) {
    const auto found = std::find_if(links.begin(), links.end(), [&](auto& link) { return link.second.kind == kind; });
    return found != links.end() ? found->second.part : usual;
  }

  void read_strings(const std::string& part) {
    Gathered content;
    book_.read(part, {[&](const Element& e) { content.mark(e.name, true); },
                      [&](std::string_view name) {
                        content.mark(name, false);
                        if (name != "si") return;
                        book_.spend(8, 0);
                        strings_.push_back(unescaped(std::exchange(content.text, {})));
                      },
                      [&](std::string_view text) { content.add(text); }});
  }

  std::string text_of(Gathered& content, std::string_view type, std::size_t style) const {
    std::string& value = content.value;
    if (!content.text.empty() || value.empty()) return unescaped(std::move(content.text));
    if (type == "n") return styles_.text_of(std::move(value), style, counts_from_1904_);
    if (type == "d") return duration_text(value.starts_with('T') ? value.substr(1) : value);
    if (type != "s") return unescaped(std::move(value));
    const auto number = plain_number(trim(value));
    if (!number || *number < 0 || *number >= static_cast<double>(strings_.size()))
      throw book_.damaged("a cell's text is missing");
    return strings_[static_cast<std::size_t>(*number)];
  }

  /// A library cannot calculate. Some store no value for a formula, and others store 0 and ask for a calculation when
  /// the file is opened; a sheet of theirs is read again without trust in its formulas.
  Sheet read_sheet(const std::string& part, bool trusts_formulas) {
    Sheet sheet;
    sheet.counts_from_1904 = counts_from_1904_;
    Gathered content;
    std::size_t row = 0;
    std::size_t column = 0;  // The next cell goes here, unless it says otherwise.
    std::size_t stored = 0;
    std::size_t style = 0;
    std::string type;
    bool is_hidden = false;
    bool has_zeros = false;
    bool has_results = false;

    const auto start = [&](const Element& e) {
      content.mark(e.name, true);
      if (e.name == "row") {
        sheet.cells.end_row(row);
        row = e.count("r", row + 1);
        column = stored = 0;
        is_hidden = e.is_true("hidden");
      } else if (e.name == "c") {
        column = column_of(e["r"]).value_or(column);
        type = e["t"].empty() ? "n" : e["t"];
        style = e.count("s", 0);
        content = {};
      } else if (const std::size_t colon = e["ref"].find(':'); e.name == "mergeCell" && colon != std::string::npos) {
        book_.spend(8, 0);
        const std::string_view first = e["ref"].substr(0, colon);
        sheet.merges.push_back({column_of(first).value_or(0), row_of(first), row_of(e["ref"].substr(colon))});
      }
    };

    const auto end = [&](std::string_view name) {
      content.mark(name, false);
      if (name != "c") return;
      ++column;
      const bool is_blank = content.value.empty() && content.text.empty();
      const bool is_bare = content.formula && (!trusts_formulas || (is_blank && type != "str"));
      if (content.formula && !is_blank) (content.value == "0" ? has_zeros : has_results) = true;
      const std::string text = is_bare ? "=" + *content.formula : text_of(content, type, style);
      if (text.empty()) return;

      if (column <= stored || column > Cells::kMostColumns) throw book_.damaged("its cells are out of order");
      book_.spend(static_cast<double>(column - stored), static_cast<double>(text.size()));
      while (++stored < column) sheet.cells.add_cell("");
      sheet.cells.add_cell(text, !is_bare && (type == "n" || type == "d"));
      sheet.bare_formulas += is_bare ? 1 : 0;
      sheet.hidden_rows += std::exchange(is_hidden, false) ? 1 : 0;
    };

    book_.read(part, {start, end, [&](std::string_view text) { content.add(text); }});
    sheet.cells.end_row(row);
    if (trusts_formulas && awaits_calculation_ && has_zeros && !has_results) return read_sheet(part, false);
    return sheet;
  }

  Workbook book_;
  XlsxStyles styles_;
  bool counts_from_1904_ = false;
  bool awaits_calculation_ = false;
  std::vector<std::string> strings_;
};

}  // namespace

Format xlsx_format() {
  return {"xlsx xlsm", [](const File& file, const Opening& opening) { return Xlsx(file, opening).read(); }, false,
          true};
}

}  // namespace stipple
