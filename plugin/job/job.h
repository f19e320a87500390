#pragma once

#include <functional>
#include <memory>
#include <string>

#include "core/analyses/run.h"
#include "core/io/write/output_request.h"

namespace stipple {

/// An analysis with the files that it is to write, as a command line gives them.
struct Job {
  const Analysis* analysis = nullptr;
  KeyValues options;

  std::string output;  ///< It is empty for standard output.
  std::string format;
  std::vector<std::string> creation_options;  ///< Each is written as KEY=VALUE.
  std::vector<std::string> layer_options;
  std::string prefix;
  bool overwrite = false;
  bool update = false;
  std::string plot;
  std::string report;
  bool hides_events = false;

  /// This is told when the computing starts and ends. Nothing is written in between, so the process may be ended then.
  std::function<void(bool)> computing = [](bool) {};

  /// Runs it and writes its files. GDAL's drivers must be registered. Whatever it throws, the old files stay whole.
  /// It returns the result without its layers.
  Result write(Monitor& monitor) const;
  /// Runs it and gives the result as a dataset in memory. Only the figure and the report are written.
  std::unique_ptr<GDALDataset> dataset(Monitor& monitor) const;
};

}  // namespace stipple
