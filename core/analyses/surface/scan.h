#pragma once

// What hotspots and risk share: the test of where points are denser than expected, in words and on a map.

#include "core/analyses/surface/choice.h"
#include "core/estimators/trend/trend.h"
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

struct WindowScan {
  Evidence evidence;
  std::shared_ptr<const PlaneScan> shown;  ///< The test's z is in the cells of this.
};

struct ScanPlan {
  /// Without one, the test looks at a whole ladder: a bandwidth that was chosen from the data would flatter it.
  std::optional<double> bandwidth;
  /// The hotspots of the rung nearest to this are reported before others.
  std::optional<double> preferred;
  const Trend* trend = nullptr;
};

/// Throws DataError unless each type has some weight.
void check_weights(const Data& data);

/// Searches for hotspots, and gives the verdict.
WindowScan scan_window(const Data& data, const Settings& settings, const ScanPlan& plan, const Testing& testing,
                       Report& report);

/// Returns the marks for a map: the points or cases, and then the hotspots.
std::vector<Series> scan_marks(const Data& data, std::span<const Hotspot> hotspots);

}  // namespace stipple::surface
