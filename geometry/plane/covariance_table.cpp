#include "geometry/plane/covariance_table.h"

#include <cassert>

#include "geometry/base/error.h"
#include "geometry/base/parallel.h"
#include "geometry/plane/covariance_sweep.h"
#include "geometry/plane/set_covariance.h"

namespace stipple {
namespace {

/// The relative error that the manual promises for a tabulated set covariance.
constexpr double kTolerance = 1e-4;
constexpr std::size_t kFirstDirections = 32;
constexpr std::size_t kMostCells = std::size_t{1} << 25;

double relative(double error, double share) { return std::abs(error) / std::max(share, kLeastShare); }

/// A trial is a shift at which the table is checked against GEOS.
struct Trial {
  double turn;  ///< The direction is given as a share of π.
  double r;
  double share = 0;
};

/// A probe says where to make a trial, with directions counted among the first ones and distances as shares of the
/// reach. The values are arbitrary but for this: they avoid the axes and diagonals, where windows have symmetries that
/// would hide a fault, and the table's nodes, so that its interpolation is tried too. The farthest comes first, as
/// errors grow outwards.
struct Probe {
  double direction;
  double distance;
};
constexpr std::array<Probe, 3> kProbes{{{7, 0.83}, {18, 0.47}, {29, 0.19}}};
/// No halving of the first directions lands on this fraction of the way between two.
constexpr double kBetweenDirections = 0.37;
/// With fewer edges than this an overlay is cheap, and the edges are long enough to put kinks in γ.
constexpr std::size_t kFewEdges = 200;

class Builder {
 public:
  Builder(const Window& window, double reach, bool by_direction, Monitor& monitor)
      : window_(window), by_direction_(by_direction), monitor_(monitor) {
    // γ bends on the scale of the window's typical width, a/u, so the nodes must resolve that.
    const double widths = reach * window.perimeter() / window.area();
    steps_ = static_cast<std::size_t>(std::clamp(128 * widths, 256.0, 4096.0));
    step_ = reach / static_cast<double>(steps_);
    // An overlay costs as much as dozens of directions. The mean alone is checked on directions that it has.
    const bool simple = window.index().segments().size() < kFewEdges;
    resolve_kinks_ = simple && by_direction;
    for (const Probe probe : std::span(kProbes).first(simple ? kProbes.size() : 1)) {
      trials_.push_back(
          {(probe.direction + (by_direction ? kBetweenDirections : 0)) / kFirstDirections, probe.distance * reach});
    }
  }

  CovarianceTable build() {
    double error = 0;
    // GEOS works on one thread while the others sweep.
    Muted quiet(&monitor_);
    parallel_for(2, [&](std::size_t task) {
      if (task == 1) return ask_geos();
      rows_ = sweep(kFirstDirections, 0, quiet);
      while (resolve_kinks_ && steps_ < 2048 && worst_radial_kink() > kTolerance) {
        steps_ *= 2;
        step_ /= 2;
        rows_ = sweep(kFirstDirections, 0, quiet);
      }
      do {
        error = refine();
      } while (error > kTolerance && has_room());
    });

    // The table has settled by its own measure, and must now agree with GEOS too.
    while (disagreement() > kTolerance && has_room()) error = refine();
    if (disagreement(true) > 100 * kTolerance) {
      throw DataError(
          "the window's set covariance differs from GEOS overlay by {:.2g}; simplify the window or lower "
          "the greatest distance",
          disagreement());
    }
    error = std::max(error, disagreement());
    if (error > kTolerance) {
      monitor_.warning("the window is so thin at these distances that single edge weights may be off by {:.1e}", error);
    }

    CovarianceTable table{step_, rows_.size(), mean(), {}};
    if (by_direction_) {
      table.rows.reserve((rows_.size() + 1) * (steps_ + 1));
      for (const Row& row : rows_) table.rows.insert(table.rows.end(), row.begin(), row.end());
      table.rows.insert(table.rows.end(), rows_[0].begin(), rows_[0].end());
    }
    return table;
  }

 private:
  using Row = std::vector<float>;

  bool has_room() const { return 2 * rows_.size() * steps_ <= kMostCells; }

  std::vector<Row> sweep(std::size_t count, double phase, Monitor& monitor) const {
    std::vector<Row> rows(count);
    Progress progress(monitor, "set covariance", count);
    parallel_for(count, [&](std::size_t k) {
      const double angle = (static_cast<double>(k) + phase) * kPi / static_cast<double>(count);
      const std::vector<double> shares = covariance_along(window_, angle, step_, steps_);
      rows[k].assign(shares.begin(), shares.end());
      progress.advance();
    });
    return rows;
  }

