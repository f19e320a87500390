#include "core/analyses/study/study.h"

#include <deque>
#include <set>

#include "core/analyses/run.h"
#include "core/analyses/shared/evidence.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {
namespace study {
namespace {

using namespace option;

/// Above these numbers of rows there are fewer simulations, and no search for outbreaks.
constexpr std::size_t kManyRows = 20'000;
constexpr std::size_t kMostForOutbreaks = 50'000;

constexpr Option kStudyRounds =
    simulations_for("How many patterns each test simulates. Default: 999, or 199 for over 20,000 rows.", "", 1);
constexpr Option kSharedAlpha =
    with_help(kAlpha, "The chance of any finding in data that has no structure. All the tests share it.");
constexpr Option kTimes{.name = "time_field",
                        .type = OptionType::Field,
                        .label = "Date field",
                        .help = "Each event's date. It adds outbreaks and repeats, and says whether hotspots grow.",
                        .parent = "input"};
constexpr Option kTypes{.name = "type_field",
                        .type = OptionType::Field,
                        .label = "Type field",
                        .help = "Each event's type. It adds which types go together.",
                        .parent = "input"};
constexpr Option kMarks{.name = "mark_field",
                        .type = OptionType::Field,
                        .label = "Mark field",
                        .help = "A measure of each event, such as its size. It adds whether neighbours are alike.",
                        .parent = "input"};
constexpr Option kOneType = with_help(
    kCases, "The value of the type field that marks the cases. Hotspots are then of those among all the others.");

/// An analysis that a study may run.
struct Step {
  std::string_view analysis;
  std::string_view title;
  std::string_view topic;  ///< This names its test in a list. It is empty if it has none.
  /// It gets these options, which the others get only if they list them too.
  std::string_view takes;
  const Option* needs = nullptr;
  std::string_view layer = analysis;
  std::string_view prefix{};
};

constexpr std::string_view kOwnOptions =
    "time_field period weekdays type_field cases mark_field population population_layer population_where "
    "population_field";
constexpr Step kMap{"intensity", "Where are events dense?", "", ""};
constexpr Step kRisk{"risk", "Where is the risk high?", "",
                     "type_field cases population population_layer population_where population_field"};
constexpr Step kSets{"orientation", "Which ways do the lines run?", "", "", nullptr, "sets"};
constexpr std::array kTests{
    Step{"hotspots", "Which places stand out?", "hotspots",
         "time_field period type_field cases population population_layer population_where population_field name_field"},
    Step{"kfunction", "At what distances do events cluster or repel?", "the distances between events",
         "type_field cases"},
    Step{"types", "Which types go together?", "types", "type_field", &kTypes, "pairs", "type_"},
    Step{"marks", "Are neighbours alike?", "marks", "mark_field", &kMarks},
    Step{"spacetime", "Does one event follow another nearby?", "repeats", "time_field period weekdays", &kTimes,
         "pairs", "time_"},
    Step{"outbreaks", "Were there outbreaks?", "outbreaks", "time_field period weekdays", &kTimes}};

constexpr LayerSpec kSummary(
    "summary", "A row for each part",
    {field::words("analysis verdict", "The analysis, and its verdict at the level that it was given"),
     field::real("p_value p_verdict", "The p-value of its test, and that adjusted by Holm's rule for the others"),
     field::words("command", "The command that repeats it")});

const Analysis& in_place(const Analysis& analysis, std::string_view where) {
  const auto found = std::find_if(analysis.places.begin(), analysis.places.end(),
                                  [&](const Analysis& one) { return one.where == where; });
  return found != analysis.places.end() ? *found : analysis;
}

/// Passes on all but the findings, which the study tells when it has judged them. What a later part is the first to say
/// gets its name, since that may not hold for the others.
class PartMonitor : public Muted {
 public:
  explicit PartMonitor(Report& study) : Muted(&study), study_(study) {}
  void say(Tone tone, const std::string& text) override {
    if (tone == Tone::Summary || !said_.insert(text).second) return;
    study_.say(tone, analysis == kMap.analysis ? text : fmt::format("in {}, {}", analysis, text));
    if (tone == Tone::Warning && analysis != kMap.analysis) warnings[analysis].emplace_back(tone, text);
  }
  void show_progress(std::string_view stage, double fraction) override { study_.show_progress(stage, fraction); }

