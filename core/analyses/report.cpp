#include "core/analyses/report.h"

#include "geometry/base/parallel.h"

namespace stipple {

std::string_view Finding::kind_name() const {
  static constexpr std::array kOthers{"hotspot", "outbreak", "together", "apart", "differs", "note"};
  return kind < Kind::Hotspot ? name_of(static_cast<Verdict>(kind))
                              : kOthers.at(static_cast<std::size_t>(kind) - static_cast<std::size_t>(Kind::Hotspot));
}

std::string Result::item(std::string_view key) const {
  const auto found = std::find_if(metadata.begin(), metadata.end(), [&](const auto& one) { return one.first == key; });
  return found != metadata.end() ? found->second : "";
}

Table& Report::add_summary(const LayerSpec& layer) {
  return set_verdict(add(layer.table()).add_rows(1), result.verdict);
}

void Report::give_verdict(const Judgement& judgement, const std::string& reason) {
  result.verdict = judgement;
  result.findings.insert(result.findings.begin(),
                         {Finding::kind_of(judgement.verdict),
                          fmt::format("Verdict: {}. {}", name_of(judgement.verdict), reason), judgement.p_value});
}

void Report::say(Tone tone, const std::string& text) {
  // One file may be read for two things.
  if (std::find(result.remarks.begin(), result.remarks.end(), std::pair(tone, text)) != result.remarks.end()) return;
  result.remarks.emplace_back(tone, text);
  door_.say(tone, text);
}

double Report::seconds_so_far() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

void Report::show_progress(std::string_view stage, double fraction) {
  door_.show_progress(stage, fraction);
  const std::optional<double> left = forecast_.update(stage, fraction, seconds_so_far());
  if (left && std::this_thread::get_id() == thread_) foretell(stage, *left);
}

void Report::foretell(std::string_view stage, double seconds) {
  if (offered.empty() || !Forecast::is_long(seconds_so_far(), seconds)) return;
  const bool is_choosing = is_listed(stage, "likelihood bandwidth bandwidths");
  std::vector<std::string> remedies;
  for (const auto& [name, how, helps] : {std::tuple("simulations", "fewer", is_listed(stage, "simulations fits")),
                                         {"bandwidth", "a length as", is_choosing},
                                         {"max_distance", "a shorter", !is_choosing},
                                         {"resolution", "a coarser", !is_choosing},
                                         {"where", "a part of the data, with", true}}) {
    const Option* option = find_option(offered, name);
    if (option != nullptr && helps && remedies.size() < 2) remedies.push_back(fmt::format("{} {}", how, *option));
  }
  offered.clear();
  const std::string time = seconds < 50 ? counted(static_cast<std::size_t>(10 * std::lround(seconds / 10)), "second")
                                        : counted(static_cast<std::size_t>(std::lround(seconds / 60)), "minute");
  door_.notice("{} may take about {} more{}", stage.empty() ? "the run" : fmt::format("the step '{}'", stage), time,
               remedies.empty() ? "" : "; to shorten it, use " + join(remedies, " or "));
}

void Report::foretell_work(std::string_view stage, double core_seconds) {
  foretell(stage, core_seconds / thread_count());
}

Table& set_verdict(Table& table, const std::optional<Judgement>& judgement) {
  return judgement ? table.set_text("verdict", name_of(judgement->verdict)).set("p_verdict", judgement->p_value)
                   : table;
}

Table findings_layer(std::string_view analysis, const Result& result) {
  std::vector<Finding> all = result.findings;
  for (const auto& [tone, text] : result.remarks)
    all.push_back({Finding::Kind::Note, (tone == Tone::Warning ? "Warning: " : "Notice: ") + text});
  Table table = kFindings.table();
  for (const Finding& one : all) {
    table.add_rows(1)
        .set_text("analysis", one.analysis.empty() ? analysis : one.analysis)
        .set_text("kind", one.kind_name())
        .set_text("text", one.text);
    table.set("r_from", one.range.from).set("r_to", one.range.to).set("p_value", one.p_value);
  }
  return table;
}

}  // namespace stipple
