#pragma once

// What points in a window are tested against.

#include "core/estimators/pairs/pair_summary.h"
#include "core/inference/null.h"
#include "core/inference/plane/recording.h"
#include "core/models/processes.h"

namespace stipple {

inline constexpr const char* kRandomPoints = "random points";

/// Draws as many independent points as the pattern has, with its weights in random order. They are uniform in the
/// window, or follow the trend. They are recorded as the data is: they include the points that its window was made
/// from, and are rounded alike. The window must outlive the null.
Null<Sample> independent_points(const Window& window, const Pattern& pattern, const PlanarRecording& recording,
                                const std::optional<Surface>& trend, Monitor& monitor);

/// Returns the summary's mean for `count` points, of which some are `fixed` and the others uniform. It is empty if the
/// summary has no random_values().
std::vector<double> mean_given(const std::vector<Vec2>& fixed, std::size_t count, const PairSummary& summary,
                               Monitor& monitor);

/// Deals two types out again among the places of both. Each type keeps its own weights, in random order.
Null<Sample> random_labels(const Pattern& first, const Pattern& second);

/// Picks as many cases at random from all the individuals, where the weights are whole counts of cases and of controls.
/// A draw has only the cases, and takes time in proportion to the smaller total.
Null<Sample> random_cases(const Sample& sample);

/// Deals as many cases as the first type's weight out among the points of the second, in proportion to their weights.
Null<Sample> cases_by_population(const Sample& sample);

}  // namespace stipple
