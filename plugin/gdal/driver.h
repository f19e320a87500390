#pragma once

#include "plugin/gdal/registration.h"

/// The driver itself. The loader finds it by this name.
extern "C" const stipple::DriverParts* stipple_driver_parts();
