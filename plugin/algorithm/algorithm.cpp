#include "plugin/algorithm/algorithm.h"

#include <gdal_priv.h>
#include <gdalalgorithm.h>

#include <deque>
#include <filesystem>

#include "core/analyses/shared/options.h"
#include "core/io/read/files.h"
#include "core/io/read/lent_datasets.h"
#include "core/io/write/write_failure.h"
#include "plugin/algorithm/command_monitor.h"
#include "plugin/job/job.h"
#include "plugin/job/output_options.h"

namespace stipple {
namespace {

/// An option, with a place for GDAL to put its value in, of whichever type it has.
struct Argument {
  const Option* option = nullptr;
  GDALAlgorithmArg* declared = nullptr;
  bool flag = false;
  int integer = 0;
  double real = 0;
  std::string text{};
  std::vector<std::string> texts{};
  GDALArgDatasetValue dataset{};
  std::vector<GDALArgDatasetValue> datasets{};

  std::vector<GDALArgDatasetValue*> given_datasets() {
    std::vector<GDALArgDatasetValue*> given;
    if (declared->GetType() == GAAT_DATASET && declared->IsExplicitlySet()) given.push_back(&dataset);
    for (GDALArgDatasetValue& one : datasets) given.push_back(&one);
    return given;
  }

  /// For any type but datasets.
  std::string as_text() const {
    const GDALAlgorithmArgType type = declared->GetType();
    return type == GAAT_BOOLEAN       ? (flag ? "yes" : "no")
           : type == GAAT_INTEGER     ? std::to_string(integer)
           : type == GAAT_REAL        ? fmt::format("{}", real)
           : type == GAAT_STRING_LIST ? join(texts, ",")
                                      : text;
  }
};

class Command : public GDALAlgorithm {
 public:
  explicit Command(const Analysis& analysis)
      : GDALAlgorithm(std::string(analysis.name), std::string(analysis.title) + ".", ""), analysis_(analysis) {
    m_longDescription =
        fmt::format("{}\n\nExample:\n  gdal stipple {} {}", analysis.description, analysis.name, analysis.example);
    m_supportsStreamedOutput = true;
    AddProgressArg();
    declare(*analysis.options[0]).SetPositional().SetRequired();
    declare_output();
    for (const Option* option : std::span(analysis.options).subspan(1)) declare(*option);
  }

  /// GDAL removes an output that exists as soon as it has checked the arguments. So it is not shown the name.
  bool ValidateArguments() override {
    const bool is_named = !output_.GetName().empty() && output_.GetDatasetRef() == nullptr;
    const std::string name = output_.GetName();
    if (is_named) output_.Set(std::string());
    const bool is_valid = GDALAlgorithm::ValidateArguments();
    if (is_named) output_.Set(name);
    if (writes_to_terminal()) m_progressBarRequested = false;
    return is_valid && (!IsGDALGOutput() || guarded([&] { prepare_to_be_saved(); }));
  }

 private:
  GDALInConstructionAlgorithmArg& declare(const Option& option) {
    Argument& argument = arguments_.emplace_back();
    GDALInConstructionAlgorithmArg& declared = typed(option, argument);
    argument.option = &option;
    argument.declared = &declared;
    declared.SetCategory(option.advanced ? GAAC_ADVANCED : GAAC_BASE);
    if (option.required) declared.SetRequired();
    if (declared.GetType() == GAAT_STRING || declared.GetType() == GAAT_STRING_LIST)
      declared.SetMetaVar(upper(option.type_name()));
    if (option.type == OptionType::Layer && option.parent == GDAL_ARG_NAME_INPUT)
      declared.AddHiddenAlias("layer").AddShortNameAlias('l');
    if (&option == &option::kThreads) declared.AddHiddenAlias("num-threads").AddShortNameAlias('j');

    std::vector<std::string> words = option.choices();
    for (const LayerSpec& layer : analysis_.layers) {
      if (&option == &option::kResult) words.emplace_back(layer.name);
    }
    if (declared.GetType() == GAAT_STRING && !words.empty())
      declared.SetAutoCompleteFunction([words](const std::string&) { return words; });
    return declared;
  }

