#pragma once

// The options that say how a result is written to a file.

#include "core/options/option.h"

namespace stipple {

inline constexpr Option kFormat{.name = "format",
                                .help = "The output's GDAL format, if its extension does not tell. Also -f."};
inline constexpr Option kCreationOption{
    .name = "co", .help = "A creation option of the output format, as KEY=VALUE. May be repeated."};
inline constexpr Option kLayerOption{
    .name = "lco", .help = "A layer creation option of the output format, as KEY=VALUE. May be repeated."};
inline constexpr Option kOverwrite{
    .name = "overwrite", .type = OptionType::Flag, .help = "Replace files that exist. An input is never replaced."};

}  // namespace stipple
