#pragma once

#include <string>

#include "geometry/base/error.h"

namespace stipple {

/// Whether the last failed call of this thread was for lack of space.
bool ran_out_of_space();

/// The error for a failed write of `what`. It blames the disk only if that is full.
DataError write_failure(const std::string& what, const std::string& reason);

/// Whoever read standard output has stopped doing so.
class ClosedPipe : public std::runtime_error {
 public:
  ClosedPipe() : std::runtime_error("standard output is closed") {}
};

}  // namespace stipple
