#pragma once

#include <string>
#include <vector>

namespace stipple {

/// What a run has read.
struct Inputs {
  std::vector<std::string> files;
  std::vector<std::string> layers{};      ///< Their names, in whichever file.
  std::vector<std::string> geometries{};  ///< The columns of shapes in those layers.
};

/// Marks a run on this thread, and collects the files that it and the runs nested in it read.
class InputLog {
 public:
  /// Of STIPPLE: strings among the inputs of a run.
  static constexpr int kDeepestNesting = 5;

  /// Throws DataError if runs are nested too deep, as when a VRT file names itself.
  InputLog();
  ~InputLog();
  InputLog(const InputLog&) = delete;
  InputLog& operator=(const InputLog&) = delete;

  /// Notes a file; for one inside an archive, the archive.
  static void note(const std::string& path);
  static void note_layer(const std::string& name, const std::vector<std::string>& geometries = {});
  const Inputs& inputs() const { return inputs_; }

 private:
  InputLog* outer_;
  int depth_;
  Inputs inputs_;
};

}  // namespace stipple
