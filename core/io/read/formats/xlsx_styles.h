#pragma once

#include <string>
#include <vector>

#include "core/io/read/formats/workbook.h"

namespace stipple {

/// The number formats of an XLSX file. Dates and times are stored as numbers of days, and only a cell's format says
/// that they are meant so.
class XlsxStyles {
 public:
  /// Throws DataError.
  void read(const Workbook& book, const std::string& part);

  /// A stored number as text: a date as GDAL prints it, a time as clock_text() does, and any other as it was typed.
  std::string text_of(std::string stored, std::size_t style, bool counts_from_1904) const;

  enum class Shown { Number, Date, Clock, Elapsed };

 private:
  std::vector<Shown> shown_;  ///< For each style.
};

}  // namespace stipple
