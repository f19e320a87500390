#include "plugin/python/native/native.h"

namespace stipple::python {
namespace {

constexpr std::chrono::milliseconds kPause(50);

}  // namespace

void Listener::say(Tone tone, const std::string& text) {
  lines_.emplace_back(tone == Tone::Warning ? "warning" : tone == Tone::Notice ? "notice" : "summary", text);
}

void Listener::show_progress(std::string_view stage, double fraction) {
  const std::lock_guard lock(mutex_);
  stage_ = {std::string(stage), fraction};
}

// Python handles signals on one thread only, and the caller's takes part in every loop.
bool Listener::interrupted() const {
  if (stopped_ || std::this_thread::get_id() != caller_ || std::chrono::steady_clock::now() < next_look_)
    return stopped_;
  const auto [stage, fraction] = [&] {
    const std::lock_guard lock(mutex_);
    return stage_;
  }();
  const py::gil_scoped_acquire locked;
  try {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress_.is_none() && !stage.empty()) progress_(stage, fraction);
  } catch (const py::error_already_set&) {
    raised_ = std::current_exception();
    stopped_ = true;
  }
  next_look_ = std::chrono::steady_clock::now() + kPause;
  return stopped_;
}

void Listener::unlocked(const std::function<void()>& work) {
  caller_ = std::this_thread::get_id();
  next_look_ = std::chrono::steady_clock::now() + kPause;
  try {
    const py::gil_scoped_release released;
    work();
  } catch (const std::exception&) {
    if (!raised_) throw;
  }
  if (raised_) std::rethrow_exception(raised_);
}

}  // namespace stipple::python
