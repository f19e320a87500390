#include "geometry/base/monitor.h"

#include <algorithm>

#include "geometry/base/error.h"

namespace stipple {

void Monitor::check() const {
  if (interrupted()) throw Interrupted();
}

void Progress::advance(std::size_t amount) {
  constexpr std::size_t kTicks = 200;
  monitor_.check();
  const std::size_t before = done_.fetch_add(amount);
  // The first few steps are all shown, so that a long stage can be told early.
  if (total_ == 0 || (before >= 8 && before * kTicks / total_ == (before + amount) * kTicks / total_)) return;
  const std::lock_guard lock(showing_);
  monitor_.show_progress(stage_, std::min(1.0, static_cast<double>(done_) / static_cast<double>(total_)));
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : noun.ends_with("ch") ? "es" : "s");
}

}  // namespace stipple
