#pragma once

#include <fmt/format.h>

#include <atomic>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>

namespace stipple {

/// A summary line is a finding in words. A notice says what was assumed or repaired, and a warning what was dropped or
/// puts the result in doubt.
enum class Tone { Summary, Notice, Warning };

/// Where a run sends its words and progress. This base class discards them.
class Monitor {
 public:
  virtual ~Monitor() = default;

  /// This is called on the thread that started the run.
  virtual void say(Tone /*tone*/, const std::string& /*text*/) {}
  /// This is called on any thread, by one at a time.
  virtual void show_progress(std::string_view /*stage*/, double /*fraction*/) {}
  /// This is called on many threads at once.
  virtual bool interrupted() const { return false; }

  template <class... Args>
  void notice(fmt::format_string<Args...> text, Args&&... args) {
    say(Tone::Notice, fmt::format(text, std::forward<Args>(args)...));
  }
  template <class... Args>
  void warning(fmt::format_string<Args...> text, Args&&... args) {
    say(Tone::Warning, fmt::format(text, std::forward<Args>(args)...));
  }

  /// Throws Interrupted if the user asked to stop.
  void check() const;
};

/// A monitor for work that is nested in other work. It is silent, but is interrupted along with its parent.
class Muted : public Monitor {
 public:
  explicit Muted(const Monitor* parent) : parent_(parent) {}
  bool interrupted() const override { return parent_->interrupted(); }

 private:
  const Monitor* parent_;
};

/// One stage of work, counted from any number of threads.
class Progress {
 public:
  Progress(Monitor& monitor, std::string_view stage, std::size_t total)
      : monitor_(monitor), stage_(stage), total_(total) {}

  /// Throws Interrupted if the user asked to stop.
  void advance(std::size_t amount = 1);

 private:
  Monitor& monitor_;
  std::string_view stage_;
  std::size_t total_;
  std::atomic<std::size_t> done_{0};
  std::mutex showing_;
};

/// Returns a phrase such as "1 point" or "2 points".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace stipple
