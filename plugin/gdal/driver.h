#pragma once

/// Registers the STIPPLE driver with GDAL, once. GDAL's plugin loader calls it by this name.
extern "C" void GDALRegister_STIPPLE();  // NOLINT(readability-identifier-naming)
