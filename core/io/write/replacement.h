#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/io/write/output_request.h"

namespace stipple {

/// Decides which layers of an existing file a result would replace, and whether it may. Each check throws DataError.
class Replacement {
 public:
  /// `layers` are the names of the result's, without their prefix. The request must outlive it.
  Replacement(Project project, const OutputRequest& request, std::vector<std::string> layers);

  /// Whether the file holds only results that go, so that the new one is as if it had a file to itself.
  bool takes_all() const { return takes_all_; }
  const std::vector<Project::Layer>& replaced() const { return replaced_; }
  std::vector<std::string> replaced_names() const;

  /// In a project: no layer among `read` may go, and others only with the user's leave.
  void check(const std::vector<std::string>& read) const;
  /// In a project: a layer that has the name of one of the result's must be an earlier result. A raster has no tables.
  void check_namesakes(std::span<const Table> tables) const;
  /// In a file that is replaced as a whole, such as a workbook: all its layers must be results.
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
