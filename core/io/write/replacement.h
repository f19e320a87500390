#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/io/write/output_request.h"

namespace stipple {

/// Decides which layers of an existing file a result would replace, and whether it may. Each check throws DataError.
class Replacement {
 public:
  /// `layers` are the names of the result's layers, without their prefix. The request must outlive this object.
  Replacement(Project project, const OutputRequest& request, std::vector<std::string> layers);

  /// Returns whether the file is a GeoPackage that holds only results which go, so that the new result is as if it had
  /// a file to itself.
  bool takes_all() const { return takes_all_; }

  const std::vector<Project::Layer>& replaced() const { return replaced_; }
  std::vector<std::string> replaced_names() const;

  /// Checks a project. No layer among `read` may be replaced, nor one that the user has added to. The request must also
  /// allow overwriting, or else allow updating and replace nothing.
  void check(const std::vector<std::string>& read) const;

  /// Checks that each layer of a project that would be replaced is an earlier result. `tables` is empty for a raster.
  void check_namesakes(std::span<const Table> tables) const;

  /// Checks a file that is replaced as a whole. If it is a workbook or has several layers, they must all be results.
  void check_nothing_else() const;

 private:
  bool is_written(const std::string& name) const;
  void refuse_additions(const Project::Layer& layer) const;

  Project project_;
  const OutputRequest& request_;
  std::vector<std::string> layers_;
  bool takes_all_;
  std::vector<Project::Layer> replaced_;
};

}  // namespace stipple
