#pragma once

#include "plugin/gdal/registration.h"

namespace stipple {

/// The driver's parts without its functions. The build has `describe.cpp` write this from the declarations.
DriverParts described_driver();

}  // namespace stipple
