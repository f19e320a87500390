#pragma once

#include "plugin/gdal/registration.h"

/// Returns the driver's description and functions, which last as long as the process. The loader finds this function by
/// its name.
extern "C" const stipple::DriverParts* stipple_driver_parts();
