#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/analyses/tiling.h"
#include "core/io/read/input_log.h"

namespace stipple {

/// The version number.
std::string_view release();

struct Outcome {
  Result result;  ///< With the layers asked for, in that order.
  KeyValues metadata;
  Inputs read;
};

/// The layers in memory, with a prefix before their names, or the raster.
std::unique_ptr<GDALDataset> dataset_of(Outcome outcome, const std::string& prefix, Monitor& monitor);

/// One use of an analysis, by any door.
///
///     Run run(find_analysis("pcf"), {{"input", "nests.gpkg"}}, monitor);
///     const Outcome outcome = run.execute(false);
///
/// Making it checks all that can be checked of the options without the data, and opens no input. The monitor must
/// outlive it.
class Run {
 public:
  /// Throws UsageError.
  Run(const Analysis& analysis, const KeyValues& options, Monitor& monitor, HeldTables held = {});

  bool gives_raster() const;
  /// The values of the options that name datasets.
  std::vector<std::string> inputs() const;
  const std::vector<std::string>& layers() const { return layers_; }
  /// For a format that holds one layer. Throws UsageError if several were asked for.
  void keep_main_layer(const std::string& format);

  /// The other way to do it. Throws UsageError if the analysis or an option has none.
  std::unique_ptr<Tiling> tiling() const;
  /// Runs the work with as many threads as were asked for.
  void on_threads(const std::function<void()>& work) const;

  Outcome execute(bool with_figure) { return execute(with_figure, task_); }
  /// With a task of the tiling in place of the analysis's own.
  Outcome execute(bool with_figure, const Task& task);
  /// Executes, and gives the layers in memory or the raster.
  std::unique_ptr<GDALDataset> dataset();

 private:
  const Analysis& analysis_;
  Arguments args_;
  Monitor& monitor_;
  Task task_;
  std::vector<std::string> layers_;
};

}  // namespace stipple
