#include "plugin/gdal/driver.h"

#include <gdal_priv.h>

#include <map>

#include "core/analyses/run.h"
#include "core/io/text/connection.h"
#include "plugin/algorithm/algorithm.h"

namespace stipple {
namespace {

/// Messages name options as flags of the command. This rewrites each as the key of an open option.
std::string with_keys(std::string text) {
  for (const Analysis& analysis : analyses()) {
    for (const Option* option : analysis.options) {
      const std::string flag = option->flag();
      for (std::size_t at = text.find(flag); at != std::string::npos; at = text.find(flag, at + 1)) {
        const char next = text[at + flag.size()];
        if (next != '-' && std::isalnum(static_cast<unsigned char>(next)) == 0)
          text.replace(at, flag.size(), upper(option->name));
      }
    }
  }
  return text;
}

/// Holds warnings back until the run is over, since a run diverts GDAL's error channel while it reads.
class DriverMonitor : public Monitor {
 public:
  void say(Tone tone, const std::string& text) override {
    if (tone == Tone::Warning) {
      warnings_.push_back(with_keys(text));
    } else {
      CPLDebug(kDriverName, "%s", with_keys(text).c_str());
    }
  }
  void show_progress(std::string_view stage, double fraction) override {
    const auto tenth = static_cast<int>(10 * fraction);
    if (tenth != std::exchange(tenth_, tenth))
      CPLDebug(kDriverName, "%s: %d%%", std::string(stage).c_str(), 10 * tenth);
  }
  void flush() {
    for (const std::string& warning : std::exchange(warnings_, {}))
      CPLError(CE_Warning, CPLE_AppDefined, "%s", warning.c_str());
  }

 private:
  std::vector<std::string> warnings_;
  int tenth_ = -1;
};

bool is_option(const std::string& key) {
  return std::any_of(analyses().begin(), analyses().end(), [&](const Analysis& analysis) {
    return std::any_of(analysis.options.begin(), analysis.options.end(),
                       [&](const Option* option) { return upper(option->name) == replaced(key, "-", "_"); });
  });
}

std::unique_ptr<GDALDataset> run_connection(const GDALOpenInfo& info, Monitor& monitor) {
  if (info.eAccess == GA_Update) {
    // Tools such as ogrinfo first ask for update quietly, and then try again.
    if ((info.nOpenFlags & GDAL_OF_VERBOSE_ERROR) == 0) return nullptr;
    throw UsageError("the {} driver is read-only; copy the result to a file to edit it", kDriverName);
  }

  // An option with @ before it is for whichever driver knows it. GDAL takes the @ off, so all that tells it from a
  // misspelt one is that GDAL has not just warned of it.
  const bool strict = std::string_view(CPLGetLastErrorMsg()).find("open option") != std::string_view::npos ||
                      !CPLFetchBool(info.papszOpenOptions, "VALIDATE_OPEN_OPTIONS", true);
  Connection connection = Connection::parse(info.pszFilename);
  for (CSLConstList item = info.papszOpenOptions; item != nullptr && *item != nullptr; ++item) {
    const std::string text = *item;
    const std::size_t equals = std::min(text.find('='), text.size());
    const std::string key = upper(text.substr(0, equals));
    // GDAL and its tools pass these to every driver.
    static constexpr std::array kGdalKeys{"NATIVE_DATA", "OVERVIEW_LEVEL", "ROOT_PATH", "VALIDATE_OPEN_OPTIONS"};
    if (std::find(kGdalKeys.begin(), kGdalKeys.end(), key) != kGdalKeys.end()) continue;
    if (!strict && !is_option(key)) continue;
    connection.options.emplace_back(key, equals < text.size() ? text.substr(equals + 1) : "yes");
  }

  Run run(find_analysis(connection.analysis), connection.options, monitor);
  const int asked = info.nOpenFlags & (GDAL_OF_RASTER | GDAL_OF_VECTOR);
  if (asked == GDAL_OF_VECTOR) run.prefer_layers();
  if (asked != 0 && (asked & (run.gives_raster() ? GDAL_OF_RASTER : GDAL_OF_VECTOR)) == 0) {
    throw UsageError("this {} gives {}", connection.analysis,
                     run.gives_raster() ? "a raster; open it with a raster tool such as gdal_translate"
                                        : "layers; open it with a vector tool such as ogr2ogr");
  }
  return run.dataset();
}

/// Makes a dataset that the memory driver created show as this driver's, and as read-only.
struct Ownership : GDALDataset {
  static void claim(GDALDataset& dataset, const char* name) {
    dataset.SetDescription(name);
    dataset.*& Ownership::poDriver = GetGDALDriverManager()->GetDriverByName(kDriverName);
    dataset.*& Ownership::eAccess = GA_ReadOnly;
  }
};

/// No exception may cross from here into the host.
GDALDataset* open_connection(GDALOpenInfo* info) {
  if (!Connection::matches(info->pszFilename)) return nullptr;
  DriverMonitor monitor;
  try {
    try {
      std::unique_ptr<GDALDataset> dataset = run_connection(*info, monitor);
      monitor.flush();
      if (dataset) Ownership::claim(*dataset, info->pszFilename);
      return dataset.release();
    } catch (const std::exception& error) {
      monitor.flush();
      CPLError(CE_Failure, CPLE_OpenFailed, "%s", with_keys(error.what()).c_str());
    }
  } catch (...) {
    CPLError(CE_Failure, CPLE_OpenFailed, "%s failed unexpectedly", kDriverName);
  }
  return nullptr;
}

/// Returns the XML that declares the open options, with one entry for each key. Where analyses explain a key
/// differently, the entry carries each explanation.
std::string open_option_list() {
  std::map<std::string, std::map<std::string, std::vector<std::string>>> uses;
  for (const Analysis& analysis : analyses()) {
    for (const Option* option : analysis.options)
      uses[upper(option->name)][option->explanation()].emplace_back(analysis.name);
  }

  // All are declared as strings: the analysis checks each value itself, with a better message.
  std::string xml = "<OpenOptionList>";
  for (const auto& [key, helps] : uses) {
    std::vector<std::string> parts;
    for (const auto& [help, names] : helps) parts.push_back(fmt::format("[{}] {}", join(names, ", "), help));
    const std::unique_ptr<char, void (*)(void*)> escaped(CPLEscapeString(join(parts, " ").c_str(), -1, CPLES_XML),
                                                         VSIFree);
    xml += fmt::format(R"(<Option name="{}" type="string" description="{}"/>)", key, escaped.get());
  }
  return xml + "</OpenOptionList>";
}

}  // namespace
}  // namespace stipple

const stipple::DriverParts* stipple_driver_parts() {
  using namespace stipple;
  static const DriverParts kParts = [] {
    DriverParts parts{std::string(release()), open_option_list(), {}, open_connection};
    for (const Analysis& analysis : analyses()) parts.analyses.emplace_back(analysis.name);
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0)
    parts.command = new_command;
#endif
    return parts;
  }();
  return &kParts;
}