  std::string_view analysis;
  std::map<std::string_view, std::vector<std::pair<Tone, std::string>>> warnings;

 private:
  Report& study_;
  std::set<std::string> said_;
};

struct Part {
  const Step* step;
  Result result;
  double p_value = result.verdict ? result.verdict->p_value : kNull;
  double adjusted = kNull;
};

class Study {
 public:
  Study(const Arguments& args, const Options& options, std::string_view where, Report& report)
      : args_(args), options_(options), where_(where), report_(report), monitor_(report), kept_(report) {}

  void run() {
    const bool is_of_lines = where_ == kInWindow && open_points().kind() == ShapeKind::Line;
    if (is_of_lines) {
      for (const Option* option : options_) {
        if (is_listed(option->name, kOwnOptions) && args_.text(*option) != option->fallback)
          throw DataError("the input holds lines, and {} is for points; leave it out", *option);
      }
    } else if (where_ == kInWindow) {
      constexpr double kSecondsARow = 2e-4;
      report_.foretell_work("", kSecondsARow * static_cast<double>(count_rows()));
    }
    // The likelihood gives a map to look at, where Diggle's criterion resolves the smallest clusters.
    parts_.push_back({&kMap, execute(kMap, where_ == kInWindow && !is_of_lines ? KeyValues{{"bandwidth", "likelihood"}}
                                                                               : KeyValues{})});
    if (is_of_lines) {
      parts_.push_back({&kSets, execute(kSets, {})});
    } else {
      if (given("cases") || given("population")) attempt(kRisk, {{"simulations", "0"}});
      test();
    }
    gather();
  }

 private:
  bool given(std::string_view name) const { return find_option(options_, name) != nullptr && args_.given({name}); }

  std::vector<std::string> named_fields() const {
    std::vector<std::string> fields;
    for (const Option* option : options_) {
      if (option->name.ends_with("_field") && args_.given(*option)) fields.push_back(args_.text(*option));
    }
    return fields;
  }

  Source& open_points() {
    const Reading reading = Reading::from(args_);
    Sought sought = sought_points(reading, named_fields());
    sought.takes_lines = true;
    Source& source = *open_source(kPoints.chosen(args_), sought, reading.files, report_);
    if (!has_points(source, reading) && source.kind() == ShapeKind::None && !reading.x_field) {
      if (source.find("Sample.Label"))
        throw DataError("{} has sightings by line, with no positions; the analysis abundance gives their density",
                        source.name);
      if (const auto along = source.find_any("depth distance chainage"))
        throw DataError("{} has no coordinates; if it is a log along a line, give {} {} and {}", source.name,
                        kDistanceField, in_quotes(source.fields[*along]), kLength);
    }
    return source;
  }

  /// The points must have been opened.
  std::size_t count_rows() const {
    std::size_t rows = 0;
    kept_.of(kPoints.chosen(args_)).scan({}, [&](const Row&) { ++rows; });
    return rows;
  }

  /// Says what a part makes of the weights and the cases, where that is not what the others do.
  std::string scope_of(const Step& step, const Analysis& analysis) const {
    std::vector<std::string> sentences;
    if (given("weight_field") && find_option(analysis.options, "weight_field") == nullptr)
      sentences.emplace_back("This part counts each row once, whatever its weight, be that 0.");
    if (given("cases") && is_listed("cases", step.takes)) {
      sentences.push_back(
          fmt::format("The cases are {}, and they are compared with all the others.", in_quotes(args_.text(kCases))));
    } else if (given("cases") && step.needs != &kTypes) {
      sentences.emplace_back("This part takes the cases and all the others together.");
    }
    return join(sentences, " ");
  }

