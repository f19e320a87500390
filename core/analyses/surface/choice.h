#pragma once

// What intensity and bandwidth share: the points, their verdict, and the criterion's choice.

#include "core/analyses/analysis.h"
#include "core/analyses/shared/evidence.h"
#include "core/estimators/kernel/criterion.h"
#include "core/estimators/kernel/kernel.h"
#include "core/inputs/lengths.h"
#include "core/inputs/points/mapped_points.h"
#include "geometry/index/point_strips.h"

namespace stipple::surface {

inline constexpr Option kBandwidth = option::bandwidth(
    "The kernel's radius (for gaussian, its standard deviation); or auto for Diggle's criterion where that has a clear "
    "minimum, scott for Scott's "
    "rule, likelihood for cross-validation.",
    "auto scott likelihood");
inline constexpr Option kMaxDistance = option::length(
    "max_distance", "Greatest radius searched",
    "The greatest radius t at which the criterion is evaluated. Default: an eighth of the window's shorter side.",
    option::kAdvanced);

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
  PointStrips sorted;  ///< The points are sorted once, and all else is taken from that.
  std::size_t repeats = 0;
  std::optional<PointStrips> merged{};  ///< If there are repeats or weights, this has one point for each position.
  bool has_population = false;          ///< If so, the second type is a population and not controls.

  const Window& window() const { return *mapped.plots[0].window; }
  const Pattern& pattern() const { return mapped.plots[0].sample.first; }
  const Unit& unit() const { return mapped.frame.unit(); }
  const PointStrips& distinct() const { return merged ? *merged : sorted; }
  /// Returns the distinct points, to choose a bandwidth from. Throws DataError if they are fewer than two.
  const PointStrips& to_choose_from() const;
  /// Gives nothing for a word. Throws DataError if the bandwidth is out of all proportion to the window.
  std::optional<double> given_bandwidth(const NamedValue& bandwidth, Monitor& monitor) const;
};

Data load(const Settings& settings, Monitor& monitor);

/// Says how many points there are, and of which types.
void describe_counts(const Data& data, Report& report);

/// What Diggle's criterion picks.
struct Choice {
  Criterion criterion;
  std::vector<std::size_t> minima;
  double per_t;  ///< This bandwidth matches a disc of radius 1.
  double scott;  ///< Scott's rule gives this bandwidth.

  double bandwidth() const { return per_t * criterion.t[minima[0]]; }
  /// Says whether radii beyond the search may do better, as those that do nearly as well reach its end.
  bool is_open_ended() const { return criterion.near_best().to >= criterion.t.back(); }
};

Choice choose(const Data& data, const Settings& settings, Criterion::Search search, Monitor& monitor);

/// Gives the verdict on whether the points differ from random ones, unless there is only one, and says what there is.
void judge(const Data& data, const Settings& settings, Report& report);
/// Describes and records the choice. The verdict comes before it.
void describe(const Choice& choice, const Data& data, const Settings& settings, Report& report);

}  // namespace stipple::surface
