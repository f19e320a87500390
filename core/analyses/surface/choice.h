#pragma once

// What intensity and bandwidth share: the points, their verdict, and the criterion's choice.

#include "core/analyses/analysis.h"
#include "core/analyses/shared/options.h"
#include "core/estimators/kernel/criterion.h"
#include "core/estimators/kernel/kernel.h"
#include "core/inputs/lengths.h"
#include "core/inputs/points/mapped_points.h"
#include "geometry/index/point_strips.h"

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

struct Settings {
  MappedSettings mapped;
  Kernel kernel;
  std::string kernel_name;
  NamedValue per;
  NamedValue max_distance;
  std::size_t scales;

  static Settings from(const Arguments& args, const option::Dataset* other = nullptr);
};

struct Data {
  MappedPoints mapped;
  Density density;
  PointStrips sorted;  ///< The one sorting of the points, from which all else is taken.
  std::size_t repeats = 0;

  const Window& window() const { return *mapped.plots[0].window; }
  const Pattern& pattern() const { return mapped.plots[0].sample.first; }
  const Unit& unit() const { return mapped.frame.unit(); }
  /// The points without repeats, to choose a bandwidth from; `sorted` itself if it will do. Throws DataError if they
  /// are fewer than two.
  std::shared_ptr<const PointStrips> distinct() const;
  /// Nothing if it is a word. Throws DataError if it is out of all proportion to the window.
  std::optional<double> given_bandwidth(const NamedValue& bandwidth, Monitor& monitor) const;
};

Data load(const Settings& settings, Monitor& monitor);

/// How many points there are, and of which types.
void describe_counts(const Data& data, Monitor& monitor);

/// What Diggle's criterion picks.
struct Choice {
  Criterion criterion;
  std::vector<std::size_t> minima;
  double per_t;  ///< The bandwidth that matches a disc of radius 1.
  double scott;  ///< The bandwidth by Scott's rule.

  double bandwidth() const { return per_t * criterion.t[minima[0]]; }
};

Choice choose(const Data& data, const Settings& settings, Criterion::Search search, Monitor& monitor);

/// Whether the points differ from random ones. Nothing for a single point.
std::optional<Judgement> judge(const Data& data, const Settings& settings, Monitor& monitor);

/// Gives the verdict and says what there is. It records the verdict.
void report(const Data& data, const std::optional<Judgement>& judgement, Result& result, Monitor& monitor);
/// After the verdict.
void report(const Choice& choice, const Data& data, const Settings& settings, Result& result, Monitor& monitor);

}  // namespace stipple::surface