  Result execute(const Step& step, KeyValues chosen) {
    const Analysis& analysis = find_analysis(step.analysis);
    HeldTables held;
    for (const Option* option : in_place(analysis, where_).options) {
      const std::string name(option->name);
      const bool is_set = std::any_of(chosen.begin(), chosen.end(), [&](const auto& one) { return one.first == name; });
      const bool is_idle = name == kTypes.name && step.needs == nullptr && !given("cases");
      if (!given(name) || is_set || is_idle || option == &kResult ||
          (is_listed(name, kOwnOptions) && !is_listed(name, step.takes)))
        continue;
      if (const auto table = args_.held(*option)) {
        held.emplace(name, table);
      } else {
        chosen.emplace_back(name, args_.text(*option));
      }
    }
    monitor_.analysis = step.analysis;
    Run run(analysis, chosen, monitor_, std::move(held));
    run.make_part(!step.topic.empty(), report_.wants_raster && step.analysis == kMap.analysis);
    Result result = run.execute(report_.wants_figure);
    result.title = step.title;
    result.remarks = monitor_.warnings[step.analysis];
    if (const std::string scope = scope_of(step, in_place(analysis, where_)); !scope.empty())
      result.findings.insert(result.findings.begin() + 1, {Finding::Kind::Note, scope});
    return result;
  }

  /// A part that nobody asked for by name may fail, and the others still stand.
  void attempt(const Step& step, const KeyValues& chosen) {
    try {
      parts_.push_back({&step, execute(step, chosen)});
    } catch (const DataError& error) {
      if (step.needs != nullptr ||
          (!step.takes.empty() && (given("time_field") || given("cases") || given("population"))))
        throw;
      report_.warning("the analysis {} was left out: {}", step.analysis, error.what());
    }
  }

  void test() {
    const std::size_t rows = count_rows();
    point_out_columns(kept_.of(kPoints.chosen(args_)), options_, named_fields(), report_);

    std::vector<const Step*> steps;
    for (const Step& step : kTests) {
      if (step.needs == nullptr || given(step.needs->name)) steps.push_back(&step);
    }
    if (given("population")) {
      std::erase(steps, &kTests[1]);
      report_.notice("distances between events are not tested, since that test cannot allow for a population");
    }
    if (given("population") && given("weight_field"))
      report_.warning(
          "against a population a weight counts separate cases; if those come in groups, such as households, the "
          "hotspots overstate the evidence");
    if (rows > kMostForOutbreaks && std::erase(steps, &kTests.back()) > 0)
      report_.warning(
          "{} rows are too many for a quick search for outbreaks; the analysis outbreaks makes one, given the time",
          rows);
    const double alpha = args_.number(kAlpha);
    const std::size_t needed = simulations_needed(alpha / static_cast<double>(steps.size()));
    const std::size_t simulations =
        given("simulations") ? args_.count(kSimulations) : std::max<std::size_t>(needed, rows > kManyRows ? 199 : 999);
    if (simulations < needed)
      throw UsageError("{} {} is too few for {} tests to share {} {}; at least {} are needed", kSimulations,
                       simulations, steps.size(), kAlpha, alpha, needed);
    report_.record(kSimulations, static_cast<double>(simulations));
    const KeyValues chosen{{"simulations", std::to_string(simulations)}};
    for (const Step* step : steps) attempt(*step, chosen);
    share_level(alpha, chosen);
  }

