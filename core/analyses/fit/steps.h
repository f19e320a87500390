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
inline constexpr Option kMaxDistance{
    .name = "max_distance",
    .type = OptionType::Length,
    .label = "Greatest distance",
    .help = "K is fitted up to this distance. Default: five standard deviations of the clusters.",
    .least = kAboveZero,
    .advanced = true};
inline constexpr Option kSimulations =
    option::simulations_for("How many patterns of the fitted model give its intervals and tests; 0 for none.", "199");

struct Settings {
  std::variant<pairs::Settings, transect::Settings> place;
  Process process;
  std::optional<Testing> testing;
  NamedValue max_distance;
  NamedValue per;

  static Settings from(const Arguments& args);
};

/// The pattern, whichever kind of place it is in.
struct Data {
  std::unique_ptr<Site> site;
  Unit unit;
  Density density;
  double widest = 0;  ///< The greatest distance that a fit may use.
  std::optional<Judgement> judgement;
  std::string verdict_reason;
  std::string census;  ///< A sentence on how many points there are.
  bool has_trend = false;
  std::vector<std::string> covariates{};

  bool on_lines() const { return site->extent().dimensions == 1; }
  std::string_view noun() const { return on_lines() ? "event" : "point"; }
};

Data load(const Settings& settings, Monitor& monitor);

/// Why no clusters are reported, though they were asked for.
enum class Setback { None, NoClustering, AtBound };

struct Estimates {
  FittedModel fitted;  ///< Poisson's where there are no clusters to report.
  bool is_reported = true;
  Setback setback = Setback::None;
  Bound bound = Bound::None;
  std::optional<Assessment> assessment{};
  double p_scales = kNull;
  bool lacks_second_scale = false;  ///< Without a test of it, as it ran to a bound.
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

  /// Of the process, which has none if it is not reported; and of the trend.
  std::vector<Parameter> parameters() const;
  std::vector<Parameter> coefficients() const;
  std::string model_name() const;
};

void describe(const Computed& computed, Monitor& monitor);
Figure draw(const Computed& computed);

}  // namespace stipple::fit
