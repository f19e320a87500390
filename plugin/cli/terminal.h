#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include "geometry/base/monitor.h"

namespace stipple {

/// Words and progress on standard error, and interruption by signal.
class Terminal : public Monitor {
 public:
  Terminal() = default;
  ~Terminal() override { clear_bar(); }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  /// From here on a first signal asks the run to stop and a second one kills it. When `quiet`, only warnings and errors
  /// are shown. A terminal gets a progress bar; with `progress_lines`, whatever reads standard error gets lines.
  void start(bool quiet, bool progress_lines);
  /// While this is on, a signal ends the process without waiting for the run to notice.
  static void stop_at_once(bool on);
  void fail(const char* message) noexcept;
  /// The exit status for the signal that was caught.
  static int signal_status();

  void say(Tone tone, const std::string& text) override;
  void show_progress(std::string_view stage, double fraction) override;
  bool interrupted() const override;

 private:
  void clear_bar() noexcept;

  bool quiet_ = false;
  bool bar_ = false;
  bool lines_ = false;
  bool bar_showing_ = false;
  std::chrono::steady_clock::time_point next_showing_;
  std::mutex printing_;
};

}  // namespace stipple
