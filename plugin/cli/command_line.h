#pragma once

#include <optional>
#include <string>

#include "plugin/cli/terminal.h"
#include "plugin/job/job.h"

namespace stipple {

struct Command {
  Job job;
  Terminal::Style style;
};

/// Gives nothing if the command only asked for help, the version or the usage, and prints that. Throws UsageError.
std::optional<Command> parse_command_line(int argc, char** argv);

}  // namespace stipple
