#pragma once

#include <optional>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// The log odds that a point is a case, as linear in some covariates, by maximum likelihood (Diggle and Rowlingson
/// 1994).
///
/// Cases may cluster beyond what the covariates explain, which the usual errors do not allow for. So the points are
/// also cut into kBlocks compact blocks of equal number, and the errors are taken again from leaving out each in turn,
/// and from how much the blocks scatter.
struct Logistic {
  static constexpr std::size_t kBlocks = 16;

  /// These have the intercept first, and then a value for each covariate.
  std::vector<double> coefficients{};
  std::vector<double> errors{};
  std::vector<double> block_errors{};
  std::vector<double> chances{};  ///< This is each point's fitted chance of being a case.
  /// This is that of Pearson's test of the cases in each block, against the fitted chances.
  double p_blocks = 1;
  /// This is the first covariate that is constant or follows from those before it. If there is one, nothing is fitted.
  std::optional<std::size_t> redundant{};
  bool has_maximum = false;  ///< It has none if the covariates part the cases from the controls.

  /// The first `cases` of the points are the cases, and there must be both kinds. Each covariate has a value for each
  /// point.
  static Logistic of(const Path& points, std::size_t cases, const std::vector<std::vector<double>>& covariates);

  /// Returns the wider of the two intervals of a coefficient.
  Interval limits(std::size_t coefficient, double alpha) const;
};

}  // namespace stipple
