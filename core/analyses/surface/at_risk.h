#pragma once

// Who is at risk of being a case: controls, or a population. Cases can be compared only with people who were recorded
// as they were.

#include "core/analyses/surface/choice.h"
#include "core/inference/plane/scanner.h"

namespace stipple::surface {

inline constexpr option::Dataset kControls{
    {.name = "other",
     .type = OptionType::Vector,
     .label = "Controls",
     .help = "The controls: points that stand for the population at risk. With only its layer or filter given, they "
             "are in the input.",
     .form_help =
         "Points that stand for the population at risk. With only their filter given, they are among the first points.",
     .holds = "point table"},
    "other_layer",
    "other_where"};
inline constexpr option::Dataset kPopulation{
    {.name = "population",
     .type = OptionType::Vector,
     .label = "Population at risk",
     .help = "What cases are expected in proportion to: a raster, or polygons or points with --population-field.",
     .form_help = "Polygons or points with a count that cases are expected in proportion to.",
     .holds = "point polygon table"},
    "population_layer",
    "population_where"};
inline constexpr Option kPopulationField{
    .name = "population_field",
    .type = OptionType::Field,
    .label = "Population field",
    .help = "The people in each polygon or at each point, or the cases expected there.",
    .parent = "population"};
inline constexpr Option kPopulationRaster{
    .name = "trend",
    .type = OptionType::Raster,
    .label = "Population as a raster",
    .help = "A raster that points are expected in proportion to, such as population density."};

/// Returns the options that say who is at risk.
Options at_risk_options();
/// Returns the shared settings with those. Throws UsageError if they give several kinds.
Settings settings_at_risk(const Arguments& args);

/// Throws DataError unless each type has some weight.
void check_weights(const Data& data);

/// If one of two types is coarsely rounded, this rounds the other alike and returns the step. Otherwise it returns 0.
double round_alike(Plot& plot, const Data& data, bool window_from_points);

/// If the second type is counted by block, this moves the cases onto it and returns the blocks.
Blocks gather_cases(Plot& plot, bool has_population, Monitor& monitor);

/// Returns the null for cases against a population, or for counts of cases and of controls. Throws DataError unless the
/// counts are whole.
Null<Sample> null_of_counts(const Sample& sample, bool has_population);

}  // namespace stipple::surface
