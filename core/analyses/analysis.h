#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "core/analyses/figure.h"
#include "core/inference/verdict.h"
#include "core/io/data/table.h"
#include "core/io/write/raster.h"
#include "core/options/arguments.h"

namespace stipple {

struct LayerSpec {
  std::string_view name;
  std::string_view help;
  /// How a GIS should draw it: "graduated" by `style_field`, "highlight", "outline", "points", or empty for a table.
  std::string_view style{};
  std::string_view style_field{};
  bool on_request = false;
  const Option* needs = nullptr;
  /// A field that numbers, from 1, lines that lie on one another and should be drawn side by side.
  std::string_view style_lane{};
};

/// What the caller will use, so that an analysis can spare the rest.
struct Wanted {
  std::vector<std::string> layers;
  bool figure = false;

  bool has(const LayerSpec& layer) const { return std::find(layers.begin(), layers.end(), layer.name) != layers.end(); }
};

struct Result {
  std::vector<Table> tables{};
  std::optional<Raster> raster{};
  Figure figure{};
  std::optional<Verdict> verdict{};  ///< On all the data.
  /// What defaults and words such as "auto" came to, by the option's name.
  std::map<std::string_view, std::string> used{};

  /// Empty if there is none.
  std::string verdict_name() const { return verdict ? std::string(name_of(*verdict)) : ""; }
  void note(const Option& option, std::string value) { used[option.name] = std::move(value); }
  /// Null is not noted.
  void note(const Option& option, double value) {
    if (!std::isnan(value)) note(option, fmt::format("{}", value));
  }
};

/// An analysis with its options checked: it loads, computes and reports.
using Task = std::function<Result(const Wanted&, Monitor&)>;

/// The task of an analysis whose plain struct of settings has `static Settings from(const Arguments&)`.
template <class Settings, Result (*Run)(const Settings&, const Wanted&, Monitor&)>
Task prepare(const Arguments& args) {
  return [settings = Settings::from(args)](const Wanted& wanted, Monitor& monitor) {
    return Run(settings, wanted, monitor);
  };
}

class Tiling;

/// All that the doors know of an analysis.
struct Analysis {
  std::string_view name;
  std::string_view title;
  std::string_view description;
  std::string_view example;       ///< The arguments of a command that runs in the source folder.
  std::string_view question;      ///< One of those below, under which a toolbox lists it.
  std::string_view essentials;    ///< The options that a form shows first, separated by spaces. Six fit.
  Options options;                ///< The first is the command's positional argument.
  std::vector<LayerSpec> layers;  ///< The main one first.
  /// The dataset whose CRS gives lengths their unit.
  const Option* unit_from = nullptr;
  /// If set, the result is a raster unless this option is given.
  const Option* raster_unless = nullptr;
  /// Whether its values lie on both sides of zero, and are drawn with kDivergingRamp.
  bool diverging = false;
  /// Checks the options without opening any data. Throws UsageError.
  Task (*prepare)(const Arguments&) = nullptr;
  /// If set, it can also run on points that no one process holds. Throws UsageError for an option that cannot.
  std::unique_ptr<Tiling> (*tile)(const Arguments&) = nullptr;
};

inline constexpr std::string_view kWhereDense = "Where are events dense?";
inline constexpr std::string_view kHowSpaced = "Do they cluster or repel?";
inline constexpr std::string_view kWhichModel = "Which model describes them?";

const std::vector<Analysis>& analyses();
/// Throws UsageError.
const Analysis& find_analysis(std::string_view name);

}  // namespace stipple
