#pragma once

#include <string>

#include "core/analyses/analysis.h"

namespace stipple {

// The options of the command itself.
inline constexpr Option kFormat{.name = "format",
                                .help = "The output's GDAL format, if its extension does not tell. Also -f."};
inline constexpr Option kCreationOption{
    .name = "co", .help = "A creation option of the output format, as KEY=VALUE. May be repeated."};
inline constexpr Option kLayerOption{
    .name = "lco", .help = "A layer creation option of the output format, as KEY=VALUE. May be repeated."};
inline constexpr Option kPlot{.name = "plot", .help = "Also draw a figure, to this .png, .svg or .pdf file."};
inline constexpr Option kOverwrite{
    .name = "overwrite", .type = OptionType::Flag, .help = "Replace files that exist. An input is never replaced."};
inline constexpr Option kQuiet{
    .name = "quiet", .type = OptionType::Flag, .help = "Show only warnings and errors. Also -q."};
inline constexpr Option kProgress{
    .name = "progress", .type = OptionType::Flag, .help = "Report progress as lines, for another program to read."};
inline constexpr Option kJsonUsage{
    .name = "json_usage", .type = OptionType::Flag, .help = "Describe the options and layers as JSON, and stop."};

Options command_options();

std::string overview();
std::string help(const Analysis& analysis);
/// One analysis, or with null the whole command.
std::string json_usage(const Analysis* analysis);

}  // namespace stipple
