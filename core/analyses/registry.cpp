#include <list>

#include "core/analyses/analysis.h"
#include "core/analyses/shared/options.h"
#include "core/analyses/study/study.h"
#include "core/options/joint_options.h"

// Declares and calls the function that an analysis's own file defines.
#define STIPPLE_ANALYSIS(name) \
  [] {                         \
    extern Analysis name();    \
    return name();             \
  }()

namespace stipple {
namespace {

Analysis completed(Analysis analysis) {
  analysis.options = joined({analysis.options, {&option::kResult, &option::kThreads}});
  if (analysis.layers[0].name != kFindings.name) analysis.layers.push_back(kFindings);
  return analysis;
}

/// Joins an analysis of points in a window with those that ask the same on lines, which it lists as its places.
Analysis with_its_places(Analysis all) {
  static std::list<JointOptions> kept;
  JointOptions& joint = kept.emplace_back(all.options, "On lines, see the analyses network and transect.");
  const std::vector<Analysis> on_lines = std::exchange(all.places, {});
  const Analysis window = completed(all);
  for (const Analysis& place : on_lines) {
    all.places.push_back(completed(place));
    joint.add(place.options, place.chosen_by[0]);
    for (LayerSpec layer : place.layers) {
      const auto is_same = [&](const LayerSpec& known) { return known.name == layer.name; };
      layer.needs = place.chosen_by[0];
      if (std::none_of(all.layers.begin(), all.layers.end(), is_same)) all.layers.push_back(layer);
    }
  }
  all.places.push_back(window);
  all.options = joint.all();
  return all;
}

Analysis in_all_places(Analysis all, Question question) {
  all.places = {on_network(question), along_transects(question)};
  return with_its_places(std::move(all));
}

}  // namespace

const std::vector<Analysis>& analyses() {
  static const std::vector<Analysis> kAll = [] {
    std::vector all{along_transects(Question::All),
                    STIPPLE_ANALYSIS(pcf_analysis),
                    in_all_places(STIPPLE_ANALYSIS(kfunction_analysis), Question::Pairs),
                    in_all_places(STIPPLE_ANALYSIS(intensity_analysis), Question::Intensity),
                    STIPPLE_ANALYSIS(bandwidth_analysis),
                    STIPPLE_ANALYSIS(simulate_analysis),
                    on_network(Question::All),
                    STIPPLE_ANALYSIS(fit_analysis),
                    in_all_places(STIPPLE_ANALYSIS(hotspots_analysis), Question::Hotspots),
                    STIPPLE_ANALYSIS(risk_analysis),
                    STIPPLE_ANALYSIS(nearest_analysis),
                    STIPPLE_ANALYSIS(marks_analysis),
                    STIPPLE_ANALYSIS(types_analysis),
                    with_its_places(STIPPLE_ANALYSIS(outbreaks_analysis)),
                    with_its_places(STIPPLE_ANALYSIS(spacetime_analysis)),
                    STIPPLE_ANALYSIS(abundance_analysis),
                    STIPPLE_ANALYSIS(orientation_analysis)};
    for (Analysis& analysis : all) analysis = completed(std::move(analysis));
    all.insert(all.begin(), completed(with_its_places(study_analysis(all))));
    return all;
  }();
  return kAll;
}

const Analysis& find_analysis(std::string_view name) {
  std::vector<std::string> names;
  for (const Analysis& analysis : analyses()) {
    if (analysis.name == lower(name)) return analysis;
    names.emplace_back(analysis.name);
  }
  throw UsageError("there is no analysis {}; choose from {}", in_quotes(name), join(names, ", "));
}

}  // namespace stipple
