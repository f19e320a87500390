#pragma once

// What the readers of XLSX and ODS share. GDAL's drivers do not tell a text cell from a number, and load a whole sheet
// before they can be stopped.

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "core/io/read/format.h"
#include "core/io/read/formats/sheet.h"

namespace stipple {

/// An XML element's start. Names are without their namespace.
struct Element {
  std::string_view name;
  const char** attributes;

  /// Empty if there is none.
  std::string_view operator[](std::string_view attribute) const;
  /// Whether the attribute has this value, in any of its namespaces.
  bool has(std::string_view attribute, std::string_view value) const;
  bool is_true(std::string_view attribute) const { return has(attribute, "1") || has(attribute, "true"); }
  /// A whole number from 0, or `otherwise`.
  std::size_t count(std::string_view attribute, std::size_t otherwise) const;
};

struct XmlReader {
  std::function<void(const Element&)> start;
  std::function<void(std::string_view name)> end = [](std::string_view) {};
  std::function<void(std::string_view)> text = [](std::string_view) {};
};

/// A zip archive of XML parts, and the sheets that are made of them. All functions throw DataError.
class Workbook {
 public:
  Workbook(const File& file, const Opening& opening);

  /// The name of a part may be in any letter case.
  bool has(const std::string& part) const;
  void read(const std::string& part, const XmlReader& reader) const;

  /// Counts what is about to be stored, since a few bytes can repeat a cell without end.
  void spend(double cells, double bytes);
  /// Passes over a sheet that is empty.
  void add_sheet(const std::string& name, Sheet sheet);
  Sources sheets() { return std::move(sheets_); }

  DataError damaged(std::string_view reason) const;

 private:
  std::string root_;
  std::string shown_;
  const Opening& opening_;
  std::map<std::string, std::string> parts_;  ///< Each name as it is stored, by the same in one spelling.
  double budget_ = 0;
  double spent_ = 0;
  Sources sheets_;
};

}  // namespace stipple
