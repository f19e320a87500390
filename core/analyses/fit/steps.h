#pragma once

#include <variant>

#include "core/analyses/pairs/steps.h"
#include "core/analyses/transect/steps.h"
#include "core/inference/fit/cluster_fit.h"

namespace stipple::fit {

inline constexpr Option kModel{
    .name = "model",
    .type = OptionType::Choice,
    .label = "Model",
    .help = "Normal clusters, uniform ones, clusters of clusters with a test of the second scale, or no clusters.",
    .fallback = "thomas",
    .words = "thomas matern-cluster two-scale poisson cox=thomas"};
inline constexpr Option kMaxDistance = option::length(
    "max_distance", "Greatest distance",
    "K is fitted up to this distance. Default: five standard deviations of the clusters.", option::kAdvanced);
inline constexpr Option kSimulations =
    option::simulations_for("How many patterns of the fitted model give its intervals and tests; 0 for none.", "199");

struct Settings {
  std::variant<pairs::Settings, transect::Settings> place;
  Process process;
  Testing testing;
  NamedValue max_distance;
  NamedValue per;

  static Settings from(const Arguments& args);
};

/// The pattern, whichever kind of place it is in.
struct Data {
  ObservedPattern pattern;
  Unit unit;
  Density density;
  double widest = 0;  ///< A fit may use no greater distance.
  Evidence evidence;
  std::string departure{};  ///< This is as in Terms.
  std::string census;       ///< This sentence says how many points there are.
  bool has_trend = false;
  std::vector<std::string> covariates{};

  bool on_lines() const { return pattern.dimensions == 1; }
  std::string_view noun() const { return on_lines() ? "event" : "point"; }
};

Data load(const Settings& settings, Report& report);

/// Why no clusters are reported, though they were asked for.
enum class Setback { None, NoClustering, AtBound };

struct Estimates {
  FittedModel fitted;  ///< It is Poisson's where there are no clusters to report.
  bool is_reported = true;
  Setback setback = Setback::None;
  Bound bound = Bound::None;
  std::optional<Assessment> assessment{};
  double p_scales = kNull;
  bool lacks_second_scale = false;  ///< If so, a second scale was not tested, and ran to a bound.
};

/// An estimate in the user's units, under the name that `simulate` takes it by.
struct Parameter {
  std::string name;
  double estimate;
  Interval limits;
};

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;

  /// These return the process's parameters, if it is reported, and the trend's.
  std::vector<Parameter> parameters() const;
  std::vector<Parameter> coefficients() const;
  std::string model_name() const;
};

void describe(const Computed& computed, Report& report);
Figure draw(const Computed& computed);

}  // namespace stipple::fit
