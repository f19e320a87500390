#include "core/inference/verdict.h"

#include <array>
#include <set>

#include "core/inference/excess.h"

namespace stipple {

std::string_view name_of(Verdict verdict) {
  static constexpr std::array kNames{"random", "clustered", "regular"};
  return kNames[static_cast<std::size_t>(verdict)];
}

void Count::operator+=(const Count& other) {
  observed += other.observed;
  mean += other.mean;
  variance += other.variance;
  third += other.third;
}

double Count::score() const {
  if (!(variance > 0 && mean > 0)) return 0;
  // It is taken as a Poisson count in some unit. Above the mean that count has its skewness; below, its zero.
  const double unit = observed > mean ? std::max(third / variance, variance / mean) : variance / mean;
  const double expected = variance / square(unit);
  const double gap = (observed - mean) / unit;
  // A third of a step allows for the count being whole, which matters where few pairs are expected.
  const double step = std::min(1.0, variance / mean / unit) / 3;
  return standardised_excess(expected + std::copysign(std::max(0.0, std::abs(gap) - step), gap), expected);
}

std::vector<Departure> departures_of(const std::vector<Count>& counts, const std::vector<double>& ladder) {
  std::vector<Departure> departures;
  Count below;
  for (std::size_t k = 0; k < counts.size(); below = counts[k++]) {
    const auto [observed, mean, variance, third] = counts[k];
    // The ring shares some variation with the pairs below it, so the difference overstates its variance a little.
    const Count ring{observed - below.observed, mean - below.mean, variance - below.variance, third - below.third};
    departures.push_back({ladder[k], counts[k].score(), ring.score(), observed, mean});
  }
  return departures;
}

std::vector<Range> ranges_of(const std::vector<Departure>& ladder, const std::function<bool(double)>& counts) {
  constexpr double kShows = 2;
  constexpr double kStrongTail = 1.5;
  const auto range_of = [&](std::size_t first, std::size_t last) {
    const Departure below = first == 0 ? Departure{0} : ladder[first - 1];
    const Departure& top = ladder[last];
    return Range{{below.distance, top.distance},
                 std::max(0.0, top.observed - below.observed) / (top.expected - below.expected)};
  };
  const auto effect = [&](std::size_t ring) { return std::abs(range_of(ring, ring).ratio - 1); };

  std::vector<Range> ranges;
  std::set<double> signs;
  for (std::size_t begin = 0, end = 0; begin < ladder.size(); begin = end) {
    const double sign = std::copysign(1, ladder[begin].ring_z);
    std::vector<std::size_t> showing;
    double strongest = 0;
    bool departs = false;
    for (end = begin; end < ladder.size() && (end == begin || sign * ladder[end].ring_z >= 0); ++end) {
      departs = departs || (sign * ladder[end].z > 0 && counts(ladder[end].z));
      if (!(sign * ladder[end].ring_z > kShows)) continue;
      showing.push_back(end);
      strongest = std::max(strongest, effect(end) * (1 - kShows / std::abs(ladder[end].ring_z)));
    }
    if (!departs || showing.empty() || !signs.insert(sign).second) continue;

    // The shortest rings expect too few pairs to show anything by themselves.
    const std::size_t last = *std::find_if(showing.rbegin(), showing.rend(),
                                           [&](std::size_t ring) { return 5 * effect(ring) >= strongest; });
    ranges.push_back(range_of(begin == 0 ? 0 : showing[0], last));
    if (last < showing.back() && range_of(last + 1, showing.back()).ratio >= kStrongTail)
      ranges.push_back(range_of(last + 1, showing.back()));
  }
  return ranges;
}

Judgement judge(const std::vector<Departure>& ladder, double alpha) {
  // Neighbouring rungs share half their pairs, so in simulations they count as three quarters of a test each, or less.
  const double tests = std::max(1.0, 0.75 * static_cast<double>(ladder.size()));
  const auto bound = [&](double z) { return std::min(1.0, tests * std::erfc(std::abs(z) / std::numbers::sqrt2)); };
  Judgement judgement;
  for (const Departure& rung : ladder) {
    judgement.reach = std::fmax(judgement.reach, rung.distance);
    if (std::abs(rung.z) <= std::abs(judgement.z)) continue;
    judgement.distance = rung.distance;
    judgement.z = rung.z;
    judgement.p_value = bound(rung.z);
  }
  judgement.ranges = ranges_of(ladder, [&](double z) { return bound(z) <= alpha; });
  if (judgement.p_value <= alpha) judgement.verdict = verdict_of_sign(judgement.z);
  return judgement;
}

Judgement judge_both(const Judgement& scan, bool has_hotspots, const Judgement& pairs) {
  Judgement both = has_hotspots || pairs.verdict == Verdict::Random ? Judgement{Verdict::Clustered} : pairs;
  both.p_value = std::min(2 * std::min(scan.p_value, pairs.p_value), std::max(scan.p_value, pairs.p_value));
  both.testing = scan.testing;
  if (!scan.testing.rejects(both.p_value)) both.verdict = Verdict::Random;
  return both;
}

}  // namespace stipple
