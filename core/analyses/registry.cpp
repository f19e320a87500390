#include "core/analyses/analysis.h"
#include "core/analyses/shared/options.h"
#include "core/io/text/text.h"

// Declares and calls the function that an analysis's own file defines.
#define STIPPLE_ANALYSIS(name) \
  [] {                         \
    extern Analysis name();    \
    return name();             \
  }()

namespace stipple {

const std::vector<Analysis>& analyses() {
  static const std::vector<Analysis> kAll = [] {
    std::vector all{
        STIPPLE_ANALYSIS(transect_analysis),  STIPPLE_ANALYSIS(pcf_analysis),
        STIPPLE_ANALYSIS(kfunction_analysis), STIPPLE_ANALYSIS(intensity_analysis),
        STIPPLE_ANALYSIS(bandwidth_analysis), STIPPLE_ANALYSIS(simulate_analysis),
        STIPPLE_ANALYSIS(network_analysis),   STIPPLE_ANALYSIS(fit_analysis),
        STIPPLE_ANALYSIS(hotspots_analysis),  STIPPLE_ANALYSIS(risk_analysis),
        STIPPLE_ANALYSIS(nearest_analysis),   STIPPLE_ANALYSIS(marks_analysis),
    };
    for (Analysis& analysis : all) analysis.options = joined({analysis.options, {&option::kResult, &option::kThreads}});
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
