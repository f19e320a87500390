#include "core/analyses/analysis.h"
#include "core/analyses/shared/common_options.h"
#include "core/io/text/text.h"

namespace stipple {

Analysis transect_analysis();
Analysis pcf_analysis();
Analysis kfunction_analysis();
Analysis intensity_analysis();
Analysis bandwidth_analysis();
Analysis simulate_analysis();

const std::vector<Analysis>& analyses() {
  static const std::vector<Analysis> kAll = [] {
    std::vector all{transect_analysis(),  pcf_analysis(),       kfunction_analysis(),
                    intensity_analysis(), bandwidth_analysis(), simulate_analysis()};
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

Options joined(std::initializer_list<Options> lists) {
  Options all;
  for (const Options& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

}  // namespace stipple