  /// A length may have a unit, and so it is text, as is a number that may also be a word.
  GDALInConstructionAlgorithmArg& typed(const Option& option, Argument& argument) {
    using enum OptionType;
    const std::string name = option.flag().substr(2);
    const std::string help(option.help);
    const char letter = name == GDAL_ARG_NAME_INPUT ? 'i' : 0;
    const auto number = plain_number(option.fallback);
    if (option.type == Flag) return AddArg(name, letter, help, &argument.flag);
    if (option.type == Numbers || option.type == Lengths) return AddArg(name, letter, help, &argument.texts);
    if (option.type == Vector || option.type == Raster || option.type == Rasters) {
      // A window may be a raster mask, and a covariate shapes. Stipple opens a name itself, as it may be WKT or a table
      // that GDAL would misread.
      const int kinds = option.type == Raster                                 ? GDAL_OF_RASTER
                        : option.type == Rasters || option.holds == "polygon" ? GDAL_OF_VECTOR | GDAL_OF_RASTER
                                                                              : GDAL_OF_VECTOR;
      auto& dataset = option.type == Rasters ? AddArg(name, letter, help, &argument.datasets, kinds)
                                             : AddArg(name, letter, help, &argument.dataset, kinds);
      SetAutoCompleteFunctionForFilename(dataset, kinds);
      return dataset.SetAutoOpenDataset(false);
    }
    if (option.type == Integer && option.words.empty() && option.most <= INT_MAX) {
      auto& integer = AddArg(name, letter, help, &argument.integer);
      return number ? integer.SetDefault(static_cast<int>(*number)) : integer;
    }
    if ((option.type == Integer || option.type == Number) && option.words.empty()) {
      auto& real = AddArg(name, letter, help, &argument.real);
      return number ? real.SetDefault(*number) : real;
    }
    auto& text = AddArg(name, letter, help, &argument.text);
    if (std::vector<std::string> choices = option.choices(); option.type == Choice) text.SetChoices(choices);
    for (const std::string& word : split(option.type == Choice ? option.words : "", " ")) {
      if (word.find('=') != std::string::npos) text.SetHiddenChoices(word.substr(0, word.find('=')));
    }
    return option.fallback.empty() ? text : text.SetDefault(std::string(option.fallback));
  }

  void declare_output() {
    const int kinds = analysis_.raster_unless != nullptr ? GDAL_OF_RASTER | GDAL_OF_VECTOR : GDAL_OF_VECTOR;
    AddOutputDatasetArg(&output_, kinds, false, "The result. Without it, a command prints the first layer as CSV.")
        .SetPositional()
        .SetAutoOpenDataset(false)
        .SetDatasetInputFlags(GADV_NAME);
    AddOutputFormatArg(&job_.format, true, true);
    AddCreationOptionsArg(&job_.creation_options);
    AddLayerCreationOptionsArg(&job_.layer_options);
    const auto add = [&](const Option& option, auto* value) {
      AddArg(option.flag().substr(2), 0, std::string(option.help), value);
    };
    add(kOverwrite, &job_.overwrite);
    add(kUpdate, &job_.update);
    add(kPrefix, &job_.prefix);
    add(kPlot, &job_.plot);
    add(kReport, &job_.report);
    add(kHideEvents, &job_.hides_events);
    AddOutputStringArg(&findings_, "The findings, and any notices.");
  }

  bool stays_in_memory() const {
    const std::string format = lower(job_.format);
    return format == "mem" || format == "memory" || format == "stream" ||
           (output_.GetName().empty() && !IsCalledFromCommandLine());
  }
  bool writes_to_terminal() const {
    return !stays_in_memory() && (output_.GetName().empty() || output_.GetName() == "/vsistdout/");
  }

  /// No exception may cross from here into GDAL.
  bool guarded(const std::function<void()>& work) const {
    try {
      work();
      return true;
    } catch (const ClosedPipe&) {
      return false;
    } catch (const Interrupted&) {
      ReportError(CE_Failure, CPLE_UserInterrupt, "interrupted; nothing was written");
    } catch (const std::exception& error) {
      ReportError(CE_Failure, CPLE_AppDefined, "%s", error.what());
    }
    return false;
  }

