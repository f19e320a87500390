#pragma once

#include "core/options/arguments.h"
#include "geometry/base/error.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// One run: what was asked, and whom to tell.
struct Job {
  Arguments args;
  Monitor& monitor;
};

}  // namespace stipple
