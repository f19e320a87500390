#pragma once

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <functional>
#include <map>
#include <string>

/// Point-pattern statistics for survey data. This is the library's only installed header.
namespace stipple {

/// Such as "0.1.0".
std::string version();

/// What a run tells its caller. Either function may be left empty.
struct Feedback {
  /// A line of the summary, a notice or a warning. Called on the caller's thread.
  std::function<void(const std::string& text, bool is_warning)> message{};
  /// How far a stage has come, from 0 to 1; return false to stop. Called on any thread, by one at a time.
  std::function<bool(const std::string& stage, double fraction)> progress{};
};

/// Runs an analysis, such as "pcf", and returns its layers in memory, or its raster, which is computed as it is read.
/// The options are those of the GDAL driver: {{"input", "nests.gpkg"}, {"max_distance", "800"}}.
///
/// Call GDALAllRegister() first. Runs on separate threads are independent. Throws std::invalid_argument for bad
/// options, and std::runtime_error for bad data or when stopped.
GDALDatasetUniquePtr run(const std::string& analysis, const std::map<std::string, std::string>& options,
                         const Feedback& feedback = {});

}  // namespace stipple
