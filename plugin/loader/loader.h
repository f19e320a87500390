#pragma once

#include "plugin/gdal/registration.h"

namespace stipple {

/// Returns the driver's parts without its functions, so that it can be registered before it is loaded. The build has
/// `describe.cpp` write the definition from the declarations of the analyses.
DriverParts described_driver();

}  // namespace stipple
