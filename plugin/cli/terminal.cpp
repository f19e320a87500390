#include "plugin/cli/terminal.h"

#include <cstdio>

#include "core/io/system.h"

namespace stipple {
namespace {

using namespace std::chrono_literals;

std::atomic<int> caught_signal = 0;

std::atomic<bool> stops_at_once = false;

extern "C" void note_signal(int number) {
  caught_signal = number;
  if (!stops_at_once) return;
  constexpr std::string_view kText = "\r\x1b[Kerror: interrupted; nothing was written\n";
  os::exit_saying(kText.substr(os::has_terminal() ? 0 : kText.find("error")), 128 + number);
}

}  // namespace

void Terminal::start(bool quiet, bool progress_lines) {
  quiet_ = quiet;
  lines_ = progress_lines;
  bar_ = !quiet && !progress_lines && os::has_terminal();
  next_showing_ = std::chrono::steady_clock::now() + (lines_ ? 0ms : 300ms);
  os::catch_signals(note_signal);
}

void Terminal::stop_at_once(bool on) { stops_at_once = on; }

int Terminal::signal_status() { return 128 + caught_signal; }
bool Terminal::interrupted() const { return caught_signal.load(std::memory_order_relaxed) != 0; }

void Terminal::fail(const char* message) noexcept {
  clear_bar();
  std::fprintf(stderr, "error: %s\n", message);
}

void Terminal::say(Tone tone, const std::string& text) {
  if (quiet_ && tone != Tone::Warning) return;
  const std::lock_guard lock(printing_);
  clear_bar();
  std::fprintf(stderr, "%s%s\n",
               tone == Tone::Warning  ? "warning: "
               : tone == Tone::Notice ? "notice: "
                                      : "",
               text.c_str());
}

void Terminal::show_progress(std::string_view stage, double fraction) {
  if (!bar_ && !lines_) return;
  const std::lock_guard lock(printing_);
  const auto now = std::chrono::steady_clock::now();
  if (fraction >= 1) clear_bar();
  if (now < next_showing_ || (bar_ && fraction >= 1)) return;
  next_showing_ = now + 100ms;
  constexpr std::size_t kWidth = 30;
  const std::string filled(static_cast<std::size_t>(fraction * kWidth), '#');
  const std::string text = lines_ ? fmt::format("progress: {:.0f}% {}\n", 100 * fraction, stage)
                                  : fmt::format("\r\x1b[K[{:<{}}] {:3.0f}% {}", filled, kWidth, 100 * fraction, stage);
  std::fputs(text.c_str(), stderr);
  bar_showing_ = bar_;
}

void Terminal::clear_bar() noexcept {
  if (bar_showing_) std::fputs("\r\x1b[K", stderr);
  bar_showing_ = false;
}

}  // namespace stipple
