#pragma once

#include <string>

#include "core/analyses/analysis.h"
#include "plugin/job/output_options.h"

namespace stipple {

// The options of the command itself, beside those of its output.
inline constexpr Option kQuiet{
    .name = "quiet", .type = OptionType::Flag, .help = "Show only warnings and errors. Also -q."};
inline constexpr Option kProgress{
    .name = "progress", .type = OptionType::Flag, .help = "Report progress as lines, for another program to read."};
inline constexpr Option kJsonLog{.name = "json_log",
                                 .type = OptionType::Flag,
                                 .help =
                                     "Write progress, notices, warnings, findings and errors to standard error as "
                                     "lines of JSON, for another program to read."};
inline constexpr Option kJsonUsage{
    .name = "json_usage", .type = OptionType::Flag, .help = "Describe the options and layers as JSON, and stop."};

Options command_options();

std::string overview();
std::string help(const Analysis& analysis);
/// Describes one analysis, or with null the whole command.
std::string json_usage(const Analysis* analysis);

}  // namespace stipple
