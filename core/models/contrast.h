#pragma once

// Cluster models as K functions, and their fit by minimum contrast.

#include <span>
#include <vector>

#include "core/models/processes.h"

namespace stipple {

/// The K function of clusters at any number of scales. With none it is that of random points.
struct ClusterK {
  struct Scale {
    double excess = 0;  ///< What it adds to K at long distances: one over the intensity of its clusters.
    double sd = 1;      ///< Of a point about its cluster's centre, along each axis.
  };

  int dimensions = 2;
  Spread spread = Spread::Normal;
  std::vector<Scale> scales{};  ///< The smallest first.

  double operator()(double r) const;
  /// The process that has this K and so many points per unit of length or area.
  Model model(double intensity) const;
};

/// The limit of its search that a fit ran to. Its parameters then mean nothing.
enum class Bound { None, Weak, Tight, Wide, OneCluster, SameScale };

struct ContrastFit {
  ClusterK k;
  double contrast = 0;
  Bound bound = Bound::None;
};

/// The weighted sum of (K̂^¼ − K^¼)² over some distances, and the box in which its minimum is sought.
struct Contrast {
  ClusterK family;  ///< Without scales.
  std::vector<double> r;
  std::vector<double> weights;
  Interval excess;
  Interval sd;

  /// `k` is the estimate at r, and may go on beyond it. `scales` is 0, 1 or 2. The best of a coarse grid of models is
  /// polished by Levenberg and Marquardt's method.
  ContrastFit minimise(std::span<const double> k, std::size_t scales) const;
};

}  // namespace stipple