  /// Applies Holm's rule. A test that passes only by itself is run again at the level that it failed, so that its
  /// words, its layers and its figure all agree with that.
  void share_level(double alpha, const KeyValues& chosen) {
    std::vector<Part*> tests;
    for (Part& part : parts_) {
      if (!std::isnan(part.p_value)) tests.push_back(&part);
    }
    std::stable_sort(tests.begin(), tests.end(), [](const Part* a, const Part* b) { return a->p_value < b->p_value; });
    const Testing testing{.alpha = alpha};
    double adjusted = 0;
    double level = alpha;
    std::vector<std::string> passed;
    for (std::size_t k = 0; k < tests.size(); ++k) {
      Part& part = *tests[k];
      const auto left = static_cast<double>(tests.size() - k);
      if (testing.rejects(adjusted)) level = alpha / left;
      part.adjusted = adjusted = std::clamp(left * part.p_value, adjusted, 1.0);
      if (testing.rejects(adjusted) || !testing.rejects(part.p_value)) continue;
      KeyValues stricter = chosen;
      stricter.emplace_back("alpha", fmt::format("{:.3g}", level * 1.001 < part.p_value ? level * 1.001 : level));
      part.result = execute(*part.step, stricter);
      part.result.findings.insert(
          part.result.findings.begin() + 1,
          {Finding::Kind::Note, fmt::format("By itself that test would pass, but one of {} does so too often by "
                                            "chance. Take it as a lead, and no finding.",
                                            tests.size())});
    }
    for (const Part& part : parts_) {
      if (testing.rejects(part.adjusted)) passed.emplace_back(part.step->topic);
    }
    if (tests.empty()) return;
    const std::string shared =
        fmt::format("Data with no structure would give a finding in at most {:g}% of such studies.", 100 * alpha);
    if (passed.empty())
      return report_.note("None of {} finds more than chance. {}", counted(tests.size(), "test"), shared);
    const std::string last = passed.back();
    passed.pop_back();
    report_.note("Of {}, {} more than chance: {} of {}{}. {}", counted(tests.size(), "test"),
                 passed.empty() ? "one finds" : fmt::format("{} find", passed.size() + 1),
                 passed.empty() ? "that" : "those", passed.empty() ? "" : join(passed, ", ") + " and ", last, shared);
  }

  /// Draws the hotspots over the map of intensity or risk, which says more to a reader than their scores do.
  static void underlay(Figure& hotspots, const Figure& map) {
    if (hotspots.panels.empty() || !hotspots.panels[0].image || !map.panels[0].image) return;
    Panel& over = hotspots.panels[0];
    const Panel& under = map.panels[0];
    if (over.image->grid.corner != under.image->grid.corner) return;
    std::tie(over.image, over.colour_label, over.diverging, over.key) =
        std::tie(under.image, under.colour_label, under.diverging, under.key);
  }

  void gather() {
    Result& whole = report_.result;
    report_.notice("each part comes with a command of its own, and the options that its words name are for that");
    Table summary = kSummary.table();
    for (Part& part : parts_) {
      Result& result = part.result;
      // The counts that every part gives are told once.
      const auto is_of_data = [](const Finding& one) {
        return std::isdigit(static_cast<unsigned char>(one.text[0])) != 0;
      };
      if (part.step == kTests.data()) underlay(result.figure, whole.parts.back().figure);
      std::erase_if(result.findings, [&](const Finding& one) {
        return std::any_of(whole.findings.begin(), whole.findings.end(),
                           [&](const Finding& told) { return told.text == one.text; }) &&
               is_of_data(one);
      });
      for (Finding& finding : result.findings) {
        finding.analysis = part.step->analysis;
        if (!Testing{.alpha = args_.number(kAlpha)}.rejects(part.adjusted) && finding.kind != Finding::Kind::Random)
          finding.kind = Finding::Kind::Note;
        whole.findings.push_back(finding);
      }
      summary.add_rows(1)
          .set_text("analysis", part.step->analysis)
          .set_text("verdict", result.verdict ? name_of(result.verdict->verdict) : "");
      summary.set("p_value", part.p_value).set("p_verdict", part.adjusted).set_text("command", result.command);
      for (Table& table : std::exchange(result.tables, {})) {
        if (table.name() == part.step->layer) report_.add(std::move(table)).add_prefix(std::string(part.step->prefix));
      }
      if (report_.wants_raster && !whole.raster) whole.raster = result.raster;
      if (whole.figure.panels.empty() || part.step == kTests.data()) whole.figure = result.figure;
      whole.parts.push_back(std::move(result));
    }
    report_.add(std::move(summary));
  }

