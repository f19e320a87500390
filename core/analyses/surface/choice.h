#pragma once

// What intensity and bandwidth share: the points, and the criterion's choice.

#include "core/analyses/shared/common_options.h"
#include "core/estimators/kernel/criterion.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple::surface {

inline constexpr Option kBandwidth{
    .name = "bandwidth",
    .type = OptionType::Length,
    .label = "Bandwidth",
    .help =
        "The kernel's radius (for gaussian, its standard deviation); or auto for Diggle's "
        "criterion, scott for Scott's rule, likelihood for cross-validation.",
    .fallback = "auto",
    .words = "auto scott likelihood",
    .least = kAboveZero};
inline constexpr Option kMaxDistance{
    .name = "max_distance",
    .type = OptionType::Length,
    .label = "Greatest radius searched",
    .help =
        "The greatest radius t at which the criterion is evaluated. Default: an eighth of the window's shorter side.",
    .least = kAboveZero,
    .advanced = true};

struct Sample {
  /// Reads the points and reports them.
  explicit Sample(Job& job);

  const Window& window() const { return *mapped.plots[0].window; }
  const Pattern& pattern() const { return mapped.plots[0].pattern; }
  const Unit& unit() const { return mapped.frame.unit(); }

  /// The points without repeats, to choose a bandwidth from. Throws DataError if they are fewer than two.
  Pattern distinct(Job& job) const;

  MappedPoints mapped;
  Density density;
  Kernel kernel;
};

struct Choice {
  /// Evaluates the criterion and says what it picks.
  Choice(const Sample& sample, Job& job);

  double bandwidth() const { return per_t * criterion.t[minima[0]]; }

  Criterion criterion;
  std::vector<std::size_t> minima;
  double per_t;  ///< The bandwidth that matches a disc of radius 1.
  double scott;  ///< The bandwidth by Scott's rule.
};

}  // namespace stipple::surface
