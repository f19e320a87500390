#pragma once

#include <map>
#include <memory>
#include <string>

#include "core/io/read/files.h"

namespace stipple {

/// Datasets that a caller has open, such as those in memory, under names by which the runs on this thread can read them
/// for as long as this object lives. The datasets must outlive it.
class LentDatasets {
 public:
  LentDatasets();
  ~LentDatasets();
  LentDatasets(const LentDatasets&) = delete;
  LentDatasets& operator=(const LentDatasets&) = delete;

  /// Lends the dataset, and returns the name under which it can be read. The name is made from the stem of its file, or
  /// from `word` if it has no file. A dataset that is added again keeps its name.
  std::string add(GDALDataset& dataset, const std::string& word);

  /// Returns the dataset that the innermost lender on this thread has under the name, or null if it has none. Layers
  /// are copied as the caller has filtered them, so that a run's own filters change nothing of the caller's. Throws
  /// DataError if a layer cannot be read.
  static std::shared_ptr<GDALDataset> open(const std::string& name, DataKind kind);

 private:
  LentDatasets* outer_;
  std::map<std::string, GDALDataset*> datasets_;
};

}  // namespace stipple
