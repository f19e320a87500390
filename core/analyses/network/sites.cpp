#include "core/analyses/network/steps.h"
#include "core/inputs/networks/street_names.h"

namespace stipple::network {
namespace {

Ranking sizes_for(const Data& data, const Settings& settings, Monitor& monitor) {
  const Unit& unit = data.unit();
  const Network& network = data.network;
  const double radius =
      plausible_length(settings.site_radius, {0, network.extent()}, unit, monitor).value_or(data.usual_radius());
  const double length =
      length_in(settings.link_length, unit)
          .value_or(std::min(data.usual_road, unit.metres > 0 ? 500 / unit.metres : network.length() / 20));
  if (network.length() / length > kMostRows) {
    throw DataError("{} {} would cut {} of line into more than the limit of {:.0f} links; check its unit", kLinkLength,
                    unit.show(length), unit.show(network.length()), kMostRows);
  }
  return {radius, length};
}

/// Rounding moves events over the ends of a site. That matters if it passes the radius, or if it adds a twentieth to
/// the variance of a link's count.
bool is_too_coarse(const Ranking& ranking, const Data& data) {
  const double step = data.practice.coarse_step();
  const double density = static_cast<double>(data.sample.first.size()) / data.network.length();
  return step > std::max(ranking.radius, data.usual_radius()) || square(step) * density / ranking.link_length > 0.15;
}

double integral_of(const EdgeSpans& spans, double power, const Network& network) {
  double total = 0;
  for (const auto& [edge, span] : spans) total += span.length() * std::pow(network.edges()[edge].given, power);
  return total;
}

/// A power that is fitted is fitted anew to each kind of site, since crashes at junctions grow at a rate of their own.
double power_among(const std::vector<Exposed>& sites, const Data& data) {
  const double own = data.practice.fits_power ? ExposurePower::of({&sites, 1}).power : kNull;
  return !std::isnan(own) ? own : std::isnan(data.power) ? 0 : data.power;
}

/// Sets what is expected at each site, up to a factor. A junction has the events of the road within its radius, at the
/// rate of the links, and shares in whatever the junctions have beyond that.
void set_usual(const RoadSites& all, const Data& data, std::vector<Site>& junctions, std::vector<Site>& links) {
  std::vector<Exposed> places;
  places.reserve(links.size());
  for (const Site& link : links) places.push_back({link.length, link.exposure, link.count});
  const double power = power_among(places, data);
  double events = 0;
  double total = kTiny;
  for (Site& link : links) {
    total += link.expected = integral_of(link.spans, power, data.network);
    events += link.count;
  }

  places.clear();
  double beyond = 0;
  for (std::size_t j = 0; j < junctions.size(); ++j) {
    junctions[j].expected = events / total * integral_of(all.junctions()[j].spans, power, data.network);
    beyond += places.emplace_back(Exposed{1, junctions[j].exposure, junctions[j].count - junctions[j].expected}).count;
  }
  const double own = power_among(places, data);
  total = 0;
  for (const Site& junction : junctions) total += std::pow(junction.exposure, own);
  for (Site& junction : junctions)
    junction.expected += std::max(beyond, kMargin) * std::pow(junction.exposure, own) / total;
}

/// Sorts the sites by rank, and turns the indices of their events' homes to suit.
RankedSites ranked(std::vector<Site> sites, bool are_junctions, std::vector<RoadSites::Id>& homes) {
  std::vector<Exposed> counts;
  counts.reserve(sites.size());
  for (const Site& site : sites) counts.push_back({site.expected, 1, site.count});
  const Screening screening = Screening::of(counts);
  RankedSites out{{}, screening.p_value};
  std::vector<std::size_t> ranks(sites.size());
  for (const std::size_t i : screening.order) {
    ranks[i] = out.sites.size();
    Site& site = out.sites.emplace_back(std::move(sites[i]));
    site.expected = screening.expected[i];
    site.estimate = screening.estimates[i];
  }
  for (RoadSites::Id& home : homes) {
    if (home.is_junction == are_junctions) home.index = ranks[home.index];
  }
  return out;
}

}  // namespace

std::span<const Site> RankedSites::leading(std::size_t most, double alpha) const {
  const auto end =
      std::partition_point(sites.begin(), sites.end(), [](const Site& site) { return site.excess() > kMargin; });
  return std::span(sites).first(p_value <= alpha ? std::min(most, static_cast<std::size_t>(end - sites.begin())) : 0);
}

void rank_sites(const Data& data, const Settings& settings, Estimates& estimates, Report& report) {
  const Network& network = data.network;
  Ranking& ranking = estimates.ranking.emplace(sizes_for(data, settings, report));
  const RoadSites all(network, ranking.radius, ranking.link_length);
  const StreetNames names(data.survey(), network);
  for (const Hotspot& hotspot : estimates.evidence.hotspots()) {
    if (settings.has_names())
      estimates.hotspot_names.push_back(names.of_ground(hotspot.ground.spans, NetworkDomain::place_of(hotspot.top), 3));
  }

  std::vector<Site> junctions;
  std::vector<Site> links;
  for (const RoadSites::Junction& junction : all.junctions()) {
    // What passes through a junction is counted on two of its arms.
    double entering = 0;
    for (const std::size_t arm : junction.arms) entering += network.edges()[arm].given / 2;
    junctions.push_back({names.of_junction(junction),
                         junction.at,
                         {},
                         kNull,
                         entering > 0 ? entering : network.edges()[network.exits(junction.nodes[0])[0].edge].given});
  }
  for (const RoadSites::Link& link : all.links()) {
    links.push_back({names.of_link(all, link), network.point_at(link.middle), link.spans, link.length,
                     integral_of(link.spans, 1, network) / link.length});
  }
  for (const Place place : data.sample.first.places) {
    const RoadSites::Id home = ranking.homes.emplace_back(all.holding(place));
    ++(home.is_junction ? junctions : links)[home.index].count;
  }
  set_usual(all, data, junctions, links);
  ranking.junctions = ranked(std::move(junctions), true, ranking.homes);
  ranking.links = ranked(std::move(links), false, ranking.homes);
  if (!is_too_coarse(ranking, data)) return;
  ranking.junctions.p_value = ranking.links.p_value = kNull;
  report.warning(
      "positions that are rounded to {} put events at the wrong junctions and links, so those ranks are rough and "
      "their excesses too great; the hotspots allow for the rounding",
      data.unit().about(data.practice.coarse_step()));
}

}  // namespace stipple::network
