#pragma once

#include <deque>

#include "core/io/write/staged_file.h"
#include "plugin/job/job.h"

namespace stipple {

/// The figure and the report that a job asks for. They are written aside like any other output.
class SideFiles {
 public:
  /// Throws at once if a name or a place is wrong.
  explicit SideFiles(const Job& job);

  bool empty() const { return files_.empty(); }
  void check(const std::vector<std::string>& inputs) const;
  /// The result must have been made with its figure.
  void write(const Result& result);
  void commit(Monitor& monitor);

 private:
  struct File {
    File(std::string_view own_noun, const std::string& path, const Job& job,
         std::function<std::string(const Result&)> own_content);

    std::string noun;
    StagedFile staged;
    std::function<std::string(const Result&)> content;
  };

  std::deque<File> files_;
};

}  // namespace stipple
