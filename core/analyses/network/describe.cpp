#include "core/analyses/network/steps.h"
#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"

namespace stipple::network {
namespace {

void describe_verdict(const Computed& computed, Verdict verdict, Monitor& monitor) {
  const auto& [settings, data, estimates] = computed;
  const Tests& tests = estimates.tests;
  const bool two_types = data.sample.second.has_value();
  const std::string null =
      tests.null_name + (settings.input.survey.exposure_field && !two_types ? " that follow the exposure" : "");
  std::string reason = describe_pairs(verdict == Verdict::Random ? Judgement{} : tests.pairs,
                                      two_types ? "mixed pairs" : "pairs", null, data.unit());
  if (verdict != Verdict::Random && !two_types &&
      (!estimates.hotspots().empty() || tests.pairs.verdict == Verdict::Random))
    reason = fmt::format("Some places are {} than with {}", estimates.hotspots().empty() ? "emptier" : "denser", null);
  if (settings.testing) {
    reason += fmt::format(" ({}).", ground_of({.p_value = tests.p_value}, two_types ? tests.of_k : settings.testing));
  } else {
    reason +=
        fmt::format(" ({}{}).", ground_of(tests.pairs, tests.of_k),
                    tests.judged < data.sample.first.size() ? fmt::format(", on {} of the events", tests.judged) : "");
    if (!data.placed.weights.empty()) reason += " That is of the positions, with their weights left aside.";
  }
  say_verdict(verdict, reason, monitor);
}

void describe_tests(const Computed& computed, const NetworkHotspots& profile, const Testing& testing,
                    Monitor& monitor) {
  const Tests& tests = computed.estimates.tests;
  const Unit& unit = computed.data.unit();
  const std::string scales = tests.bandwidths.length() > 0
                                 ? fmt::format(", over bandwidths from {} to {},", Unit{}.show(tests.bandwidths.from),
                                               unit.show(tests.bandwidths.to))
                                 : "";
  const std::size_t of_k = tests.of_k.value_or(testing).simulations;
  const bool borderline = tests.verdict == Verdict::Random && !computed.data.sample.second &&
                          (testing.rejects(profile.p_value) || tests.pairs.verdict != Verdict::Random);
  if (computed.data.sample.second) {
    monitor.summary("The map of the first type{} gives p = {:.3g} against random events.", scales, profile.p_value);
  } else {
    monitor.summary("That is two tests in one: the map{} gives p = {:.3g}, and K and g{} {:.3g}.{}", scales,
                    profile.p_value,
                    of_k < testing.simulations ? fmt::format(", with {} of the simulations,", of_k) : "",
                    tests.pairs.p_value, borderline ? " One of two tests is that low too often to count." : "");
  }
  if (profile.hotspots.empty()) return;
  const NetworkHotspot& top = profile.hotspots[0];
  Vec2 p = computed.data.network.point_at(top.top);
  computed.data.placed.survey.frame.to_output_crs({&p, 1});
  monitor.summary(
      "{}{}; the strongest is at ({:.7g}, {:.7g}), with {} along {} where {} are expected, and p = {:.3g}.",
      counted(profile.hotspots.size(), "hotspot"), borderline ? " to take as a lead and no finding" : "", p.x, p.y,
      computed.data.placed.weights.empty() ? counted(top.events, "event") : "a weight of " + Unit{}.show(top.weight),
      unit.show(top.length), Unit{}.show(top.expected), top.p_value);
}

void describe_bandwidth(const Computed& computed, Monitor& monitor) {
  const Estimates& estimates = computed.estimates;
  const std::string bandwidth = computed.data.unit().show(estimates.bandwidth);
  if (!estimates.criterion) return monitor.summary("The bandwidth is {}.", bandwidth);
  monitor.summary("The criterion picks a bandwidth of {}.", bandwidth);
  if (estimates.criterion->lowest == 0) {
    monitor.warning(
        "the criterion is lowest at the small end of its search: the events come in very tight groups; for a "
        "smoother map, set {} to {}a length",
        kBandwidth, computed.settings.bandwidth.is("auto") ? "likelihood or " : "");
  } else if (estimates.criterion->lowest + 1 == estimates.criterion->values.size()) {
    monitor.warning("the criterion is lowest at the large end of its search, {}",
                    estimates.tests.verdict == Verdict::Clustered
                        ? "so a larger bandwidth may suit the events better, though it takes longer"
                        : "as is usual where there is no structure to resolve");
  }
}

}  // namespace

void describe(const Computed& computed, Monitor& monitor) {
  const auto& [settings, data, estimates] = computed;
  const Places& events = data.sample.first;
  if (estimates.at_junctions > 0) {
    monitor.notice("{} ({:.2g}%) at junctions: the simulated patterns have as many there",
                   counted(estimates.at_junctions, "event"),
                   100.0 * static_cast<double>(estimates.at_junctions) / static_cast<double>(events.size()));
  }
  describe_repeats(events.size() - data.distinct.size(),
                   "each counts in the map and in K, and is merged to choose the bandwidth",
                   settings.testing && events.size() - data.distinct.size() > estimates.at_junctions, monitor);
  if (estimates.tests.verdict) describe_verdict(computed, *estimates.tests.verdict, monitor);
  if (estimates.tests.profile && settings.testing)
    describe_tests(computed, *estimates.tests.profile, *settings.testing, monitor);
  monitor.summary("{}{}{} along {}.", counted(events.size(), "event"),
                  data.placed.weights.empty() ? "" : fmt::format(" of total weight {:.6g}", events.total()),
                  data.sample.second ? fmt::format(" (and {} of the second type)", data.sample.second->size()) : "",
                  describe_line_density(events.total(), data.network.length(),
                                        "a network with " + counted(data.network.nodes().size(), "node"), settings.per,
                                        data.unit()));
  describe_bandwidth(computed, monitor);
  if (!estimates.tests.curves.empty()) {
    monitor.summary("K and g run to {}, and g has a bandwidth of {}.",
                    data.unit().show(estimates.tests.distances.back()), data.unit().show(estimates.tests.g_bandwidth));
  }
  if (!estimates.tests.distances.empty() && !settings.testing)
    monitor.summary("To test for hotspots, add {} 999.", option::kSimulations);
}

}  // namespace stipple::network
