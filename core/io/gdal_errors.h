#pragma once

#include <cpl_error.h>

#include <string>
#include <vector>

#include "geometry/base/monitor.h"

namespace stipple {

/// Keeps GDAL's errors and warnings on this thread from being printed while it lives.
class GdalErrors {
 public:
  GdalErrors();
  ~GdalErrors();
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;

  bool failed() const { return !failure_.empty(); }
  /// The first error.
  std::string failure() const { return failed() ? failure_ : "GDAL gave no reason"; }
  /// Passes on the first few warnings.
  void relay(Monitor& monitor);

 private:
  static void CPL_STDCALL keep(CPLErr level, CPLErrorNum number, const char* message);

  mutable std::string failure_;
  mutable std::vector<std::string> warnings_;
};

/// An error of a database without the statement that failed.
std::string without_sql(const std::string& error);

}  // namespace stipple
