#include <gdal.h>

#include "core/io/system.h"
#include "core/io/write/write_failure.h"
#include "plugin/cli/command_line.h"
#include "plugin/cli/terminal.h"
#include "plugin/gdal/driver.h"

int main(int argc, char** argv) {
  using namespace stipple;
  os::keep_freed_memory();
  Terminal terminal;
  try {
    if (std::optional<Command> command = parse_command_line(argc, argv)) {
      terminal.start(command->style);
      // Registered here, the driver serves STIPPLE: strings as inputs whether or not the plugin is installed.
      register_driver(*stipple_driver_parts());
      GDALAllRegister();
      // GDAL and GEOS have steps that cannot be interrupted.
      command->job.computing = Terminal::stop_at_once;
      terminal.list(command->job.write(terminal).findings);
    }
    return 0;
  } catch (const Interrupted&) {
    terminal.fail("interrupted; nothing was written");
    return Terminal::signal_status();
  } catch (const ClosedPipe&) {
    constexpr int kAsForSigpipe = 141;
    return kAsForSigpipe;
  } catch (const UsageError& error) {
    terminal.fail(error.what());
    return 2;
  } catch (const std::exception& error) {
    terminal.fail(error.what());
    return 1;
  }
}
