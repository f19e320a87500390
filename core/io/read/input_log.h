#pragma once

#include <string>
#include <vector>

namespace stipple {

/// What a run has read.
struct Inputs {
  std::vector<std::string> files;
  std::vector<std::string> layers{};      ///< These are the names of the layers, in whichever file.
  std::vector<std::string> geometries{};  ///< These are the names of the columns of shapes in those layers.
};

/// While it lives, this marks a run on this thread, and collects what that run and the runs nested in it read. Logs
/// must be destroyed in the reverse of the order in which they were made.
class InputLog {
 public:
  /// STIPPLE: strings may be nested this deep among the inputs of a run.
  static constexpr int kDeepestNesting = 5;

  /// Throws DataError if runs are nested too deep, as when a VRT file names itself.
  InputLog();
  ~InputLog();
  InputLog(const InputLog&) = delete;
  InputLog& operator=(const InputLog&) = delete;

  /// Adds a file to every log on this thread. For a file inside an archive, it adds the archive.
  static void note(const std::string& path);

  static void note_layer(const std::string& name, const std::vector<std::string>& geometries = {});
  const Inputs& inputs() const { return inputs_; }

 private:
  InputLog* outer_;
  int depth_;
  Inputs inputs_;
};

}  // namespace stipple
