#include "core/inference/line/recording.h"

#include <numeric>

#include "core/estimators/kernel/weight_sums.h"
#include "geometry/base/primitives.h"

namespace stipple {
namespace {

/// More intervals than this are no table of counts.
constexpr double kMostIntervals = 1e7;

/// `below` is the share of a tick's step that lies below it: 0 where distances were cut down, 1/2 where they were
/// rounded. Null makes every tick stand for a whole step, as stations do.
Ticks ticks_on(const Stretch& stretch, const Ruler& ruler, double below) {
  const double slack = stretch.rounding + kMargin * ruler.step;
  const double first =
      ruler.origin + ruler.step * std::ceil((stretch.start - slack - ruler.origin) / ruler.step) - stretch.start;
  const double count = std::floor((stretch.length + slack - first) / ruler.step) + 1;
  Ticks ticks{stretch.length, static_cast<std::size_t>(std::max(0.0, count)), first, ruler.step};
  const auto share = [&](double at) {
    if (std::isnan(below)) return ruler.step;
    const double covered =
        std::min(stretch.length, at + (1 - below) * ruler.step) - std::max(0.0, at - below * ruler.step);
    return covered > slack ? covered : 0;
  };
  ticks.first_share = share(first);
  ticks.last_share = share(first + (count - 1) * ruler.step);
  return ticks;
}

/// The way of rounding that best explains how many rows lie on the first and the last tick of each stretch.
double likeliest_rounding(const Stretches& stretches, const Ruler& ruler, double rows_per_length) {
  const auto log_likelihood = [&](double below) {
    double total = 0;
    for (const Stretch& stretch : stretches) {
      const Ticks ticks = ticks_on(stretch, ruler, below);
      if (ticks.count == 0) continue;
      for (const std::size_t k : {std::size_t{0}, ticks.count - 1}) {
        const auto rows = std::upper_bound(stretch.x.begin(), stretch.x.end(), ticks.at(k) + ruler.step / 2) -
                          std::lower_bound(stretch.x.begin(), stretch.x.end(), ticks.at(k) - ruler.step / 2);
        const double mean = rows_per_length * stretch.exposure * ticks.share(k);
        total += (rows > 0 ? static_cast<double>(rows) * std::log(mean) : 0) - mean;
      }
    }
    return total;
  };
  // Rounding to the nearest is the custom, and gives way only to clear evidence.
  constexpr double kCustom = 0.25;
  double best = 0.5;
  double highest = log_likelihood(best) + kCustom;
  for (const double below : {0.0, 1.0, kNull}) {
    if (const double value = log_likelihood(below); value > highest) {
      best = below;
      highest = value;
    }
  }
  return best;
}

std::optional<Ruler> ruler_of(const Stretches& stretches) {
  if (stretches.size() == 1 && stretches[0].start == 0) return Ruler::of(stretches[0].x, stretches[0].rounding);
  std::vector<double> distances;
  for (const Stretch& stretch : stretches) {
    for (const double x : stretch.x) distances.push_back(stretch.start + x);
  }
  return Ruler::of(distances, stretches[0].rounding);
}

/// Pearson's statistic per interval.
double dispersion_of_values(const Stretches& stretches, const LineRecording& recording) {
  double total = 0;
  double intervals = 0;
  for (std::size_t s = 0; s < stretches.size(); ++s) {
    const std::vector<double> observed = weights_at(recording.ticks[s], stretches[s]);
    const Stretch expected = recording.expected_ticks(stretches[s], s);
    for (std::size_t k = 0; k < observed.size(); ++k) {
      if (!(expected.w[k] > 0)) continue;
      total += square(observed[k] - expected.w[k]) / expected.w[k];
      ++intervals;
    }
  }
  // Equal values leave only the rounding of sums, which must not be magnified into a finding.
  return std::max(total / (intervals - 1), kMargin * recording.weight / intervals);
}

/// Sets the order, and sums the exposure in it.
void put_in_order(std::span<const Stretch> stretches, LineRecording& recording) {
  // Stretches that tie in this order are alike to every null, so their own order does not matter.
  const auto key = [&](std::size_t s) {
    return std::tuple(stretches[s].length, stretches[s].exposure, recording.ticks[s].first, stretches[s].x.size());
  };
  recording.order.resize(stretches.size());
  std::iota(recording.order.begin(), recording.order.end(), 0);
  std::sort(recording.order.begin(), recording.order.end(),
            [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  for (const std::size_t s : recording.order)
    recording.exposure += stretches[s].exposure * recording.ticks[s].measure();
}

}  // namespace

double Ticks::measure() const {
  if (step == 0) return length;
  return count == 0 ? 0 : count == 1 ? first_share : first_share + last_share + static_cast<double>(count - 2) * step;
}

double Ticks::place(double distance) const {
  if (step == 0) return std::min(distance, length);
  const double k = std::floor((distance - first_share) / step) + 1;
  return at(std::min(count - 1, static_cast<std::size_t>(std::max(0.0, k))));
}

LineRecording LineRecording::of(const Stretches& stretches, std::optional<Intervals> stated) {
  LineRecording recording;
  WeightSums sums;
  double length = 0;
  double exposed = 0;
  bool weighted = false;
  for (const Stretch& stretch : stretches) {
    recording.events += stretch.x.size();
    sums += WeightSums(stretch.x.size(), stretch.w);
    length += stretch.length;
    exposed += stretch.exposure * stretch.length;
    weighted = weighted || !stretch.w.empty();
  }
  recording.weight = sums.total;
  recording.dispersion = sums.squares / sums.total;

  // Rows on a ruler were rounded to it, unless they are too many not to repeat. Then they are intervals if they have
  // weights, and otherwise just a regular pattern.
  const auto rows = static_cast<double>(recording.events);
  recording.ruler = ruler_of(stretches);
  if (recording.ruler) {
    const double ticks = length / recording.ruler->step + static_cast<double>(stretches.size());
    const bool laid_out = would_repeat(rows, ticks) && std::none_of(stretches.begin(), stretches.end(),
                                                                    [](const Stretch& s) { return s.repeats() > 0; });
    if (weighted && (stated || laid_out) && ticks < kMostIntervals) {
      recording.intervals = stated.value_or(has_whole_weights(stretches) ? Intervals::Counts : Intervals::Values);
    } else if (laid_out) {
      recording.ruler.reset();
    }
  }

  const double below = recording.ruler ? likeliest_rounding(stretches, *recording.ruler, rows / exposed) : 0;
  for (const Stretch& stretch : stretches)
    recording.ticks.push_back(recording.ruler ? ticks_on(stretch, *recording.ruler, below) : Ticks{stretch.length});

  put_in_order(stretches, recording);
  if (recording.intervals)
    recording.dispersion = recording.intervals == Intervals::Counts ? 1 : dispersion_of_values(stretches, recording);
  return recording;
}

LineRecording LineRecording::part(std::span<const Stretch> stretches, std::size_t first) const {
  LineRecording own{ruler, intervals, {ticks.data() + first, ticks.data() + first + stretches.size()}, {}};
  own.dispersion = dispersion;
  for (const Stretch& stretch : stretches) {
    own.events += stretch.x.size();
    own.weight += WeightSums(stretch.x.size(), stretch.w).total;
  }
  put_in_order(stretches, own);
  return own;
}

LineDomain LineRecording::domain(const Stretches& stretches, double margin) const {
  std::vector<LineDomain::Part> parts;
  for (const std::size_t s : order) parts.push_back({{0, ticks[s].measure()}, stretches[s].exposure});
  return LineDomain(std::move(parts), margin);
}

Stretch LineRecording::expected_ticks(const Stretch& stretch, std::size_t index) const {
  Stretch expected{stretch.length, {}, {}, stretch.rounding, 0, stretch.exposure};
  for (std::size_t k = 0; k < ticks[index].count; ++k) {
    expected.x.push_back(ticks[index].at(k));
    expected.w.push_back(intensity(stretch) * ticks[index].share(k));
  }
  return expected;
}

Stretches without_events(const Stretches& stretches) {
  Stretches empty;
  for (const Stretch& one : stretches) empty.push_back({one.length, {}, {}, one.rounding, one.start, one.exposure});
  return empty;
}

std::vector<double> weights_at(const Ticks& ticks, const Stretch& stretch) {
  std::vector<double> weights(ticks.count);
  for (std::size_t i = 0; i < stretch.x.size() && ticks.count > 0; ++i)
    weights[std::min(ticks.index_of(stretch.x[i]), ticks.count - 1)] += stretch.weight(i);
  return weights;
}

bool has_whole_weights(const Stretches& stretches) {
  return std::all_of(stretches.begin(), stretches.end(), [](const Stretch& stretch) {
    return std::all_of(stretch.w.begin(), stretch.w.end(), [](double w) { return w == std::floor(w); });
  });
}

}  // namespace stipple
