#include "plugin/python/native/native.h"

namespace stipple::python {
namespace {

constexpr std::chrono::milliseconds kPause(50);

struct Runs {
  std::atomic<int> active = 0;
  std::atomic<std::thread::id> exiting_on;

  bool abandon(std::thread::id thread) const { return exiting_on != std::thread::id() && exiting_on != thread; }
};

Runs& runs() {
  static Runs all;
  return all;
}

}  // namespace

void stop_other_threads() {
  runs().exiting_on = std::this_thread::get_id();
  const py::gil_scoped_release released;
  // The child of a fork counts threads that it does not have.
  for (int pauses = 0; runs().active > 0 && pauses < 200; ++pauses) std::this_thread::sleep_for(kPause);
}

void Listener::show_progress(std::string_view stage, double fraction) {
  const std::lock_guard lock(mutex_);
  stage_ = {std::string(stage), fraction};
}

// Python handles signals on one thread only, and the caller's takes part in every loop.
bool Listener::interrupted() const {
  if (runs().abandon(caller_)) return true;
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
  std::exception_ptr failure;
  ++runs().active;
  {
    const py::gil_scoped_release released;
    try {
      if (!runs().abandon(caller_)) work();
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    if (runs().abandon(caller_)) {
      --runs().active;
      for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }
  --runs().active;
  if (raised_ || failure) std::rethrow_exception(raised_ ? raised_ : failure);
}

}  // namespace stipple::python
