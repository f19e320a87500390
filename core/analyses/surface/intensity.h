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
    settings.shared.mapped.columns.time = TimeSettings::from(args);
    for (const Option* other : {&kAdaptive, &kAt.path}) args.forbid(option::kTimeField, *other);
    return settings;
  }
};

/// Returns the map of each period. Throws DataError if the periods are too many.
std::vector<Raster::Frame> frames_of(const Data& data, const Smoother& smoother, EdgeCorrection edge, Report& report);
/// Draws the mean of all periods, whose sum is `whole`, over the first, the middle and the last on one scale of
/// colours.
std::vector<Panel> frame_panels(const std::vector<Raster::Frame>& frames, const FieldView& whole, const Data& data);

/// Each tile's points add their kernels to the cells in reach, so no tile needs a margin.
std::unique_ptr<Tiling> tile_intensity(const Arguments& args);

}  // namespace stipple::surface
