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

inline constexpr option::Dataset kControls{
    {.name = "other",
     .type = OptionType::Vector,
     .label = "Controls",
     .help =
         "Points that stand for the population at risk. The odds of being a case are then fitted to the covariates.",
     .holds = "point table",
     .advanced = true},
    "other_layer",
    "other_where"};

inline constexpr LayerSpec kParameters(
    "parameters", "The model's parameters, with their intervals",
    {field::words("name",
                  "An option of `simulate`; or with covariates `intercept` and each file's stem. The intercept is the "
                  "log of the intensity per `per`, or with controls the log odds of a case. A band of a stack has its "
                  "description, or the stem and its number. A class is `STEM=CODE`"),
     field::real("estimate lo hi",
                 "The estimate and its interval. Clusters that were not found, or that ran to a bound, have no rows")},
    {.listed = "name estimate lo hi"});
inline constexpr LayerSpec kKFunction("kfunction",
                                      "The K function, the model's, and its envelope. With controls it has no rows",
                                      {field::real("r k", "The distance, in geometric steps, and K"),
                                       field::real("fitted lo hi", "The model's K, and its envelope")});
inline constexpr LayerSpec kSummary(
    "summary", "The model, and its tests",
    {field::words("model",
                  "The model, or null if none was fitted. It is `thomas` where a second scale is not supported, and "
                  "`logistic` with controls"),
     field::kN, field::real("p_value p_scales", "The p-values of the test of fit, and of two scales against one"),
     field::real("r_max", "The greatest distance of the fit"), field::kUnit, field::kPer, field::kVerdict,
     field::kPVerdict, field::kOthers});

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
  std::vector<PlotRaster> covariates{};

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
  /// These are the limits of the trend's coefficients. They may come from a model with clusters that is not reported.
  std::vector<Interval> limits{};
  bool limits_allow_for_clusters = false;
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

Table parameter_layer(const std::vector<Parameter>& parameters);
/// Says what each covariate does to `quantity`, such as "intensity". The coefficients begin with the intercept.
void describe_coefficients(const std::vector<Parameter>& values, const std::vector<PlotRaster>& covariates,
                           std::string_view quantity, const Unit& unit, Report& report);

/// Returns the whole task of fitting cases against controls. Throws UsageError.
Task against_controls(const Arguments& args);

void describe(const Computed& computed, Report& report);
Figure draw(const Computed& computed);

}  // namespace stipple::fit