  /// A saved command looks for its inputs from its own folder.
  std::string path_of(const std::string& name) const {
    const std::string& folder = GetReferencePathForRelativePaths();
    const std::string beside = (std::filesystem::path(folder) / name).string();
    return !folder.empty() && exists(beside) ? beside : name;
  }

  KeyValues given_options(LentDatasets& lent) {
    KeyValues options;
    for (Argument& argument : arguments_) {
      const std::string name(argument.option->name);
      const std::vector<GDALArgDatasetValue*> datasets = argument.given_datasets();
      for (GDALArgDatasetValue* value : datasets) {
        GDALDataset* open = value->GetDatasetRef();
        options.emplace_back(name, open != nullptr ? lent.add(*open, name) : path_of(value->GetName()));
      }
      if (datasets.empty() && argument.declared->IsExplicitlySet()) options.emplace_back(name, argument.as_text());
    }
    return options;
  }

  /// GDAL writes a .gdalg.json file without running the command, so a mistake would show only when the file is opened.
  void prepare_to_be_saved() {
    namespace fs = std::filesystem;
    refuse_figure();
    LentDatasets lent;
    Monitor silent;
    const stipple::Run checked(analysis_, given_options(lent), silent);
    std::error_code ignored;
    if (fs::equivalent(fs::absolute(output_.GetName()).parent_path(), ".", ignored)) return;
    for (Argument& argument : arguments_) {
      for (GDALArgDatasetValue* value : argument.given_datasets()) {
        if (fs::exists(value->GetName(), ignored)) value->Set(fs::absolute(value->GetName()).string());
      }
    }
  }

  void refuse_figure() const {
    if (!job_.plot.empty() || !job_.report.empty())
      throw UsageError("a saved command may not write files; leave out {}", job_.plot.empty() ? kReport : kPlot);
  }

  void execute(Monitor& monitor) {
    if (m_executionForStreamOutput) refuse_figure();
    LentDatasets lent;
    job_.analysis = &analysis_;
    job_.options = given_options(lent);
    job_.output = output_.GetName();
    if (stays_in_memory()) return output_.Set(job_.dataset(monitor));
    const bool is_raster = job_.write(monitor).raster && analysis_.raster_unless != nullptr;
    if (IsCalledFromCommandLine() || writes_to_terminal()) return;
    const CPLErrorStateBackuper quiet(CPLQuietErrorHandler);
    if (auto written = open_read_only(job_.output, is_raster ? GDAL_OF_RASTER : GDAL_OF_VECTOR))
      output_.Set(std::move(written));
  }

  bool RunImpl(GDALProgressFunc report, void* data) override {
    CommandMonitor monitor(report, data, IsCalledFromCommandLine());
    std::exception_ptr failure;
    try {
      execute(monitor);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    // The warnings come first, so that the last error is the reason.
    monitor.finish(!failure);
    if (failure) return guarded([&] { std::rethrow_exception(failure); });

    const GDALAlgorithmArg* quiet = GetArg("quiet");
    if (IsCalledFromCommandLine() && quiet != nullptr && quiet->Get<bool>()) return true;
    if (writes_to_terminal()) {
      std::fputs(monitor.text().c_str(), stderr);
    } else {
      findings_ = monitor.text();
    }
    return true;
  }

  const Analysis& analysis_;
  std::deque<Argument> arguments_;
  Job job_;
  GDALArgDatasetValue output_;
  std::string findings_;
};

class Commands : public GDALContainerAlgorithm {
 public:
  Commands() : GDALContainerAlgorithm("stipple", "Point-pattern statistics for survey data.") {
    for (const Analysis& analysis : analyses()) {
      GDALAlgorithmRegistry::AlgInfo info;
      info.m_name = analysis.name;
      info.m_creationFunc = [&analysis] { return std::make_unique<Command>(analysis); };
      RegisterSubAlgorithm(info);
    }
  }
};

}  // namespace

GDALAlgorithm* new_command(const std::vector<std::string>& path) {
  if (path.empty()) return new Commands;
  const auto named = std::find_if(analyses().begin(), analyses().end(), [&](auto& one) { return one.name == path[0]; });
  return named != analyses().end() ? new Command(*named) : nullptr;
}

}  // namespace stipple
