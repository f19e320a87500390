#include "core/io/write/patience.h"

#include <cpl_conv.h>

#include <thread>

#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

using namespace std::chrono_literals;

constexpr const char* kLimitSetting = "SQLITE_BUSY_TIMEOUT";

}  // namespace

Patience::Patience(std::string name, Monitor& monitor)
    : name_(std::move(name)),
      monitor_(monitor),
      limit_(plain_number(CPLGetConfigOption(kLimitSetting, "")).value_or(60'000) / 1000) {}

bool Patience::waits() {
  const auto waited = std::chrono::steady_clock::now() - start_;
  if (waited >= limit_ || monitor_.interrupted()) return false;
  if (waited >= 1s && !std::exchange(has_told_, true))
    monitor_.warning("another program is using {}; waiting for it for up to {:g} s", name_, limit_.count());
  std::this_thread::sleep_for(10ms);
  return true;
}

void Patience::give_up() const {
  monitor_.check();
  throw DataError(
      "another program was still using {} after {:g} s, so nothing was written; save and close it there, or allow more "
      "milliseconds in the variable {}",
      name_, limit_.count(), kLimitSetting);
}

}  // namespace stipple
