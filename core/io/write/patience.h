#pragma once

#include <chrono>
#include <string>

#include "geometry/base/monitor.h"

namespace stipple {

/// One wait for a file that another program is using. The user is told after a second. The wait ends after a minute, or
/// after the milliseconds in GDAL's setting SQLITE_BUSY_TIMEOUT.
///
///     for (Patience patience(name, monitor); !try_to_lock();) {
///       if (!patience.waits()) patience.give_up();
///     }
class Patience {
 public:
  /// `name` is what messages call the file, with its quotes.
  Patience(std::string name, Monitor& monitor);

  /// Sleeps for 10 ms and returns true. It returns false at once if the time is up or the user has asked to stop.
  bool waits();

  /// Throws Interrupted, or the DataError that says how long it waited.
  [[noreturn]] void give_up() const;

 private:
  std::string name_;
  Monitor& monitor_;
  std::chrono::duration<double> limit_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool has_told_ = false;
};

}  // namespace stipple
