#include "core/analyses/network/steps.h"
#include "core/analyses/shared/wording.h"

namespace stipple::network {
namespace {

void describe_tests(const Computed& computed, Report& report) {
  const Data& data = computed.data;
  Evidence evidence = computed.estimates.evidence;
  if (!evidence.verdict()) return;
  Terms terms = computed.settings.terms_for(evidence, data, !data.sample.second);
  if (data.sample.second) terms.pairs = "mixed pairs";
  if (evidence.pairs && computed.estimates.judged < data.sample.first.size())
    terms.scope = fmt::format("on {} of the events, ", computed.estimates.judged);
  terms.where = [&](Position top, const Ground& ground, double error) {
    const std::string length = data.unit().about(ground.size()) + (data.unit().named() ? "" : " units");
    return at_point(data.point_at(top), error, data.frame()) +
           (ground.spans.empty() ? "" : " and covers " + length + " of line");
  };
  terms.square = [&](const CountPeak& peak) { return in_square(peak, data.frame()); };
  if (data.sample.second) terms.for_trend = nullptr;
  describe(evidence, terms, report);
}

void describe_bandwidth(const Computed& computed, Report& report) {
  const std::optional<NetworkCriterion>& criterion = computed.estimates.criterion;
  report.note("The {} {}.", criterion ? "criterion picks a bandwidth of" : "bandwidth is",
              computed.data.unit().about(computed.estimates.bandwidth, criterion ? 3 : 4));
  if (criterion && (criterion->lowest == 0 || criterion->lowest + 1 == criterion->values.size()))
    warn_of_search_end(criterion->lowest == 0, report);
}

}  // namespace

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const Places& events = data.sample.first;
  if (estimates.at_junctions > 0) {
    report.notice("{} ({:.2g}%) at junctions: the simulated patterns have as many there",
                  counted(estimates.at_junctions, "event"),
                  100.0 * static_cast<double>(estimates.at_junctions) / static_cast<double>(events.size()));
  }
  const std::size_t repeats = events.size() - data.distinct.size();
  describe_repeats(repeats, "each counts in the map and in K, and is merged to choose the bandwidth",
                   settings.testing && repeats > estimates.at_junctions, report);
  describe_tests(computed, report);
  if (repeats > estimates.at_junctions && !data.sample.second)
    warn_if_only_repeats(
        repeats, [&] { return verdict_without_repeats(computed.data, computed.settings, report); }, report);

  report.note("{}{}{} along {}.", counted(events.size(), "event"),
              data.placed.weights.empty() ? "" : fmt::format(" of total weight {:.6g}", events.total()),
              data.sample.second ? fmt::format(" (and {} of the second type)", data.sample.second->size()) : "",
              describe_line_density(events.total(), data.network.length(),
                                    "a network with " + counted(data.network.nodes().size(), "node"), settings.per,
                                    data.unit()));
  if (settings.asks(Question::Intensity)) describe_bandwidth(computed, report);
  if (!estimates.curves.empty()) {
    report.note("K and g run to {}, and g has a bandwidth of {}.", data.unit().about(estimates.distances.back(), 3),
                data.unit().about(estimates.g_bandwidth, 3));
  }
  if (report.result.verdict) settings.suggest_tests(report);
}

}  // namespace stipple::network
