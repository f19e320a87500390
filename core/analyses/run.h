#pragma once

#include "core/analyses/tiling.h"

namespace stipple {

/// Returns the version number.
std::string_view release();

/// Returns the layers in memory, with a prefix before their names, or the raster.
std::unique_ptr<GDALDataset> dataset_of(Result result, const std::string& prefix, Monitor& monitor);

/// One use of an analysis, by any door.
///
///     Run run(find_analysis("pcf"), {{"input", "nests.gpkg"}}, monitor);
///     const Result result = run.execute(false);
///
/// Making it checks all that can be checked of the options without the data, and opens no input. The monitor must
/// outlive it. It is told of warnings and notices as they arise, and at the end of the text of each finding.
class Run {
 public:
  /// Throws UsageError.
  Run(const Analysis& analysis, const KeyValues& options, Monitor& monitor, HeldTables held = {});

  bool gives_raster() const { return report_.wants_raster; }
  /// Leaves out the raster if there are layers beside it.
  void prefer_layers() { report_.wants_raster = gives_raster() && layers().empty(); }
  /// Asks for the raster of an analysis that can put one beside its layers, unless the layers were named.
  void take_raster_too();
  /// Makes it a part of a study, which makes its own forecast, and may not want the test or the raster.
  void make_part(bool with_verdict, bool with_raster);
  /// Returns the values of the options that name datasets.
  std::vector<std::string> inputs() const;
  const std::vector<std::string>& layers() const { return report_.layers; }
  /// Keeps only the first layer, for a format that holds one. Throws UsageError if several were asked for.
  void keep_main_layer(const std::string& format);

  /// Returns the steps that do the same on partitions. Throws UsageError if the analysis or an option has none.
  std::unique_ptr<Tiling> tiling() const;
  /// Does a part of the work, with as many threads as were asked for.
  void perform(const Task& step);

  Result execute(bool with_figure) { return execute(with_figure, task_); }
  /// Executes with the last step of the tiling in place of the analysis's own task.
  Result execute(bool with_figure, const Task& task);
  /// Executes, and gives the layers in memory or the raster.
  std::unique_ptr<GDALDataset> dataset();

 private:
  void choose_layers();

  std::string_view name_;
  std::string title_;
  Arguments args_;
  const Analysis& place_;  ///< This does the work. It is the analysis itself unless that has several places.
  Monitor& monitor_;
  Report report_;
  Task task_;
};

}  // namespace stipple
