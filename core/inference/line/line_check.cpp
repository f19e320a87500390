#include "core/inference/line/line_check.h"

#include <numeric>

namespace stipple {
namespace {

/// Pearson's statistic of how a total is shared among cells.
class Unevenness {
 public:
  void add(double observed, double expected) {
    if (!(expected > 0)) return;
    statistic_ += square(observed - expected) / expected;
    total_ += expected;
    ++cells_;
    inverses_ += 1 / expected;
    squared_inverses_ += 1 / square(expected);
  }

  /// For events that fall one by one, with Haldane's moments, which allow for cells that expect few.
  Count of_counts() const {
    const double variance = 2 * (cells_ - 1) + inverses_ - (square(cells_) + 2 * cells_ - 2) / total_;
    const double spread = inverses_ - square(cells_) / total_;
    const double third = 8 * (cells_ - 1) + 22 * spread + squared_inverses_ - cells_ * square(cells_ / total_) +
                         4 * square(cells_) / total_;
    return {statistic_, cells_ - 1, variance, third};
  }
  /// For blocks of shuffled values, whose own statistic is `dispersion` per interval.
  Count of_values(double dispersion) const {
    return {statistic_ / dispersion, cells_ - 1, 2 * (cells_ - 1), 8 * (cells_ - 1)};
  }
  double cells() const { return cells_; }

 private:
  double statistic_ = 0, total_ = 0, cells_ = 0, inverses_ = 0, squared_inverses_ = 0;
};

std::vector<Departure> among_blocks(const Stretches& stretches, const LineRecording& recording) {
  const bool counts = recording.intervals == Intervals::Counts;
  std::vector<Unevenness> blocks;
  std::size_t most = 1;
  for (const Ticks& ticks : recording.ticks) most = std::max(most, ticks.count);
  while (std::size_t{1} << blocks.size() < 2 * most) blocks.emplace_back();
  for (std::size_t s = 0; s < stretches.size(); ++s) {
    const std::vector<double> observed = weights_at(recording.ticks[s], stretches[s]);
    const std::vector<double> expected = recording.expected_ticks(stretches[s], s).w;
    for (std::size_t rung = 0; rung < blocks.size(); ++rung) {
      const std::size_t size = std::size_t{1} << rung;
      for (std::size_t begin = 0; begin < observed.size(); begin += size) {
        const auto sum = [&](const std::vector<double>& values) {
          return std::reduce(values.data() + begin, values.data() + std::min(begin + size, values.size()));
        };
        blocks[rung].add(sum(observed), sum(expected));
      }
    }
  }
  std::vector<Departure> departures;
  // Single values set the scale, and so say nothing themselves.
  for (std::size_t rung = counts ? 0 : 1; rung < blocks.size() && blocks[rung].cells() > 1; ++rung) {
    const Count count = counts ? blocks[rung].of_counts() : blocks[rung].of_values(recording.dispersion);
    departures.push_back({recording.ruler->step * std::exp2(rung), count.score()});
  }
  return departures;
}

/// The events with their rounding undone, each moved at random within the share that its tick stands for.
Stretches unrounded(const Stretches& stretches, const LineRecording& recording) {
  Stretches out;
  for (const std::size_t s : recording.order) {
    const Ticks& ticks = recording.ticks[s];
    // A stream that follows from the stretch's own events gives the same result in any order of the stretches.
    const double key = std::reduce(stretches[s].x.begin(), stretches[s].x.end()) / ticks.step;
    Random random(std::llround(key), Random::Use::Thinning, stretches[s].x.size());
    Stretch& moved = out.emplace_back(Stretch{ticks.length, {}, {}, stretches[s].rounding});
    for (const double x : stretches[s].x) {
      const Interval cell = ticks.cell(ticks.index_of(x));
      moved.x.push_back(std::lerp(cell.from, cell.to, random.uniform()));
    }
    std::sort(moved.x.begin(), moved.x.end());
  }
  return out;
}

/// Roughly, the third cumulant of the pooled K at t: that of single pairs, and that of triples, which close three times
/// in four.
double third_cumulant(const Stretches& stretches, double t) {
  double third = 0;
  double events = 0;
  for (const Stretch& stretch : stretches) {
    if (stretch.x.empty() || exceeds(2 * t, stretch.length)) continue;
    const auto n = static_cast<double>(stretch.x.size());
    const double chance = 2 * t / stretch.length;
    events += n;
    third += std::pow(2 * stretch.length / n, 3) * n * (n - 1) * chance * (0.5 + 0.75 * (n - 2) * chance);
  }
  return third / std::pow(events, 3);
}

}  // namespace

std::vector<Departure> line_departures(const Stretches& stretches, const LineRecording& recording, const LineK& k,
                                       Monitor& monitor) {
  if (recording.intervals) return among_blocks(stretches, recording);

  const std::vector<std::size_t> rungs = k.ladder();
  std::vector<double> distances;
  std::vector<double> values;
  for (const std::size_t i : rungs) {
    distances.push_back(k.t[i]);
    values.push_back(k.k[i]);
  }
  Muted quiet(&monitor);
  if (recording.ruler && !rungs.empty()) values = line_k(unrounded(stretches, recording), distances, quiet).k;
  std::vector<Count> counts;
  for (std::size_t j = 0; j < rungs.size(); ++j)
    counts.push_back(
        {values[j], k.expected[rungs[j]], square(k.sd[rungs[j]]), third_cumulant(stretches, distances[j])});
  std::vector<Departure> departures = departures_of(counts, distances);

  // K takes the number of events on each stretch as given. Like numbers may be planned, so only unlike ones count.
  if (stretches.size() > 1) {
    Unevenness shares;
    const double per_exposure = static_cast<double>(recording.events) / recording.exposure;
    for (std::size_t s = 0; s < stretches.size(); ++s)
      shares.add(static_cast<double>(stretches[s].x.size()),
                 per_exposure * stretches[s].exposure * recording.ticks[s].measure());
    departures.push_back({kNull, std::max(0.0, shares.of_counts().score())});
  }
  return departures;
}

CountPeak scan_counts(const Stretches& stretches, const LineRecording& recording) {
  assert(!recording.intervals);
  const Stretches moved = recording.ruler ? unrounded(stretches, recording) : Stretches{};
  CountScan scan;
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    const std::size_t s = recording.order[k];
    const Stretch& stretch = recording.ruler ? moved[k] : stretches[s];
    const double expected = static_cast<double>(recording.events) * stretches[s].exposure *
                            recording.ticks[s].measure() / recording.exposure;
    const double pieces = std::exp2(std::clamp(std::floor(std::log2(expected) + kMargin), 0.0, 18.0));
    const Grid grid{{}, (stretch.length / pieces) * Vec2{1, 1}, static_cast<std::size_t>(pieces), 1};
    std::vector<CountScan::Cell> cells(grid.size(), {0, expected / pieces});
    for (const double x : stretch.x) ++cells[grid.cell_of({x, 0})].count;
    scan.add(grid, std::move(cells), s);
  }
  return scan.peak();
}

}  // namespace stipple
