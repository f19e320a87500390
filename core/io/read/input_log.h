#pragma once

#include <string>
#include <vector>

namespace stipple {

/// Marks a run on this thread, and collects the files that it and the runs nested in it read.
class InputLog {
 public:
  static constexpr int kDeepestNesting = 5;

  /// Throws DataError if runs are nested too deep, as when a VRT file names itself.
  InputLog();
  ~InputLog();
  InputLog(const InputLog&) = delete;
  InputLog& operator=(const InputLog&) = delete;

  /// Notes a file; for one inside an archive, the archive.
  static void note(const std::string& path);
  const std::vector<std::string>& files() const { return files_; }

 private:
  InputLog* outer_;
  int depth_;
  std::vector<std::string> files_;
};

}  // namespace stipple
