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

  /// Returns its name, which is made from the stem of its file or else from `word`.
  std::string add(GDALDataset& dataset, const std::string& word);

  /// Null if none has the name. Layers are copied as the caller has filtered them, so that reading them changes nothing
  /// of the caller's. Throws DataError.
  static std::shared_ptr<GDALDataset> open(const std::string& name, DataKind kind);

 private:
  LentDatasets* outer_;
  std::map<std::string, GDALDataset*> datasets_;
};

}  // namespace stipple
