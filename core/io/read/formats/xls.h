#pragma once

#include <cstddef>
#include <string_view>

namespace stipple {

/// What GDAL's driver for the old Excel format does not read as it is shown.
struct XlsUnread {
  std::size_t formulas = 0;
  std::size_t merges = 0;          ///< Of cells over several rows.
  bool has_elapsed_times = false;  ///< Whether any style shows hours past 24, which come without their whole days.
};

/// Finds their records in the file's bytes by their type, and by a length that agrees with what they hold.
XlsUnread unread_in_xls(std::string_view bytes);

}  // namespace stipple
