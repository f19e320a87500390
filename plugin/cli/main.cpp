#include <gdal.h>

#include "core/analyses/run.h"
#include "core/io/system.h"
#include "core/io/write/write_failure.h"
#include "plugin/cli/command_line.h"
#include "plugin/cli/plot_file.h"
#include "plugin/cli/terminal.h"
#include "plugin/gdal/driver.h"

namespace stipple {
namespace {

void execute(const Command& command, Terminal& terminal) {
  Run run(*command.analysis, command.options, terminal);
  // Registered here, the driver serves STIPPLE: strings as inputs whether or not the plugin is installed.
  GDALRegister_STIPPLE();
  GDALAllRegister();
  Output output(command.output, run.gives_raster(), terminal);
  std::optional<PlotFile> plot;
  if (!command.plot.empty()) plot.emplace(command.plot, command.output.overwrite);
  if (plot && std::filesystem::weakly_canonical(std::filesystem::absolute(command.plot)) ==
                  std::filesystem::weakly_canonical(std::filesystem::current_path() / command.output.path)) {
    throw UsageError("the figure and the output are the same file; give them different names");
  }
  if (!output.holds_several_layers()) run.keep_main_layer(output.format());
  output.check({run.inputs()}, run.gives_raster() ? std::vector<std::string>{kRasterLayer} : run.layers());
  if (plot) plot->check(run.inputs());

  // Until something is written there is nothing to tidy up, and GDAL and GEOS have steps that cannot be interrupted.
  Terminal::stop_at_once(true);
  Outcome outcome = run.execute(plot.has_value());
  Terminal::stop_at_once(false);
  if (plot) plot->check(outcome.read.files);
  if (plot) plot->draw(outcome.result.figure);
  try {
    if (outcome.result.raster) {
      output.write(*outcome.result.raster, outcome.metadata, outcome.read);
    } else {
      output.write(std::move(outcome.result.tables), outcome.metadata, outcome.read);
    }
  } catch (const ClosedPipe&) {
    if (plot) plot->commit(terminal);
    throw;
  }
  if (plot) plot->commit(terminal);
}

}  // namespace
}  // namespace stipple

int main(int argc, char** argv) {
  using namespace stipple;
  os::keep_freed_memory();
  Terminal terminal;
  try {
    if (const std::optional<Command> command = parse_command_line(argc, argv)) {
      terminal.start(command->quiet, command->progress);
      execute(*command, terminal);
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
