#pragma once

// The statistics of fractures along a scanline.

#include <span>
#include <vector>

#include "core/estimators/line/line_pairs.h"
#include "core/estimators/summary.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// The gaps between neighbours within stretches. Each value is null where the gaps are too few for it.
struct Spacing {
  double mean = kNull;
  double cv = kNull;  ///< This is their sample standard deviation over their mean.

  static Spacing of(std::span<const Stretch> stretches);
};

/// Gives each event the share of the exposure up to it as x, and that of the weight up to and with it as y.
/// `layout` has the same stretches as `events`, with their exposure.
std::vector<Vec2> cumulative_shares(std::span<const Stretch> events, std::span<const Stretch> layout);

/// Kuiper's V is how far that curve gets above the diagonal, plus how far below. It is null without any weight.
double kuiper_v(std::span<const Stretch> events, std::span<const Stretch> layout);

/// The normalised correlation count (Marrett and others 2018): the pairs in each bin of distance, over the number that
/// as many random events on each stretch would give. A bin includes its upper edge. Weights are left aside.
class CorrelationCount : public SingleCurve<Stretches> {
 public:
  /// The edges must rise. Every pattern must have the same numbers of events as `observed`, on the same lengths.
  CorrelationCount(std::vector<double> edges, bool logarithmic, const Stretches& observed);

  const std::vector<double>& edges() const { return edges_; }
  /// The distances are the middles of the bins.
  const std::vector<double>& distances() const override { return middles_; }
  std::vector<double> curve(const Stretches& stretches, Monitor& monitor) const override;
  std::string_view name() const override { return "g"; }

 private:
  std::vector<double> edges_;
  std::vector<double> middles_;
  std::vector<double> expected_;
};

}  // namespace stipple
