#include "core/inference/line/scanner.h"

#include "geometry/base/interpolation.h"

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
    for (const LineRung& rung : ladder_) bandwidths_.push_back(rung.smoother.bandwidth);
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

  std::vector<Holding> lay_out_sites() override {
    const auto has_fewer = [](const Scan& a, const Scan& b) { return a.starts.back() < b.starts.back(); };
    finest_ = static_cast<std::size_t>(std::max_element(scans_.begin(), scans_.end(), has_fewer) - scans_.begin());
    std::vector<Holding> sites(scans_[finest_].starts.back());
    for (std::size_t s = 0; s < stretches_.size(); ++s) {
      const Stretch& stretch = stretches_[s];
      const Pieces& pieces = ladder_[finest_].pieces[s];
      const Ticks& ticks = recording_.ticks[s];
      // Where the sites can tell the ticks apart, what is expected lies on those, and an event is exactly on its own.
      const bool on_ticks = ticks.count > 0 && ticks.step > pieces.step / 16;
      for (std::size_t i = 0; i < stretch.x.size(); ++i) {
        const double x = on_ticks ? ticks.at(ticks.index_of(stretch.x[i])) : stretch.x[i];
        sites[cell_at(finest_, s, x)].add_event(stretch.weight(i));
      }
      for (std::size_t k = 0; k < (on_ticks ? ticks.count : pieces.size()); ++k) {
        sites[cell_at(finest_, s, on_ticks ? ticks.at(k) : pieces.middle(k))].expected +=
            recording_.intensity(stretch) * (on_ticks ? ticks.share(k) : pieces[k].length());
      }
    }
    return sites;
  }

  Position position_of_site(std::size_t site) const override { return position_of(finest_, site); }

  Sites neighbours(std::size_t site) const override {
    const std::size_t s = piece_of(finest_, site).first;
    Sites beside;
    if (site > scans_[finest_].starts[s]) beside.push_back(site - 1);
    if (site + 1 < scans_[finest_].starts[s + 1]) beside.push_back(site + 1);
    return beside;
  }

  std::optional<std::size_t> site_in(std::size_t rung, std::size_t cell) const override {
    const Position middle = position_of(rung, cell);
    return cell_at(finest_, middle.part, middle.at.x);
  }

  double at_site(std::size_t rung, const std::vector<double>& z, std::size_t site) const override {
    const auto [at, s] = position_of(finest_, site);
    const Pieces& pieces = ladder_[rung].pieces[s];
    return between_middles(std::span(z).subspan(scans_[rung].starts[s], pieces.size()), at.x / pieces.step);
  }

  std::vector<double> excess_of(std::size_t rung, const std::vector<Tally>& sites) const override {
    const Smoother& smoother = ladder_[rung].smoother;
    std::vector<double> z;
    for (std::size_t s = 0; s < stretches_.size(); ++s) {
      // The rung's own pieces may be far shorter than the kernel needs, so the sites are gathered in others.
      const Pieces& own = ladder_[finest_].pieces[s];
      const Pieces bins = smoother.sd() / 2 > own.step ? Pieces::evenly(own.length, smoother.sd() / 2) : own;
      std::vector<Tally> gathered(bins.size());
      for (std::size_t k = 0; k < own.size(); ++k)
        gathered[bins.index_at(own.middle(k))].add(sites[scans_[finest_].starts[s] + k]);

      const Pieces& pieces = ladder_[rung].pieces[s];
      for (std::size_t k = 0; k < pieces.size(); ++k) {
        const double at = pieces.middle(k);
        Tally sum;
        for (std::size_t i = bins.index_at(at - smoother.reach()); i <= bins.index_at(at + smoother.reach()); ++i) {
          if (!gathered[i].is_empty()) sum.add(gathered[i], smoother.density(bins.middle(i) - at));
        }
        z.push_back(sum.excess());
      }
    }
    return z;
  }

  double dispersion(const WeightSums& events, double level) const override {
    if (!recording_.intervals) return events.squares / events.total;
    // Values may scatter in proportion to their size.
    return recording_.dispersion * (recording_.intervals == Intervals::Values ? std::max(1.0, level) : 1);
  }

  void measure(const Sites& sites, std::size_t rung, Hotspot& hotspot, Monitor& /*monitor*/) override {
    const auto [s, first] = piece_of(finest_, sites.front());
    Interval span{first.from, piece_of(finest_, sites.back()).second.to};
    // Rows that stand for whole intervals give a hotspot of whole ones.
    if (const Ticks& ticks = recording_.ticks[s]; recording_.intervals) {
      Interval whole{kInfinity, 0};
      for (std::size_t k = ticks.index_of(span.from); k < std::min(ticks.index_of(span.to) + 1, ticks.count); ++k) {
        if (std::binary_search(sites.begin(), sites.end(), cell_at(finest_, s, ticks.at(k))))
          whole = {std::min(whole.from, ticks.cell(k).from), ticks.cell(k).to};
      }
      if (whole.length() > 0) span = whole;
    }
    hotspot.ground.extend(s, span);
    const double* intensity = scans_[rung].intensity.data();
    hotspot.peak =
        *std::max_element(intensity + cell_at(rung, s, span.from), intensity + cell_at(rung, s, span.to) + 1);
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

  std::size_t cell_at(std::size_t rung, std::size_t s, double x) const {
    return scans_[rung].starts[s] + ladder_[rung].pieces[s].index_at(x);
  }

  const Stretches& stretches_;
  const LineRecording& recording_;
  Null<Stretches> null_;
  std::vector<LineRung> ladder_;
  std::vector<Scan> scans_;
  std::size_t finest_ = 0;  ///< The pieces of this rung are the sites.
};

}  // namespace

std::vector<LineRung> bandwidth_ladder(const Stretches& stretches, const LineRecording& recording, Kernel kernel,
                                       std::optional<double> greatest) {
  // The finest rung has about 14 pieces to an event, and this keeps it to some millions.
  constexpr double kMostEvents = 2e5;
  double length = 0;
  double squares = 0;
  double busiest = 0;
  for (const std::size_t s : recording.order) {
    busiest = std::max(busiest, stretches[s].exposure);
    length += stretches[s].length;
    squares += square(stretches[s].length);
  }
  const double events =
      recording.intervals == Intervals::Counts ? recording.weight : static_cast<double>(recording.events);
  const double spacing = std::min(length, 2 * recording.exposure / busiest) / events;
  const double least =
      std::max(std::max(spacing, length / kMostEvents) / 4, recording.ruler ? recording.ruler->step / 3 : 0);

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