  const Arguments& args_;
  const Options& options_;
  std::string_view where_;
  Report& report_;
  PartMonitor monitor_;
  KeptSources kept_;
  std::vector<Part> parts_;
};

/// Returns the study of one kind of place. It reads as `hotspots` does there, and has the layers of its parts.
Analysis in_one_place(Analysis study, const Analysis& hotspots, const std::vector<Analysis>& others) {
  const auto part = [&](const Step& step) -> const Analysis& {
    return in_place(
        *std::find_if(others.begin(), others.end(), [&](const Analysis& one) { return one.name == step.analysis; }),
        hotspots.where);
  };
  const bool in_window = hotspots.where == kInWindow;
  std::tie(study.where, study.chosen_by, study.unit_from) =
      std::tie(hotspots.where, hotspots.chosen_by, hotspots.unit_from);
  study.has_raster_beside = in_window;
  Options options = joined({{hotspots.options[0], &kTimes},
                            in_window ? Options{&kTypes, &kMarks, &kOneType} : Options{},
                            {&kStudyRounds, &kSharedAlpha},
                            hotspots.options,
                            {find_option(part(kTests.back()).options, "weekdays")}});
  std::erase_if(options, [](const Option* option) {
    return is_listed(option->name,
                     "bandwidth kernel step max_distance trend other other_layer other_where since until site_radius "
                     "link_length result threads");
  });
  study.options = options;

  static std::deque<std::string> texts;
  for (const Step& step : {kMap, kTests[0], kTests[1], kTests[2], kTests[3], kTests[4], kTests[5], kSets}) {
    const bool is_there = step.needs != nullptr      ? find_option(options, step.needs->name) != nullptr
                          : step.layer == kMap.layer ? !in_window
                                                     : in_window || step.layer != kSets.layer;
    if (!is_there) continue;
    const std::vector<LayerSpec>& layers = part(step).layers;
    const LayerSpec& model =
        *std::find_if(layers.begin(), layers.end(), [&](const LayerSpec& one) { return one.name == step.layer; });
    const std::string& name = texts.emplace_back(fmt::format("{}{}", step.prefix, step.layer));
    const std::string& help =
        texts.emplace_back(fmt::format("The layer `{}` of `{}`{}", step.layer, step.analysis,
                                       step.layer == kSets.layer ? ", where the input is lines" : ""));
    study.layers.push_back(
        {name, help, {}, {model.style.kind, model.style.field, model.style.lane}, {.needs = step.needs}});
  }
  study.layers.push_back(kSummary);
  study.prepare = [options = joined({options, {&kThreads}}), where = study.where](const Arguments& args) -> Task {
    if (where == kInWindow) args.need(kCases, kTypes);
    if (where == kInWindow && args.given(kCases) && args.given(kWeightField))
      throw UsageError(
          "{} would make each unit of weight a case of its own; if that is right, use the analysis hotspots, and "
          "otherwise leave out {}",
          kCases, kWeightField);
    return [=](Report& report) { Study(args, options, where, report).run(); };
  };
  return study;
}

}  // namespace
}  // namespace study

Analysis study_analysis(const std::vector<Analysis>& others) {
  LayerSpec findings = kFindings;
  findings.on_request = false;
  const Analysis study{
      .name = "study",
      .title = "Study of events",
      .description =
          "All that the data allows, in one run: where events are dense, the hotspots, and the scales of clustering; "
          "and types, marks, cases and time where their fields are named. It works on a network and along transects "
          "too.",
      .example =
          "sample_data/gorilla_nests.geojson study.gpkg --window sample_data/gorilla_sanctuary.geojson --time-field "
          "date --report nests.html",
      .question = kFirstLook,
      .essentials = "input window time_field type_field mark_field simulations",
      .options = {},
      .layers = {findings}};
  std::vector<Analysis> places;
  for (const Analysis& place :
       std::find_if(others.begin(), others.end(), [](const Analysis& one) { return one.name == "hotspots"; })->places)
    places.push_back(study::in_one_place(study, place, others));
  Analysis all = places.back();
  places.pop_back();
  all.places = std::move(places);
  return all;
}

}  // namespace stipple
