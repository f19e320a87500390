#pragma once

// The readers of XLSX and ODS share this code. They exist because GDAL's drivers do not tell a text cell from a number,
// and load a whole sheet before they can be stopped.

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "core/io/read/format.h"
#include "core/io/read/formats/sheet.h"

namespace stipple {

/// The start tag of an XML element, valid only during the call that it is passed to. Names are without their namespace.
struct Element {
  std::string_view name;
  const char** attributes;

  /// Returns the value of the attribute, which is empty if the element does not have it.
  std::string_view operator[](std::string_view attribute) const;

  /// Returns whether the attribute has this value in any of its namespaces.
  bool has(std::string_view attribute, std::string_view value) const;

  bool is_true(std::string_view attribute) const { return has(attribute, "1") || has(attribute, "true"); }

  /// Returns the attribute as a whole number of at most a billion, or `otherwise` if it is not a number from 0.
  std::size_t count(std::string_view attribute, std::size_t otherwise) const;
};

/// What to call for each start tag, end tag and piece of text in a part. One text may come in several pieces.
struct XmlReader {
  std::function<void(const Element&)> start;
  std::function<void(std::string_view name)> end = [](std::string_view) {};
  std::function<void(std::string_view)> text = [](std::string_view) {};
};

/// A zip archive of XML parts, and the sheets that are made of them. It throws DataError if the file is missing or
/// damaged, or expands to more than its unpacked_limit().
class Workbook {
 public:
  Workbook(const File& file, const Opening& opening);

  /// The name of a part may be in any letter case.
  bool has(const std::string& part) const;
  void read(const std::string& part, const XmlReader& reader) const;

  /// Counts cells and bytes that are about to be stored against the limit, since a few bytes of XML can repeat a cell
  /// without end.
  void spend(double cells, double bytes);

  /// Makes a source of the sheet, with remarks on its merged cells, hidden rows and formulas. An empty sheet is passed
  /// over.
  void add_sheet(const std::string& name, Sheet sheet);

  Sources sheets() { return std::move(sheets_); }

  /// Returns the error for a file that cannot be read as a workbook.
  DataError damaged(std::string_view reason) const;

 private:
  std::string root_;
  std::string shown_;
  const Opening& opening_;

  /// This maps each part's name, unescaped and in lower case, to the name as it is stored.
  std::map<std::string, std::string> parts_;

  double budget_ = 0;
  double spent_ = 0;
  Sources sheets_;
};

}  // namespace stipple
