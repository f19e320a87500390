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
    .name = "overwrite",
    .type = OptionType::Flag,
    .help =
        "Replace files that exist; in a GeoPackage or geodatabase, only earlier results. An input is never replaced."};
inline constexpr Option kUpdate{.name = "update",
                                .type = OptionType::Flag,
                                .help = "Add the result to a GeoPackage or geodatabase that exists, even an input."};
inline constexpr Option kPrefix{.name = "prefix", .help = "Put this before the name of each layer."};
inline constexpr Option kPlot{.name = "plot", .help = "Also draw a figure, to this .png, .svg or .pdf file."};

inline constexpr Option kReport{.name = "report",
                                .help = "Also write a page that needs no other file, to this .html file."};
inline constexpr Option kHideEvents{
    .name = "hide_events",
    .type = OptionType::Flag,
    .help = "Leave the positions and fields of single events out of that page. It says what it still reveals."};

}  // namespace stipple
