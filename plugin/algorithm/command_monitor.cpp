#include "plugin/algorithm/command_monitor.h"

#include <cpl_error.h>

namespace stipple {

void CommandMonitor::say(Tone tone, const std::string& text) {
  if (tone != Tone::Warning) {
    text_ += (tone == Tone::Notice ? "notice: " : "") + text + "\n";
  } else if (on_command_line_) {
    CPLDefaultErrorHandler(CE_Warning, CPLE_AppDefined, text.c_str());
  } else {
    warnings_.push_back(text);
  }
}

void CommandMonitor::show_progress(std::string_view stage, double fraction) {
  {
    // GDAL wants one bar that only rises, but how many stages will come is not known. So each fills half of the rest.
    const std::lock_guard lock(progress_);
    if (stage != stage_) stage_start_ = done_;
    stage_ = stage;
    done_ = std::max(done_, stage_start_ + (1 - stage_start_) * std::min(fraction, 1.0) / 2);
  }
  report_now_and_then();
}

bool CommandMonitor::interrupted() const {
  report_now_and_then();
  return cancelled_;
}

void CommandMonitor::report_now_and_then() const {
  using namespace std::chrono;
  if (report_ == nullptr || std::this_thread::get_id() != caller_ || cancelled_ || steady_clock::now() < next_report_)
    return;
  next_report_ = steady_clock::now() + 20ms;
  std::unique_lock lock(progress_);
  const std::string stage = stage_;
  const double done = done_;
  lock.unlock();
  cancelled_ = report_(done, stage.c_str(), data_) == FALSE;
}

void CommandMonitor::finish(bool succeeded) {
  if (succeeded && report_ != nullptr) report_(1, "", data_);
  for (const std::string& warning : warnings_) CPLError(CE_Warning, CPLE_AppDefined, "%s", warning.c_str());
}

}  // namespace stipple
