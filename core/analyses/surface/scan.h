#pragma once

// What hotspots and risk share: the test of where points are denser than expected, in words, in layers and on a map.

#include "core/analyses/shared/hotspot_output.h"
#include "core/analyses/surface/at_risk.h"

namespace stipple::surface {

template <class... More>
constexpr LayerSpec areas_with(More... more) {
  return {"hotspots",
          "The areas that are denser than chance, ranked",
          {field::kHeld, field::kExpected, field::real("area", "Its area"), field::kPeak, field::kExcess, field::kRank,
           field::kFoundAt, field::kTotal, field::kRatio, field::kParent, field::kTop, more...},
          ranked_as("areas")};
}
inline constexpr LayerSpec kRiskAreas = areas_with();
inline constexpr LayerSpec kHotspotAreas = areas_with(field::kCourse);
inline constexpr LayerSpec kHotspotSummary(
    "summary", "The test's result",
    {field::kN, field::kOthers, field::kArea, field::whole("n_hotspots", "The number of hotspots"),
     field::real("bandwidth", "The bandwidth of the figure"), field::kKernel, field::kUnit, field::kPer,
     field::real("p_value", "The p-value of the test"),
     field::words("verdict", "`clustered` if any place is denser or emptier than chance, and otherwise `random`"),
     field::kPVerdict});

struct WindowScan {
  Evidence evidence;
  std::shared_ptr<const PlaneScan> shown;  ///< The test's z is in the cells of this.
};

/// Searches for hotspots, and gives the verdict. Without a bandwidth it looks at a whole ladder, since one that was
/// chosen from the data would flatter it.
WindowScan scan_window(const Data& data, const Settings& settings, std::optional<double> bandwidth,
                       const Testing& testing, Report& report);

/// Adds the layers `hotspots` and `summary`. The bandwidth is that of the figure.
void add_scan_layers(const Evidence& evidence, double bandwidth, const Data& data, const Settings& settings,
                     Report& report);

/// Returns the marks for a map: the points or cases, and then the hotspots.
std::vector<Series> scan_marks(const Data& data, std::span<const Hotspot> hotspots);

}  // namespace stipple::surface
