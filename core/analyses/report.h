#pragma once

#include <chrono>
#include <map>
#include <thread>

#include "core/analyses/figure.h"
#include "core/analyses/forecast.h"
#include "core/analyses/layer.h"
#include "core/analyses/method.h"
#include "core/inference/verdict.h"
#include "core/io/read/input_log.h"
#include "core/io/text/text.h"
#include "core/io/write/raster.h"

namespace stipple {

/// One statement about the data. Every door renders these, and none takes a sentence apart.
struct Finding {
  /// The first three are in the order of the Verdict enumeration. A note describes, and claims nothing.
  enum class Kind { Random, Clustered, Regular, Hotspot, Outbreak, Together, Apart, Differs, Note };

  Kind kind = Kind::Note;
  std::string text;  ///< It is one or more whole sentences.
  double p_value = kNull;
  Interval range{kNull, kNull};  ///< It speaks of the distances in this range.
  std::string place{};           ///< This part of the text says where, which a page that hides events leaves out.
  std::string_view analysis{};   ///< In a study, this part made it.

  static Kind kind_of(Verdict verdict) { return static_cast<Kind>(verdict); }
  std::string_view kind_name() const;
};

/// The first rows of a layer, with the fields that are worth reading on a page.
struct Listing {
  std::string_view layer;
  std::string_view help;
  std::size_t rows = 0;  ///< The whole layer has so many.
  std::vector<Column> columns{};
};

/// All that a run gives.
struct Result {
  std::vector<Table> tables{};  ///< These are the layers that were asked for, in that order.
  std::optional<Raster> raster{};
  Figure figure{};
  std::vector<Finding> findings{};  ///< If there is a verdict, it is the first of them.
  std::optional<Judgement> verdict{};
  std::vector<std::pair<Tone, std::string>> remarks{};  ///< These are the warnings and notices, in their order.
  KeyValues metadata{};
  Inputs read{};

  std::string title{};
  Unit unit{};
  std::string command{};            ///< This repeats the run in a shell.
  std::vector<Listing> listings{};  ///< These and the method are made along with the figure.
  Method method{};
  /// A study has here the result of each analysis that it ran, without its layers.
  std::vector<Result> parts{};

  /// Returns the value of an item of the metadata, or the empty text.
  std::string item(std::string_view key) const;
};

/// An analysis fills this as it runs. It is also the run's monitor: it passes progress, warnings and notices on to the
/// door at once, and keeps the last two for the result.
class Report : public Monitor {
 public:
  /// The door must outlive it.
  explicit Report(Monitor& door) : door_(door) {}

  std::vector<std::string> layers;  ///< The caller will use these, so an analysis can spare the rest.
  bool wants_raster = false;
  bool wants_figure = false;
  bool wants_verdict = true;  ///< If not, a map or a profile comes without its test.
  /// These are the analysis's options, of which some can shorten a long run. Without them no forecast is made.
  Options offered;
  Result result;
  /// This says what defaults and words such as "auto" came to, under each option's name.
  std::map<std::string_view, std::string> used;

  bool wants(const LayerSpec& layer) const {
    return std::find(layers.begin(), layers.end(), layer.name) != layers.end();
  }
  /// The reference holds until the next layer is added. One that is not wanted is dropped at the end.
  Table& add(Table layer) { return result.tables.emplace_back(std::move(layer)); }
  /// Adds a layer of one row, which holds the verdict.
  Table& add_summary(const LayerSpec& layer);

  void add(Finding finding) { result.findings.push_back(std::move(finding)); }
  template <class... Args>
  void note(fmt::format_string<Args...> text, Args&&... args) {
    add(Finding{Finding::Kind::Note, fmt::format(text, std::forward<Args>(args)...)});
  }
  /// Adds a note whose first argument says where something is.
  template <class... Args>
  void note_at(fmt::format_string<const std::string&, Args...> text, const std::string& place, Args&&... args) {
    add(Finding{.text = fmt::format(text, place, std::forward<Args>(args)...), .place = place});
  }
  /// `reason` is one or more whole sentences.
  void give_verdict(const Judgement& judgement, const std::string& reason);
  bool has_verdict(Verdict verdict) const { return result.verdict && result.verdict->verdict == verdict; }

  /// Records what an option came to, unless that is null.
  void record(const Option& option, double value) {
    if (!std::isnan(value)) used[option.name] = fmt::format("{}", value);
  }
  /// Records the unit of the values by which the result is coloured, for a legend.
  void record_style_unit(std::string unit) {
    if (!unit.empty()) used["style_unit"] = std::move(unit);
  }

  void say(Tone tone, const std::string& text) override;
  /// It also foretells what is left of the stage.
  void show_progress(std::string_view stage, double fraction) override;
  /// Tells the door once, on the run's own thread, if a stage makes the run long. That depends on the machine, and so
  /// is no part of the result. An empty stage is the whole run.
  void foretell(std::string_view stage, double seconds);
  /// Does that for work whose first seconds say too little of the rest, from the time that one core of the benchmarks'
  /// machine takes.
  void foretell_work(std::string_view stage, double core_seconds);
  bool interrupted() const override { return door_.interrupted(); }

 private:
  double seconds_so_far() const;

  Monitor& door_;
  Forecast forecast_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::thread::id thread_ = std::this_thread::get_id();
};

/// Sets `verdict` and `p_verdict` in the block of rows that the table has just started.
Table& set_verdict(Table& table, const std::optional<Judgement>& judgement);

inline constexpr LayerSpec kFindings(
    "findings",
    "A row for each statement that is printed: the verdict, the other findings, and then the warnings and notices",
    {field::words("analysis", "The analysis that made it"),
     field::words(
         "kind",
         "`clustered`, `regular`, `random`, `hotspot`, `outbreak`, `together`, `apart` or `differs`; or `note` for one "
         "that only describes or warns"),
     field::real("r_from r_to", "The least and the greatest distance that it speaks of"),
     field::real("p_value", "The p-value of its test"), field::words("text", "The statement")},
    {}, kOnRequest);

Table findings_layer(std::string_view analysis, const Result& result);

}  // namespace stipple
