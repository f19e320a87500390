#pragma once

#include <cpl_progress.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "geometry/base/monitor.h"

namespace stipple {

/// Brings a run's words and progress to GDAL. It must be made on the thread that runs the command, since only that one
/// calls the progress function, which may be Python's.
class CommandMonitor : public Monitor {
 public:
  CommandMonitor(GDALProgressFunc report, void* data, bool on_command_line)
      : report_(report), data_(data), on_command_line_(on_command_line) {}

  void say(Tone tone, const std::string& text) override;
  void show_progress(std::string_view stage, double fraction) override;
  bool interrupted() const override;

  /// The notices and the findings, a line each.
  const std::string& text() const { return text_; }
  /// Gives a program the warnings, which wait until now because a run diverts GDAL's error channel while it reads.
  void finish(bool succeeded);

 private:
  void report_now_and_then() const;

  GDALProgressFunc report_;
  void* data_;
  bool on_command_line_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::string text_;
  std::vector<std::string> warnings_;

  mutable std::mutex progress_;  ///< Guards the next three.
  std::string stage_;
  double stage_start_ = 0;
  double done_ = 0;
  mutable std::chrono::steady_clock::time_point next_report_{};
  mutable std::atomic<bool> cancelled_ = false;
};

}  // namespace stipple
