#include "plugin/cli/command_line.h"

#include <gdal.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "core/analyses/run.h"
#include "core/io/text/text.h"
#include "plugin/cli/usage.h"

namespace stipple {
namespace {

std::optional<Command> print(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  return std::nullopt;
}

std::string version_line() { return fmt::format("stipple {} (GDAL {})\n", release(), GDALVersionInfo("RELEASE_NAME")); }

/// Reports the first argument that nothing took.
void refuse_extras(const CLI::App& app, const Analysis& analysis) {
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");
  if (extras.empty()) return;
  if (!extras[0].starts_with('-')) {
    throw UsageError("{} is one argument too many; quote any value that has spaces, and see stipple {} --help",
                     in_quotes(extras[0]), analysis.name);
  }
  std::vector<std::string> flags;
  for (const Option* option : joined({analysis.options, command_options()})) flags.push_back(option->flag());
  const std::string given = extras[0].substr(0, extras[0].find('='));
  throw UsageError("{} has no option {}; the nearest is {}", analysis.name, in_quotes(given),
                   nearest_name(given, flags));
}

}  // namespace

std::optional<Command> parse_command_line(int argc, char** argv) {
  const std::string first = argc > 1 ? argv[1] : "";
  if (first == "--help" || first == "-h" || first == "help") return print(overview());
  if (first == "--version") return print(version_line());
  if (first == kJsonUsage.flag()) return print(json_usage(nullptr));
  if (first.empty()) throw UsageError("name an analysis\n\n{}", trim(overview()));

  Command command;
  Job& job = command.job;
  const Analysis& analysis = *(job.analysis = &find_analysis(first));
  CLI::App app;
  app.allow_extras();
  bool wants_json = false;
  bool wants_version = false;
  for (const Option* option : analysis.options) {
    const auto keep = [&job, option](const CLI::results_t& values) {
      for (const std::string& value : values) job.options.emplace_back(option->name, value);
      return true;
    };
    const bool positional = option == analysis.options[0];
    CLI::Option* added =
        app.add_option(positional ? "first" : option->flag(), keep)->expected(option->type == OptionType::Flag ? 0 : 1);
    if (!positional) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
  app.add_option("second", job.output);
  app.add_option("-f," + kFormat.flag(), job.format);
  app.add_option(kCreationOption.flag(), job.creation_options)->allow_extra_args(false);
  app.add_option(kLayerOption.flag(), job.layer_options)->allow_extra_args(false);
  app.add_option(kPlot.flag(), job.plot);
  app.add_option(kReport.flag(), job.report);
  app.add_flag(kHideEvents.flag(), job.hides_events);
  app.add_flag(kOverwrite.flag(), job.overwrite);
  app.add_flag(kUpdate.flag(), job.update);
  app.add_option(kPrefix.flag(), job.prefix);
  app.add_flag("-q," + kQuiet.flag(), command.style.quiet);
  app.add_flag(kProgress.flag(), command.style.progress_lines);
  app.add_flag(kJsonLog.flag(), command.style.json);
  app.add_flag(kJsonUsage.flag(), wants_json);
  app.add_flag("--version", wants_version);
  try {
    app.parse(argc - 1, argv + 1);
  } catch (const CLI::CallForHelp&) {
    return print(help(analysis));
  } catch (const CLI::ParseError& error) {
    throw UsageError("{}; see stipple {} --help", trim(error.what()), analysis.name);
  }
  if (wants_json) return print(json_usage(&analysis));
  if (wants_version) return print(version_line());
  refuse_extras(app, analysis);
  if (app.count("first") == 0)
    throw UsageError("{} is missing; see stipple {} --help", upper(analysis.options[0]->name), analysis.name);
  return command;
}

}  // namespace stipple
