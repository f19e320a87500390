#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include "core/analyses/report.h"

namespace stipple {

/// Words and progress on standard error, and interruption by signal.
class Terminal : public Monitor {
 public:
  struct Style {
    bool quiet = false;           ///< If so, only warnings and errors are shown.
    bool progress_lines = false;  ///< If so, progress comes as lines, and otherwise as a bar on a terminal.
    bool json = false;            ///< If so, everything comes as lines of JSON, each with its "type".
  };

  Terminal() = default;
  ~Terminal() override { clear_bar(); }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  /// From here on a first signal asks the run to stop, and a second one kills it.
  void start(Style style);
  /// Writes the findings as JSON, if that is the style. Otherwise their text has already been said.
  void list(const std::vector<Finding>& findings) const;
  /// While this is on, a signal ends the process without waiting for the run to notice.
  static void stop_at_once(bool on);
  void fail(const char* message) noexcept;
  /// Returns the exit status for the signal that was caught.
  static int signal_status();

  void say(Tone tone, const std::string& text) override;
  void show_progress(std::string_view stage, double fraction) override;
  bool interrupted() const override;

 private:
  void clear_bar() noexcept;

  Style style_;
  bool bar_ = false;
  bool lines_ = false;
  bool bar_showing_ = false;
  std::chrono::steady_clock::time_point next_showing_;
  std::mutex printing_;
};

}  // namespace stipple
