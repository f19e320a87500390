#pragma once

#include <optional>
#include <string>

namespace stipple {

/// Tells from the first seconds of a stage whether the run will take over a minute. Times are in seconds from its
/// start.
class Forecast {
 public:
  /// Says whether so much more time makes a long run, and is still worth telling.
  static bool is_long(double now, double left) { return now + left > 60 && left > 20; }

  /// Takes each report of progress. Returns the time that is left of the stage, if that makes a long run.
  std::optional<double> update(std::string_view stage, double fraction, double now) {
    constexpr double kWatched = 2;
    if (stage != stage_ || fraction < last_) {
      stage_ = stage;
      began_ = now;
      first_ = fraction;
    }
    last_ = fraction;
    if (now - began_ < kWatched || !(fraction > first_)) return std::nullopt;
    const double left = (now - began_) * (1 - fraction) / (fraction - first_);
    return is_long(now, left) ? std::optional(left) : std::nullopt;
  }

 private:
  std::string stage_;
  double began_ = 0;
  double first_ = 0;
  double last_ = 0;
};

}  // namespace stipple
