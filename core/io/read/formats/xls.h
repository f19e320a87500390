#pragma once

#include <cstddef>
#include <string_view>

namespace stipple {

/// What GDAL's driver for the old Excel format does not read as it is shown.
struct XlsUnread {
  std::size_t formulas = 0;
  std::size_t merges = 0;  ///< Only merges over several rows are counted.

  /// If this is set, some style shows hours past 24. GDAL gives such times without their whole days.
  bool has_elapsed_times = false;
};

/// Searches the bytes of an XLS file for the records of formulas, merges and styles. It does not parse the file: a
/// record is known by its type, and by a length that agrees with what it holds. So the result suits only a warning.
XlsUnread unread_in_xls(std::string_view bytes);

}  // namespace stipple
