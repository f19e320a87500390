#pragma once

// This file describes cluster models by their K functions, and fits them by minimum contrast.

#include <span>
#include <vector>

#include "core/models/processes.h"

namespace stipple {

/// This is the K function of clusters at any number of scales. With no scale it is that of random points: 2r on a line,
/// and πr² in the plane.
struct ClusterK {
  struct Scale {
    double excess = 0;  ///< The scale adds this to K at long distances. It is one over the intensity of its clusters.
    double sd = 1;      ///< This is the standard deviation of a point about its cluster's centre, along each axis.
  };

  int dimensions = 2;  ///< This is 1 on a line and 2 in the plane.
  Spread spread = Spread::Normal;
  std::vector<Scale> scales{};  ///< They are in order of rising standard deviation.

  double operator()(double r) const;
  /// Returns the process that has this K and so many points per unit of length or area. Normal clusters may have up to
  /// two scales, and uniform ones only one.
  Model model(double intensity) const;
};

/// This names the limit of its search that a fit ran to, in which case its parameters mean nothing. `Weak` and
/// `OneCluster` are the least and the greatest excess, and `Tight` and `Wide` the least and the greatest standard
/// deviation. `SameScale` means that two standard deviations came within a factor of 1.5.
enum class Bound { None, Weak, Tight, Wide, OneCluster, SameScale };

struct ContrastFit {
  ClusterK k;
  double contrast = 0;
  Bound bound = Bound::None;
};

/// The contrast between an estimate K̂ and a model's K is the weighted sum of (K̂^¼ − K^¼)² over the distances `r`. Its
/// minimum is sought with every scale inside the ranges `excess` and `sd`, which must be positive.
struct Contrast {
  ClusterK family;  ///< This gives the dimensions and the spread, and has no scales.
  std::vector<double> r;
  std::vector<double> weights;  ///< There is one for each distance.
  Interval excess;
  Interval sd;

  /// Fits a model with 0, 1 or 2 `scales`. `k` is the estimate at each of `r`, and any further values are ignored.
  ///
  /// The contrast can have several minima, so a coarse grid of standard deviations is tried first, each with the
  /// excesses that a linearised contrast gives. The best of those is polished by Levenberg and Marquardt's method.
  ContrastFit minimise(std::span<const double> k, std::size_t scales) const;
};

}  // namespace stipple
