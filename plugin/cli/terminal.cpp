#include "plugin/cli/terminal.h"

#include <cpl_json.h>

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

CPLJSONObject json_line(const char* type, std::string_view text) {
  CPLJSONObject line;
  line.Add("type", type);
  line.Add("text", std::string(text));
  return line;
}

void print(const CPLJSONObject& line) {
  std::fprintf(stderr, "%s\n", line.Format(CPLJSONObject::PrettyFormat::Plain).c_str());
}

}  // namespace

void Terminal::start(Style style) {
  style_ = style;
  lines_ = style.progress_lines || style.json;
  bar_ = !style.quiet && !lines_ && os::has_terminal();
  next_showing_ = std::chrono::steady_clock::now() + (lines_ ? 0ms : 300ms);
  os::catch_signals(note_signal);
}

void Terminal::list(const std::vector<Finding>& findings) const {
  for (const Finding& finding : style_.json && !style_.quiet ? findings : std::vector<Finding>()) {
    CPLJSONObject line = json_line("finding", finding.text);
    line.Add("kind", std::string(finding.kind_name()));
    for (const auto& [key, value] :
         {std::pair("r_from", finding.range.from), {"r_to", finding.range.to}, {"p_value", finding.p_value}}) {
      if (!std::isnan(value)) line.Add(key, value);
    }
    print(line);
  }
}

void Terminal::stop_at_once(bool on) { stops_at_once = on; }

int Terminal::signal_status() { return 128 + caught_signal; }
bool Terminal::interrupted() const { return caught_signal.load(std::memory_order_relaxed) != 0; }

void Terminal::fail(const char* message) noexcept {
  clear_bar();
  try {
    if (style_.json) return print(json_line("error", message));
  } catch (const std::exception&) {
    // Without the memory for JSON, the plain line will do.
  }
  std::fprintf(stderr, "error: %s\n", message);
}

void Terminal::say(Tone tone, const std::string& text) {
  if ((style_.quiet && tone != Tone::Warning) || (style_.json && tone == Tone::Summary)) return;
  const std::lock_guard lock(printing_);
  if (style_.json) return print(json_line(tone == Tone::Warning ? "warning" : "notice", text));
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
  if (style_.json) {
    CPLJSONObject line = json_line("progress", stage);
    line.Add("fraction", fraction);
    return print(line);
  }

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
