#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/estimators/line/line_pairs.h"
#include "core/inference/ruler.h"

namespace stipple {

/// Where events can be recorded on one stretch: anywhere, or on evenly spaced ticks that each stand for a share of it.
struct Ticks {
  double length = 0;
  std::size_t count = 0;
  double first = 0;
  double step = 0;  ///< It is 0 if events can lie anywhere, and there are no ticks then.
  double first_share = 0;
  double last_share = 0;

  double at(std::size_t k) const { return std::clamp(first + static_cast<double>(k) * step, 0.0, length); }
  std::size_t index_of(double x) const {
    return static_cast<std::size_t>(std::max(0.0, std::round((x - first) / step)));
  }
  double share(std::size_t k) const { return k == 0 ? first_share : k + 1 == count ? last_share : step; }
  /// Returns the part of the stretch that a tick stands for.
  Interval cell(std::size_t k) const {
    const double from = k == 0 ? 0 : first_share + static_cast<double>(k - 1) * step;
    return {from * length / measure(), std::min(1.0, (from + share(k)) / measure()) * length};
  }
  /// Returns the length that all the places stand for.
  double measure() const;
  /// Returns the place that stands for a distance between 0 and measure().
  double place(double distance) const;
};

/// What a weighted row at a regular interval is.
enum class Intervals {
  Counts,  ///< It counts events that fell there one by one.
  Values,  ///< It is one observation, such as a density or a flock seen from a station.
};

/// How events on transects were recorded, which must be the same in the patterns that they are tested against. That is
/// the exposure, the rounding of distances, and whether the rows are intervals.
struct LineRecording {
  std::optional<Ruler> ruler;
  std::optional<Intervals> intervals;
  std::vector<Ticks> ticks;  ///< Each stretch has its own.
  /// This lists the stretches in an order that does not depend on that of the input.
  std::vector<std::size_t> order;
  std::size_t events = 0;
  double weight = 0;
  double exposure = 0;      ///< It is summed over the measure of all stretches.
  double dispersion = 1;    ///< This is the variance of the weight in some place under the null, over its mean.
  bool fits_power = false;  ///< If so, the power of the exposure was fitted to these events.

  /// Weighted rows are taken as intervals if they are on a ruler and too many not to repeat, or if `stated` says so.
  /// If that cannot be, `intervals` is left empty.
  static LineRecording of(const Stretches& stretches, std::optional<Intervals> stated = std::nullopt);

  /// Returns the recording of some stretches by themselves, of which the first has the index `first`.
  LineRecording part(std::span<const Stretch> stretches, std::size_t first) const;

  /// Returns the lengths that the ticks stand for, as a domain whose part k is the stretch order[k].
  LineDomain domain(const Stretches& stretches, double margin = 0) const;
  /// Moves a position in that domain to where it would be recorded on its stretch.
  Position recorded(Position drawn) const { return {{ticks[order[drawn.part]].place(drawn.at.x), 0}, drawn.part}; }

  /// Returns the weight that is expected per unit of length on a stretch.
  double intensity(const Stretch& stretch) const { return weight * stretch.exposure / exposure; }
  /// Returns a stretch's ticks as events, each with the weight that is expected there.
  Stretch expected_ticks(const Stretch& stretch, std::size_t index) const;
};

/// Returns the same stretches, to be filled with simulated events.
Stretches without_events(const Stretches& stretches);

/// Returns the weight at each of the ticks.
std::vector<double> weights_at(const Ticks& ticks, const Stretch& stretch);

bool has_whole_weights(const Stretches& stretches);

}  // namespace stipple
