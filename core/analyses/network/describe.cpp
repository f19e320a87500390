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
    std::string place = at_point(data.point_at(top), error, data.frame());
    for (std::size_t i = 0; i < computed.estimates.hotspot_names.size(); ++i) {
      const std::string& name = computed.estimates.hotspot_names[i];
      if (&evidence.hotspots()[i].ground == &ground && !name.empty()) place = fmt::format("on {}, {},", name, place);
    }
    return place + (ground.spans.empty() ? "" : " and covers " + length + " of line");
  };
  terms.square = [&](const CountPeak& peak) { return in_square(peak, data.frame()); };
  if (data.sample.second) terms.for_trend = nullptr;
  describe(evidence, terms, report);
  if (!data.sample.second) return;
  report.note("{}", kLabelQuestion);
  if (!report.has_verdict(Verdict::Random)) report.notice("{}, however independent they are", kLabelsAlsoReject);
}

/// `where` says where their events lie.
void describe_sites(const RankedSites& ranked, std::string_view noun, const std::string& where,
                    const Computed& computed, Report& report) {
  const auto& [sites, p] = ranked;
  double events = 0;
  for (const Site& site : sites) events += site.count;
  const std::string held =
      fmt::format("{} {} {}", counted(static_cast<std::size_t>(events), "event"), events == 1 ? "lies" : "lie", where);
  const std::span<const Site> leading = ranked.leading(3, computed.settings.testing.alpha);
  const std::string test = "a test of its own, " + rough_p(p);
  if (sites.size() < 2 || events == 0) return report.note("{}, so there is nothing to rank.", held);
  if (std::isnan(p)) return report.note("{}. The rounding does not let those be compared.", held);
  if (leading.empty())
    return report.add(
        {Finding::Kind::Note,
         fmt::format("{}. Chance can explain how those differ ({}), so their ranks mean little.", held, test), p});
  report.add({Finding::Kind::Note, fmt::format("{}. Those differ by more than chance ({}).", held, test), p});
  for (const Site& site : leading) {
    report.note(
        "{} {} is {}. It has {} where {} is usual. Allowing for luck, it can be expected to have {} in a like period, "
        "an excess of {}.",
        capitalised(std::string(noun)), &site - leading.data() + 1,
        site.name.empty() ? at_point(site.at, computed.estimates.ranking->link_length / 50, computed.data.frame())
                          : site.name,
        counted(static_cast<std::size_t>(site.count), "event"), amount(site.expected), amount(site.estimate),
        amount(site.excess()));
  }
}

void describe_ranking(const Ranking& ranking, const Computed& computed, Report& report) {
  const Unit& unit = computed.data.unit();
  if (computed.data.weighted())
    report.notice("junctions and links are ranked by their numbers of events, whatever the weights");
  if (ranking.junctions.sites.empty()) {
    report.note("The network has no junction.");
  } else {
    describe_sites(ranking.junctions, "junction",
                   fmt::format("within {} of the {}", unit.about(ranking.radius),
                               counted(ranking.junctions.sites.size(), "junction")),
                   computed, report);
  }
  double longest = 0;
  for (const Site& link : ranking.links.sites) longest = std::max(longest, link.length);
  if (longest == 0) return report.note("No link is left between the junctions.");
  describe_sites(ranking.links, "link",
                 fmt::format("on the {}, which are up to {} long", counted(ranking.links.sites.size(), "link"),
                             unit.about(longest)),
                 computed, report);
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
  const bool is_coarse = data.practice.coarse_step() > 0;
  const bool unexplained = repeats > (is_coarse ? estimates.usual_repeats : estimates.at_junctions);
  describe_rounding(data.practice.coarse_step(), data.unit(), report);
  describe_repeats(repeats, "each counts in the map and in K, and is merged to choose the bandwidth",
                   unexplained && (settings.testing || is_coarse), report);
  describe_tests(computed, report);
  if (estimates.ranking) describe_ranking(*estimates.ranking, computed, report);
  if (unexplained && !is_coarse && !data.sample.second)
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
