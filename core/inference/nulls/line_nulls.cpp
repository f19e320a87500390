#include "core/inference/nulls/line_nulls.h"

#include "core/estimators/kernel/weight_sums.h"

namespace stipple {
namespace {

Null<Stretches> scattered_rows(const Stretches& stretches, const LineRecording& recording) {
  std::vector<double> weights;
  for (const Stretch& stretch : stretches) weights.insert(weights.end(), stretch.w.begin(), stretch.w.end());
  return {"random events", [recording, empty = without_events(stretches), domain = recording.domain(stretches),
                            dealt = shuffled(std::move(weights))](Random& random, Monitor& monitor) {
            Stretches out = empty;
            domain.scatter_in_order(recording.events, random, [&](Position position) {
              out[recording.order[position.part]].x.push_back(recording.recorded(position).at.x);
            });
            const std::vector<double> all = dealt.draw(random, monitor);
            const double* next = all.data();
            for (std::size_t part = 0; !all.empty() && part < out.size(); ++part) {
              Stretch& stretch = out[recording.order[part]];
              stretch.w.assign(next, next + stretch.x.size());
              next += stretch.x.size();
            }
            return out;
          }};
}

Null<Stretches> scattered_counts(const Stretches& expected, const LineRecording& recording) {
  std::vector<double> shares;
  for (const std::size_t s : recording.order) shares.insert(shares.end(), expected[s].w.begin(), expected[s].w.end());
  return {"random events", [expected, recording, shares](Random& random, Monitor&) {
            const std::vector<double> counts = random.multinomial(recording.weight, shares);
            Stretches out = expected;
            std::size_t next = 0;
            for (const std::size_t s : recording.order) {
              for (double& weight : out[s].w) weight = counts[next++];
            }
            return out;
          }};
}

Null<Stretches> shuffled_intervals(const Stretches& stretches, const Stretches& expected,
                                   const LineRecording& recording) {
  std::vector<double> ratios;
  for (std::size_t s = 0; s < stretches.size(); ++s) {
    const std::vector<double> observed = weights_at(recording.ticks[s], stretches[s]);
    for (std::size_t k = 0; k < observed.size(); ++k) {
      if (expected[s].w[k] > 0) ratios.push_back(observed[k] / expected[s].w[k]);
    }
  }
  return {"the same values in random order",
          [expected, order = recording.order, dealt = shuffled(std::move(ratios))](Random& random, Monitor& monitor) {
            const std::vector<double> all = dealt.draw(random, monitor);
            Stretches out = expected;
            std::size_t next = 0;
            for (const std::size_t s : order) {
              for (double& weight : out[s].w) weight = weight > 0 ? weight * all[next++] : 0;
            }
            return out;
          }};
}

Null<Stretches> scattered_as_recorded(const Stretches& stretches, const LineRecording& recording) {
  if (!recording.intervals) return scattered_rows(stretches, recording);
  Stretches expected;
  for (std::size_t s = 0; s < stretches.size(); ++s) expected.push_back(recording.expected_ticks(stretches[s], s));
  return recording.intervals == Intervals::Counts ? scattered_counts(expected, recording)
                                                  : shuffled_intervals(stretches, expected, recording);
}

/// A fitted power of the exposure depends on this sum alone.
double log_exposure(const Stretches& stretches) {
  double total = 0;
  for (const Stretch& one : stretches) total += WeightSums(one.x.size(), one.w).total * std::log(one.exposure);
  return total;
}

}  // namespace

Null<Stretches> scattered_events(const Stretches& stretches, const LineRecording& recording) {
  return matched(scattered_as_recorded(stretches, recording), recording.fits_power ? log_exposure(stretches) : kNull,
                 log_exposure);
}

Null<Stretches> events_within_stretches(const Stretches& stretches, const LineRecording& recording) {
  std::vector<std::size_t> counts;
  for (const Stretch& stretch : stretches) counts.push_back(stretch.x.size());
  return {"random events", [recording, counts, empty = without_events(stretches)](Random& random, Monitor&) {
            Stretches out;
            for (const std::size_t s : recording.order) {
              if (counts[s] == 0) continue;
              out.emplace_back(empty[s]).x = random.sorted_uniforms(counts[s], recording.ticks[s].measure());
              for (double& distance : out.back().x) distance = recording.ticks[s].place(distance);
            }
            return out;
          }};
}

}  // namespace stipple
