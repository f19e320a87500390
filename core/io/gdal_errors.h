#pragma once

#include <cpl_error.h>

#include <string>
#include <vector>

#include "geometry/base/monitor.h"

namespace stipple {

/// While it lives, this collects GDAL's errors and warnings on this thread instead of letting GDAL print them. It keeps
/// the first error, and the first 20 warnings that differ.
class GdalErrors {
 public:
  GdalErrors();
  ~GdalErrors();
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;

  bool failed() const { return !failure_.empty(); }

  /// Returns the text of the first error with any password starred out, or says that GDAL gave no reason.
  std::string failure() const { return failed() ? failure_ : "GDAL gave no reason"; }

  /// Passes the warnings collected so far to the monitor, and forgets them.
  void relay(Monitor& monitor);

 private:
  static void CPL_STDCALL keep(CPLErr level, CPLErrorNum number, const char* message);

  mutable std::string failure_;
  mutable std::vector<std::string> warnings_;
};

/// Returns the reason in a database's error without the SQL statement that failed, which the user did not write. An
/// error that quotes no statement is returned as it is.
std::string without_sql(const std::string& error);

}  // namespace stipple
