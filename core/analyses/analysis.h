#pragma once

#include "core/analyses/report.h"
#include "core/options/arguments.h"

namespace stipple {

/// An analysis with its options checked. It loads, computes and reports.
using Task = std::function<void(Report&)>;

/// Makes the task of an analysis whose plain struct of settings has `static Settings from(const Arguments&)`.
template <class Settings, void (*Run)(const Settings&, Report&)>
Task prepare(const Arguments& args) {
  return [settings = Settings::from(args)](Report& report) { Run(settings, report); };
}

class Tiling;

inline constexpr std::string_view kInWindow = "in a window";

/// All that the doors know of an analysis.
struct Analysis {
  std::string_view name;
  std::string_view title;
  std::string_view description;
  std::string_view example;           ///< These are the arguments of a command that runs in the source folder.
  std::string_view question;          ///< A toolbox lists it under this, which is one of those below.
  std::string_view essentials;        ///< A form shows these options first. They are separated by spaces, and six fit.
  Options options;                    ///< The first is the command's positional argument.
  Options withheld{};                 ///< Its shared settings read these too, but it does not offer them.
  std::vector<LayerSpec> layers;      ///< The main one comes first.
  const Option* unit_from = nullptr;  ///< The CRS of this dataset gives lengths their unit.
  const Option* raster_unless = nullptr;  ///< If it is set, the result is a raster unless this option is given.
  bool has_raster_beside = false;  ///< If so, its result is layers, but a file that can hold a raster too gets one.
  bool diverging = false;          ///< If so, its values lie on both sides of zero, and take kDivergingRamp.
  /// This checks the options without opening any data, and throws UsageError.
  std::function<Task(const Arguments&)> prepare{};
  /// If it is set, the analysis can also run on points that no one process holds. It throws UsageError for an option
  /// that cannot.
  std::unique_ptr<Tiling> (*tile)(const Arguments&) = nullptr;

  /// A question that can be asked in several kinds of place has an analysis for each, and the options and layers of
  /// all. The first whose `chosen_by` has an option that is given does the work, and otherwise the last.
  std::vector<Analysis> places{};
  std::string_view where = kInWindow;  ///< A place completes "events …" with this, as in "on a network".
  Options chosen_by{};
};

/// A toolbox sorts the questions by their letters, and must have this one first.
inline constexpr std::string_view kFirstLook = "A first look";
inline constexpr std::string_view kWhereDense = "Where are events dense?";
inline constexpr std::string_view kHowSpaced = "Do they cluster or repel?";
inline constexpr std::string_view kWhen = "Does time matter?";
inline constexpr std::string_view kWhatMissed = "What does a line miss?";
inline constexpr std::string_view kWhichModel = "Which model describes them?";

inline constexpr std::array kQuestions{kFirstLook, kWhereDense, kHowSpaced, kWhen, kWhatMissed, kWhichModel};

/// The analyses `network` and `transect` ask all of these at once, and each can be asked of them alone.
enum class Question { All, Intensity, Hotspots, Pairs };
Analysis on_network(Question question);
Analysis along_transects(Question question);

const std::vector<Analysis>& analyses();
/// Throws UsageError.
const Analysis& find_analysis(std::string_view name);

}  // namespace stipple
