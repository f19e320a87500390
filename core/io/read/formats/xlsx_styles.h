#pragma once

#include <string>
#include <vector>

#include "core/io/read/formats/workbook.h"

namespace stipple {

/// The number formats of an XLSX file. Dates and times are stored as numbers of days, and only a cell's format says
/// that they are meant so.
class XlsxStyles {
 public:
  /// Reads the styles from that part of the workbook. Throws DataError if it is damaged.
  void read(const Workbook& book, const std::string& part);

  /// Returns a stored number as text, according to its style: a date as GDAL prints it, a time as clock_text() does,
  /// and any other number as it was typed.
  std::string text_of(std::string stored, std::size_t style, bool counts_from_1904) const;

  enum class Shown { Number, Date, Clock, Elapsed };

 private:
  std::vector<Shown> shown_;  ///< Entry i says how style i shows a number.
};

}  // namespace stipple
