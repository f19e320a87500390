#pragma once

#include <optional>
#include <string>

#include "core/analyses/analysis.h"
#include "core/io/write/output.h"

namespace stipple {

struct Command {
  const Analysis* analysis = nullptr;
  KeyValues options;
  OutputRequest output;
  std::string plot;
  bool quiet = false;
  bool progress = false;
};

/// Nothing if the command only asked for help, the version or the usage, which is then printed. Throws UsageError.
std::optional<Command> parse_command_line(int argc, char** argv);

}  // namespace stipple
