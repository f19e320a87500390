#pragma once

#include <string>

#include "geometry/base/error.h"

namespace stipple {

/// Returns whether errno says that a call failed for lack of space: the disk or the quota is full, or the file is too
/// large.
bool ran_out_of_space();

/// Returns the error for a failed write of `what`. It blames the disk only if errno or the `reason` points to that.
DataError write_failure(const std::string& what, const std::string& reason);

/// Whoever read standard output has stopped doing so.
class ClosedPipe : public std::runtime_error {
 public:
  ClosedPipe() : std::runtime_error("standard output is closed") {}
};

}  // namespace stipple