  std::vector<double> mean() const {
    std::vector<double> total(steps_ + 1);
    for (const Row& row : rows_) {
      for (std::size_t k = 0; k <= steps_; ++k) total[k] += row[k];
    }
    for (double& value : total) value /= static_cast<double>(rows_.size());
    return total;
  }

  double worst_radial_kink() const {
    double worst = 0;
    for (const Row& row : rows_) {
      for (std::size_t k = 1; k < steps_; ++k)
        worst = std::max(worst, relative((row[k - 1] - 2.0 * row[k] + row[k + 1]) / 4, row[k]));
    }
    return worst;
  }

  /// Adds the directions halfway between the present ones, and returns the error that is likely left.
  double refine() {
    const std::size_t count = rows_.size();
    const std::vector<double> before = mean();

    // Interleave the new rows, and note how far each is from the mean of its neighbours over the outer half of the
    // reach.
    std::vector<Row> halves = sweep(count, 0.5, monitor_);
    double squares = 0;
    double worst = 0;
    std::vector<Row> rows;
    for (std::size_t i = 0; i < count; ++i) {
      const Row& next = i + 1 < count ? rows_[i + 1] : rows[0];
      for (std::size_t k = steps_; by_direction_ && k > steps_ / 2; --k) {
        const double surprise = relative(halves[i][k] - (rows_[i][k] + next[k]) / 2.0, halves[i][k]);
        squares += square(surprise);
        worst = std::max(worst, surprise);
      }
      rows.push_back(std::move(rows_[i]));
      rows.push_back(std::move(halves[i]));
    }
    rows_ = std::move(rows);

    const std::vector<double> after = mean();
    double change = 0;
    for (std::size_t k = 0; k <= steps_; ++k) change = std::max(change, relative(after[k] - before[k], after[k]));
    const double scatter = std::sqrt(2 * squares / static_cast<double>(count * steps_));
    // Few edges make sharp kinks, which two coarse means can miss alike; such windows are cheap to sweep finely.
    const bool too_few = rows_.size() < 1024 && rows_.size() * window_.index().segments().size() < 100'000;
    const bool kinked = resolve_kinks_ && worst / 2 > kTolerance && 2 * rows_.size() * steps_ <= kMostCells / 4;
    return too_few || kinked ? kInfinity : std::max(change, scatter);
  }

  void ask_geos() {
    for (Trial& trial : trials_) {
      const Vec2 shift = trial.r * heading(trial.turn * kPi);
      trial.share = overlap_areas(window_.polygons(), {&shift, 1})[0] / window_.area();
    }
  }

  /// With `beyond_nodes`, a value between those of the four nodes around it agrees, as a kink there would explain it.
  double disagreement(bool beyond_nodes = false) const {
    double worst = 0;
    for (const Trial& trial : trials_) {
      const double turn = trial.turn * static_cast<double>(rows_.size());
      const double outward = trial.r / step_;
      const auto i = static_cast<std::size_t>(turn);
      const auto k = static_cast<std::size_t>(outward);
      const auto along = [&](const Row& row) {
        return std::lerp(double{row[k]}, double{row[k + 1]}, outward - std::floor(outward));
      };
      const auto [low, high] = std::minmax({rows_[i][k], rows_[i][k + 1], rows_[i + 1][k], rows_[i + 1][k + 1]});
      const double share = beyond_nodes ? std::clamp<double>(trial.share, low, high)
                                        : std::lerp(along(rows_[i]), along(rows_[i + 1]), turn - std::floor(turn));
      worst = std::max(worst, relative(share - trial.share, trial.share));
    }
    return worst;
  }

  const Window& window_;
  bool by_direction_;
  Monitor& monitor_;
  /// Long edges put sharp kinks in γ, and points on a grid may have all their shifts on those.
  bool resolve_kinks_ = false;
  std::size_t steps_ = 0;
  double step_ = 0;
  std::vector<Trial> trials_;
  std::vector<Row> rows_;
};

}  // namespace

CovarianceTable tabulate_covariance(const Window& window, double reach, bool by_direction, Monitor& monitor) {
  assert(reach > 0);
  return Builder(window, reach, by_direction, monitor).build();
}

}  // namespace stipple
