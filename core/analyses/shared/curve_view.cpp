#include "core/analyses/shared/curve_view.h"

#include "core/estimators/summary.h"

namespace stipple {
namespace {

/// Returns a phrase such as "12 to 80 m and 140 m".
std::string describe_runs(const std::vector<double>& distances, const std::vector<bool>& holds, const Unit& unit) {
  constexpr std::size_t kMostRuns = 3;
  std::vector<std::string> runs;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (!holds[i]) continue;
    const std::size_t first = i;
    while (i + 1 < distances.size() && holds[i + 1]) ++i;
    runs.push_back(unit.between(distances[first], distances[i]));
  }
  runs.erase(std::unique(runs.begin(), runs.end()), runs.end());
  if (runs.size() > kMostRuns) {
    runs[kMostRuns - 1] = fmt::format("{} more ranges", runs.size() - kMostRuns + 1);
    runs.resize(kMostRuns);
  }
  return runs.size() < 2 ? join(runs, "") : join({runs.begin(), runs.end() - 1}, ", ") + " and " + runs.back();
}

}  // namespace

Band Band::global(const Envelope& envelope, double alpha) {
  return {"the global envelope", fmt::format("{:g}% global envelope, p = {:.3g}", 100 * (1 - alpha), envelope.p_value),
          envelope.low, envelope.high, true};
}

Band Band::pointwise(const std::vector<double>& centre, const std::vector<double>& sd) {
  const bool is_one = std::all_of(centre.begin(), centre.end(), [](double value) { return value == 1; });
  Band band{fmt::format("{} \u00b1 2 standard deviations", is_one ? "1" : "its random value"),
            "Usual by chance (\u00b1 2 s.d.)", centre, centre};
  for (std::size_t k = 0; k < centre.size(); ++k) {
    band.low[k] -= std::min(2 * sd[k], centre[k]);
    band.high[k] += 2 * sd[k];
  }
  return band;
}

void CurveView::take_envelope(const std::vector<Envelope>& envelopes, std::string_view name, double alpha) {
  if (envelopes.empty()) return;
  band = Band::global(named(envelopes, name), alpha);
  reference = named(envelopes, name).mean;
}

std::vector<bool> CurveView::beyond(bool above) const {
  assert(band);
  std::vector<bool> flags(distances.size());
  for (std::size_t k = 0; k < flags.size(); ++k)
    flags[k] = above ? exceeds(values[k], band->high[k]) : exceeds(band->low[k], values[k]);
  return flags;
}

void CurveView::add_departure(bool above, Finding::Kind kind, std::string_view meaning, const Unit& unit,
                              Report& report) const {
  const std::vector<bool> flags = beyond(above);
  std::vector<double> spoken = distances;
  if (retain([&](std::size_t k) { return flags[k]; }, spoken) == distances.size()) return;
  report.add({kind,
              fmt::format("{} is {} {} at {}: {}.", style.symbol, above ? "above" : "below", band->name,
                          describe_runs(distances, flags, unit), meaning),
              band->is_test ? report.result.verdict->p_value : kNull,
              {spoken.front(), spoken.back()}});
}

void CurveView::describe(const Unit& unit, Report& report) const {
  using enum Finding::Kind;
  if (const std::vector<bool> none(distances.size()); beyond(true) == none && beyond(false) == none)
    return report.note("{} stays within {}.", style.symbol, band->name);
  if (report.has_verdict(Verdict::Random)) {
    return report.note(
        "{} leaves the grey band here and there, as it does for most random patterns. That band is not a test: it "
        "covers one distance at a time.",
        style.symbol);
  }

  // A departure against the verdict follows from the other one, and is no finding of its own.
  const bool clustered = report.has_verdict(Verdict::Clustered);
  add_departure(true, clustered ? Clustered : Note,
                clustered ? "more pairs than chance" : "what is missing at some distances gathers at others", unit,
                report);
  add_departure(false, clustered ? Note : Regular,
                clustered ? "what gathers at some distances is missing at others" : "fewer pairs than chance", unit,
                report);
  if (!band->is_test) report.note("That band is not a test: it covers one distance at a time.");
}

std::vector<double> CurveView::plotted(std::vector<double> others) const {
  for (std::size_t k = 0; style.plotted && k < others.size(); ++k) others[k] = style.plotted(k, others[k]);
  return others;
}

Panel CurveView::panel(std::vector<Series> others) const {
  using Kind = Series::Kind;
  Panel panel{.x_label = style.x_label, .y_label = style.y_label, .from_zero = style.from_zero};
  if (band) panel.series.push_back({Kind::Band, band->label, distances, plotted(band->low), plotted(band->high)});
  if (!reference.empty()) panel.series.push_back({Kind::DashedLine, reference_label, distances, plotted(reference)});
  std::move(others.begin(), others.end(), std::back_inserter(panel.series));
  panel.series.push_back({Kind::Line, label, distances, plotted(values)});
  return panel;
}

}  // namespace stipple
