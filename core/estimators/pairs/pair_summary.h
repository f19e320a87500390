#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/pairs/pair_tally.h"
#include "core/estimators/summary.h"

namespace stipple {

using OfDistance = std::function<double(double)>;

struct PairSettings {
  double max_distance = 1;
  std::size_t steps = 256;
  Correction correction = Correction::Ohser;
  bool unbiased = true;  ///< It takes λ² as n(n − 1)/a², not as (n/a)².
  bool overlay = false;  ///< It takes the set covariance from GEOS at every shift.
  /// If this is positive, the distances of K rise from it in geometric steps.
  double min_distance = 0;
};

/// All that a PairSummary needs to know of some points. The sums of a window's tiles add up to those of the window.
struct PairSums {
  PairTally pairs;
  WeightSums first{};
  WeightSums second{};
  std::size_t repeats = 0;
  bool two_types = false;

  void operator+=(const PairSums& other);
};

/// See PairSummary::tally().
PairSums tally_tile(const PairSearch& search, const Sample& tile, const Sample& around, Monitor& monitor);

struct PairEstimate {
  std::vector<double> values;
  double lambda2 = 0;  ///< The values were divided by this estimate of λ², or of λ₁λ₂.
  std::size_t capped = 0;
  std::size_t repeats = 0;
};

/// A summary of the distances between points in a window (Stoyan, Bertram and Wendrock 1993): a tally of the pairs, and
/// a step that finishes it into a curve. A pair at exactly distance r is within r.
///
///     const KFunction k(window, {.max_distance = 50}, monitor);
///     const std::vector<double> whole = k.curve({pattern}, monitor);
///
///     PairSums sums = k.tally({west}, {near_west}, monitor);
///     sums += k.tally({east}, {near_east}, monitor);
///     const std::vector<double> same = k.finish(sums).values;
///
/// Points must lie in the window, which must outlive the summary. A sample with a second type gives the cross-type
/// function. A pair weighs the product of its points' weights.
class PairSummary : public SingleCurve<Sample> {
 public:
  /// Returns the curve's mean for uniform random points, or nothing if that is not known.
  virtual std::vector<double> random_values() const = 0;

  const Window& window() const { return window_; }
  const PairSettings& settings() const { return settings_; }
  const std::vector<double>& distances() const override { return distances_; }
  /// Returns γ̄(r)/a up to margin(). It is known for g, and for K with Ohser's or the translation correction.
  double mean_share(double r) const { return covariance_->mean(r); }

  /// A tile's points have partners as far as this beyond it.
  double margin() const { return reach_; }
  /// `around` holds the other tiles' points within margin(). A pair across two tiles counts half in each.
  PairSums tally(const Sample& tile, const Sample& around, Monitor& monitor) const {
    return tally_tile(search(), tile, around, monitor);
  }
  /// Returns all that tally() needs, for use in another process.
  PairSearch search() const { return {window_, covariance_.get(), per_pair_, reach_, lattice_}; }
  /// There must be a pair: two points, or one of each type. `lambda2` may replace the estimate of λ² by a function of
  /// the distance.
  PairEstimate finish(const PairSums& sums, const OfDistance& lambda2 = {}) const;

  PairEstimate estimate(const Sample& sample, Monitor& monitor) const { return finish(tally(sample, {}, monitor)); }
  std::vector<double> curve(const Sample& sample, Monitor& monitor) const override {
    return estimate(sample, monitor).values;
  }

 protected:
  /// Pairs count up to `beyond` past the greatest distance. The derived class then sets `lattice_`.
  PairSummary(const Window& window, const PairSettings& settings, double beyond, bool needs_covariance,
              Monitor& monitor);

  /// Returns the curve of these pairs, with each distance multiplied by a factor that is smooth across the bins.
  virtual std::vector<double> from_bins(const DistanceBins& bins, const OfDistance& factor) const = 0;

  /// Distances that differ by no more than this are the same.
  double tolerance() const { return window_.bounds().rounding() + kNoise * settings_.max_distance; }

  Lattice lattice_;
  Correction per_pair_;  ///< Ohser's weight depends on distance alone, so from_bins() can take it over.

 private:
  const Window& window_;
  PairSettings settings_;
  std::vector<double> distances_;
  double reach_;
  std::unique_ptr<SetCovariance> covariance_;
};

}  // namespace stipple
