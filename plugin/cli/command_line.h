#pragma once

#include <optional>
#include <string>

#include "plugin/job/job.h"

namespace stipple {

struct Command {
  Job job;
  bool quiet = false;
  bool progress = false;
};

/// Nothing if the command only asked for help, the version or the usage, which is then printed. Throws UsageError.
std::optional<Command> parse_command_line(int argc, char** argv);

}  // namespace stipple
