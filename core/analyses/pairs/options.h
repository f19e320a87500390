#pragma once

// The options of pcf and kfunction.

#include "core/analyses/shared/options.h"

namespace stipple::pairs {

using enum OptionType;

/// The choices are in the order of the Correction enumeration.
inline constexpr Option kCorrection{
    .name = "correction",
    .type = Choice,
    .label = "Edge correction",
    .help = "The edge correction. fiksel is another name for translation, and isotropic for ripley.",
    .form_help = "How pairs are weighted for those that the edge hides.",
    .fallback = "ohser",
    .words = "none ohser translation ripley fiksel=translation isotropic=ripley"};
inline constexpr Option kMaxDistance =
    option::length("max_distance", "Greatest distance",
                   "The greatest distance. Default: a quarter of the window's "
                   "shorter side, or three widths of a belt; but less where that holds over 1000 neighbours.");
inline constexpr Option kSteps{.name = "steps",
                               .type = Integer,
                               .label = "Steps",
                               .help = "How many evenly spaced distances.",
                               .fallback = "256",
                               .least = 1,
                               .most = 100'000,
                               .advanced = true};
inline constexpr Option kLambda2{.name = "lambda2",
                                 .type = Choice,
                                 .label = "Squared intensity",
                                 .help = "The estimate of the squared intensity: n(n-1)/a^2, or plain (n/a)^2.",
                                 .fallback = "unbiased",
                                 .words = "unbiased plain",
                                 .advanced = true};
inline constexpr Option kSetCovariance{.name = "set_covariance",
                                       .type = Choice,
                                       .label = "Set covariance",
                                       .help = "A fast table, or GEOS overlay at every shift, which is slow and exact.",
                                       .fallback = "table",
                                       .words = "table overlay",
                                       .advanced = true};
using option::kOther;
inline constexpr Option kCrossNull{
    .name = "cross_null",
    .type = Choice,
    .label = "Null for two types",
    .help =
        "What simulations of types do: shuffle the labels, which asks whether they are dealt at random; or shift a "
        "type as a whole, which asks whether the types are independent.",
    .fallback = "labels",
    .words = "labels shift",
    .advanced = true};
inline constexpr Option kTrend{
    .name = "trend",
    .type = OptionType::Raster,
    .label = "Trend",
    .help = "Allow for a trend: a raster proportional to the intensity, or auto to estimate it from the points.",
    .words = "auto",
    .advanced = true};
inline constexpr Option kTrendBandwidth =
    option::length("trend_bandwidth", "Bandwidth of the trend",
                   "The standard deviation of the Gaussian kernel for an estimated trend. Default: wide enough to "
                   "leave clusters alone.",
                   option::kAdvanced);
inline constexpr Option kCovariates{
    .name = "covariates",
    .type = OptionType::Rasters,
    .label = "Covariates",
    .help =
        "Rasters, or layers of shapes for the distance to them, separated by commas. The log of the intensity is "
        "fitted as linear in them.",
    .form_help = "Rasters, or shapes for the distance to them. The log of the intensity is fitted as linear in them."};
inline constexpr Option kFactors{
    .name = "factors",
    .type = OptionType::Rasters,
    .label = "Classes",
    .help =
        "Rasters of classes such as land cover, or layers of polygons, separated by commas. Each class is fitted "
        "against the first.",
    .form_help = "Rasters of classes such as land cover, or polygons. Each class is fitted against the first.",
    .advanced = true};
inline constexpr Option kFactorField{
    .name = "factor_field",
    .type = Field,
    .label = "Class field",
    .help = "The field that gives each of those polygons its class. Default: inside against outside.",
    .advanced = true};
inline constexpr Option kReweight{.name = "reweight",
                                  .type = Choice,
                                  .label = "Reweighting for the trend",
                                  .help =
                                      "How a trend is allowed for: by a weight of 1/intensity at each point, or "
                                      "globally in the set covariance, which lone points cannot sway.",
                                  .fallback = "local",
                                  .words = "local global",
                                  .advanced = true};
inline constexpr Option kBy{
    .name = "by",
    .type = Field,
    .label = "Plot field",
    .help = "A field of the window or of the points: one curve for each of its values, and a pooled curve.",
    .advanced = true};

inline constexpr Option kBandwidth = option::bandwidth(
    "The kernel's radius (for gaussian, its standard deviation). Default: 0.1 sqrt(5 / intensity) for epanechnikov, "
    "and as much smoothing for the others.",
    "auto", "");
inline constexpr Option kKernel = option::defaulting_to(option::kKernel, "epanechnikov");
inline constexpr Option kNearZero{
    .name = "near_zero",
    .type = Choice,
    .label = "Near zero",
    .help = "Reflect the kernel at distance zero, which removes the plain estimator's pole there.",
    .fallback = "reflect",
    .words = "reflect none",
    .advanced = true};
inline constexpr Option kVariance{
    .name = "variance",
    .type = Choice,
    .label = "Variance",
    .help =
        "The variance for random points: integrated over the real window, by the 1993 "
        "paper's approximations, or not at all. cluster adds that of a fitted cluster model.",
    .fallback = "exact",
    .words = "exact approximate none cluster",
    .advanced = true};

}  // namespace stipple::pairs
