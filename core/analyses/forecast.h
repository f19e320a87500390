#pragma once

#include <optional>
#include <string>

namespace stipple {

/// Tells from the first seconds of a stage whether it will take over a minute. It tells that once in a run.
class Forecast {
 public:
  /// Takes each report of progress with its time in seconds. Returns the seconds that are left, if it is time to tell.
  std::optional<double> update(std::string_view stage, double fraction, double now) {
    constexpr double kLong = 60;
    constexpr double kWatched = 2;
    if (stage != stage_ || fraction < last_) {
      stage_ = stage;
      began_ = now;
      first_ = fraction;
    }
    last_ = fraction;
    if (has_told_ || now - began_ < kWatched || !(fraction > first_)) return std::nullopt;
    const double left = (now - began_) * (1 - fraction) / (fraction - first_);
    has_told_ = left > kLong;
    return has_told_ ? std::optional(left) : std::nullopt;
  }

 private:
  std::string stage_;
  double began_ = 0;
  double first_ = 0;
  double last_ = 0;
  bool has_told_ = false;
};

}  // namespace stipple
