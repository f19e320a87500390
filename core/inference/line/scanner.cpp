#include "core/inference/line/scanner.h"

namespace stipple {
namespace {

class LineScanner : public Scanner {
 public:
  LineScanner(const Stretches& stretches, const LineRecording& recording, Null<Stretches> null,
              std::vector<LineRung> ladder, const Monitor& monitor)
      : stretches_(stretches),
        recording_(recording),
        null_(std::move(null)),
        ladder_(std::move(ladder)),
        scans_(ladder_.size()) {
    const double shown = ladder_[0].smoother.bandwidth;
    for (const LineRung& rung : ladder_)
      rungs_.push_back(
          {rung.smoother.bandwidth, rung.smoother.bandwidth == shown || 2 * rung.smoother.bandwidth <= shown});
    parallel_for(scans_.size(), [&](std::size_t i) {
      for (std::size_t s = 0; s < stretches.size(); ++s) {
        monitor.check();
        scans_[i].profiles.emplace_back(stretches[s], s, recording, ladder_[i].pieces[s], ladder_[i].smoother);
        scans_[i].starts.push_back(scans_[i].starts.back() + ladder_[i].pieces[s].size());
      }
    });
  }

  double greatest_by_chance(Random& random, Monitor& monitor) const override {
    const Stretches pattern = null_.draw(random, monitor);
    double greatest = 0;
    std::vector<double> sums;
    for (const Scan& scan : scans_) {
      monitor.check();
      for (std::size_t s = 0; s < pattern.size(); ++s) greatest = scan.profiles[s].greatest(pattern[s], greatest, sums);
    }
    return greatest;
  }

  std::vector<double> excess(std::size_t rung, Monitor& monitor) override {
    Scan& scan = scans_[rung];
    std::vector<double> z;
    for (std::size_t s = 0; s < stretches_.size(); ++s) {
      for (const double value : scan.profiles[s].profiler().intensity(stretches_[s], monitor)) {
        z.push_back(scan.profiles[s].z(z.size() - scan.starts[s], value));
        scan.intensity.push_back(value);
      }
    }
    return z;
  }

  Position position_of(std::size_t rung, std::size_t cell) const override {
    const auto [s, piece] = piece_of(rung, cell);
    return {{(piece.from + piece.to) / 2, 0}, s};
  }

  std::vector<std::vector<std::size_t>> patches(std::size_t rung, const std::vector<double>& z,
                                                double critical) const override {
    std::vector<std::vector<std::size_t>> runs;
    for (std::size_t cell = 0; cell < z.size(); ++cell) {
      if (!exceeds(z[cell], critical)) continue;
      if (runs.empty() || runs.back().back() + 1 != cell || piece_of(rung, cell).second.from == 0) runs.emplace_back();
      runs.back().push_back(cell);
    }
    return runs;
  }

  Ground ground_of(const Patch& patch, const std::vector<double>& /*z*/, double /*critical*/) const override {
    const auto [s, first] = piece_of(patch.rung, patch.cells.front());
    return {.spans = {{s, {first.from, piece_of(patch.rung, patch.cells.back()).second.to}}}};
  }

  void measure(const Patch& patch, Hotspot& hotspot, Monitor& /*monitor*/) override {
    const auto [s, span] = hotspot.ground.spans[0];
    const Stretch& stretch = stretches_[s];
    auto i =
        static_cast<std::size_t>(std::lower_bound(stretch.x.begin(), stretch.x.end(), span.from) - stretch.x.begin());
    for (; i < stretch.x.size() && stretch.x[i] <= span.to; ++i, ++hotspot.events) hotspot.weight += stretch.weight(i);
    hotspot.expected = recording_.intensity(stretch) * span.length();
    for (const std::size_t cell : patch.cells)
      hotspot.peak = std::max(hotspot.peak, scans_[patch.rung].intensity[cell]);
  }

 private:
  struct Scan {
    std::vector<ExcessProfile> profiles;  ///< Each stretch has one.
    std::vector<std::size_t> starts{0};   ///< The cells of each stretch begin here.
    std::vector<double> intensity;        ///< This is the events' own, in each cell.
  };

  /// Returns the stretch of a cell, and its span there.
  std::pair<std::size_t, Interval> piece_of(std::size_t rung, std::size_t cell) const {
    const std::vector<std::size_t>& starts = scans_[rung].starts;
    const auto s = static_cast<std::size_t>(std::upper_bound(starts.begin(), starts.end(), cell) - starts.begin()) - 1;
    return {s, ladder_[rung].pieces[s][cell - starts[s]]};
  }

  const Stretches& stretches_;
  const LineRecording& recording_;
  Null<Stretches> null_;
  std::vector<LineRung> ladder_;
  std::vector<Scan> scans_;
};

}  // namespace

std::vector<LineRung> bandwidth_ladder(const Stretches& stretches, const LineRecording& recording, Kernel kernel,
                                       std::optional<double> greatest) {
  // The finest rung has about 14 pieces to an event, and this keeps it to some millions.
  constexpr double kMostEvents = 2e5;
  double length = 0;
  double squares = 0;
  for (const std::size_t s : recording.order) {
    length += stretches[s].length;
    squares += square(stretches[s].length);
  }
  const double events =
      recording.intervals == Intervals::Counts ? recording.weight : static_cast<double>(recording.events);
  const double least =
      std::max(length / std::min(events, kMostEvents) / 4, recording.ruler ? recording.ruler->step / 3 : 0);

  // The typical stretch is the mean one as seen from a random place.
  std::vector<LineRung> ladder;
  double radius = greatest.value_or(squares / length / 2);
  do {
    LineRung& rung = ladder.emplace_back(LineRung{Smoother::like_interval(kernel, radius), {}});
    for (const Stretch& stretch : stretches)
      rung.pieces.push_back(Pieces::evenly(stretch.length, rung.smoother.sd() / 2));
    radius /= 2;
  } while (radius > least / std::numbers::sqrt2);
  return ladder;
}

std::unique_ptr<Scanner> line_scanner(const Stretches& stretches, const LineRecording& recording, Null<Stretches> null,
                                      std::vector<LineRung> ladder, const Monitor& monitor) {
  return std::make_unique<LineScanner>(stretches, recording, std::move(null), std::move(ladder), monitor);
}

}  // namespace stipple
