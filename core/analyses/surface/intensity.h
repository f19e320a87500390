#pragma once

#include "core/analyses/surface/choice.h"
#include "core/analyses/surface/field_output.h"
#include "core/analyses/tiling.h"
#include "core/estimators/surface/intensity_surface.h"

namespace stipple::surface {

inline constexpr LayerSpec kValues(
    "intensity", "The points or polygons evaluated at, with their fields and the intensity",
    {field::kInputs,
     field::real(
         "intensity",
         "The intensity, or its mean over a polygon. Of lines it is their length, in the measuring unit, per area"),
     kZoneCount, field::kQueryId},
    {"graduated", "intensity"}, {.needs = &kAt.path});
inline constexpr Option kAdaptive{
    .name = "adaptive",
    .type = OptionType::Flag,
    .label = "Adaptive bandwidth",
    .help =
        "Narrow the kernel where points are dense, and widen it where they are sparse. Any edge "
        "correction is then at each event."};

struct IntensitySettings {
  Settings shared;
  FieldSettings output;
  NamedValue bandwidth;
  EdgeCorrection edge;
  bool adaptive;

  static IntensitySettings from(const Arguments& args) {
    if (args.given(kMaxDistance) && !args.is(kBandwidth, "auto"))
      throw UsageError("{} needs {} auto", kMaxDistance, kBandwidth);
    IntensitySettings settings{Settings::from(args), FieldSettings::from(args), args.named(kBandwidth),
                               static_cast<EdgeCorrection>(args.choice(option::kEdge)), args.given(kAdaptive)};
    settings.shared.mapped.takes_lines = true;
    return settings;
  }
};

/// Each tile's points add their kernels to the cells in reach, so no tile needs a margin.
std::unique_ptr<Tiling> tile_intensity(const Arguments& args);

}  // namespace stipple::surface
