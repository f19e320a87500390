#include <numeric>

#include "core/estimators/network/heat.h"
#include "core/estimators/network/network_bandwidth.h"
#include "core/estimators/network/network_intensity.h"
#include "core/estimators/network/network_pairs.h"
#include "tests/support/networks.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

/// These are the exposures of the first lines. The others have 1.
const std::vector<double> kTownExposures{3, 0.5, 2, 2, 4};

/// Weighted events in a town, both as the library takes them and as the direct sums do.
struct TownEvents {
  std::vector<Path> lines = town(4);
  Network network = network_from(lines, Junctions::Vertices, kTownExposures);
  DirectDistances distance{lines};
  std::vector<Stop> stops = random_stops(network, 60, 5);
  std::vector<double> weights = with_weights({Path(stops.size())}, 6).weights;
  Places events = places_at(network, stops, weights);

  /// Returns Σ w k(d) over the events.
  double count_at(Stop at, const Smoother& smoother) const {
    double sum = 0;
    for (std::size_t i = 0; i < stops.size(); ++i) sum += weights[i] * direct::kernel(smoother, distance(at, stops[i]));
    return sum;
  }
  /// Returns ∫ k(d) over the mesh.
  double mass_at(Stop at, const Smoother& smoother, const std::vector<DirectDistances::Piece>& mesh) const {
    double sum = 0;
    for (const auto& [middle, length] : mesh) sum += length * direct::kernel(smoother, distance(at, middle));
    return sum;
  }
};

/// Returns the integral over the network of values that are given at the middles of its cells.
double over_cells(const Places& cells, const std::vector<double>& values) {
  return std::inner_product(values.begin(), values.end(), cells.weights.begin(), 0.0);
}

/// Diffuses one event of weight 2, and returns the greatest error at the sites as a share of the Gaussian's peak.
double heat_error(const Network& network, double sd, Stop event, const std::function<double(Stop)>& closed_form) {
  Log log;
  std::vector<Stop> sites = random_stops(network, 60, 1);
  sites.insert(sites.end(), {event, {0, 0}});
  const Places at = places_at(network, sites);
  const std::vector<double> values = diffuse(network, sd, places_at(network, {event}, {2}), at, log);
  double worst = 0;
  for (std::size_t i = 0; i < at.size(); ++i) {
    const double error = std::abs(values[i] / 2 - closed_form(sites[at.sources[i]]));
    if (!(error <= worst)) worst = std::isnan(error) ? kInfinity : error;
  }
  return worst / direct::kernel({Kernel::Gaussian, sd}, 0);
}

}  // namespace

TEST_CASE("Kernel sums on a network equal direct sums and integrals") {
  const TownEvents given;
  const Kernel kernel = GENERATE(Kernel::Uniform, Kernel::Epanechnikov, Kernel::Quartic, Kernel::Gaussian);
  const Smoother smoother = Smoother::like_interval(kernel, GENERATE(7.0, 30.0));
  const Network& network = given.network;
  Baseline baseline{0.25, {}};
  for (std::size_t node = 0; node < network.nodes().size(); ++node)
    baseline.on_nodes.push_back(static_cast<double>(node % 3));

  // The sites include a junction and the ring that lies apart.
  std::vector<Stop> sites = random_stops(network, 6, 7);
  sites.insert(sites.end(), {{2, 0}, {given.lines.size() - 1, 1}});
  const Places at = places_at(network, sites);
  Log log;
  const std::vector<KernelSums> sums = kernel_sums(network, smoother, given.events, at, &baseline, log);

  // The midpoint rule errs most at the jump of the uniform kernel.
  const double tolerance = kernel == Kernel::Uniform ? 1e-2 : 2e-4;
  const auto mesh = given.distance.mesh(0.1);
  for (std::size_t i = 0; i < at.size(); ++i) {
    const Stop site = sites[at.sources[i]];
    KernelSums wanted{given.count_at(site, smoother), given.mass_at(site, smoother, mesh)};
    const auto add_null = [&](Stop stop, double mass) {
      const double height = direct::kernel(smoother, given.distance(site, stop));
      wanted.expected += mass * height;
      wanted.variance += mass * square(height);
    };
    for (const auto& [middle, length] : mesh)
      add_null(middle, 0.25 * length * (middle.line < kTownExposures.size() ? kTownExposures[middle.line] : 1));
    for (std::size_t node = 0; node < network.nodes().size(); ++node)
      add_null(network.stop_at(network.place_of(network.exits(node)[0])), baseline.on_nodes[node]);

    CHECK(sums[i].count == Approx(wanted.count).epsilon(1e-8).margin(1e-9));
    CHECK(sums[i].mass == Approx(wanted.mass).epsilon(tolerance));
    CHECK(sums[i].expected == Approx(wanted.expected).epsilon(tolerance));
    CHECK(sums[i].variance == Approx(wanted.variance).epsilon(tolerance));
  }
}

TEST_CASE("Dividing by each event's kernel mass keeps the total weight on a network") {
  const TownEvents given;
  const Smoother smoother{Kernel::Quartic, 25};
  Log log;
  const Places corrected = keeping_mass(given.network, smoother, given.events, log);

  const auto mesh = given.distance.mesh(0.5);
  std::vector<double> wanted;
  for (const std::size_t i : corrected.sources)
    wanted.push_back(given.weights[i] / given.mass_at(given.stops[i], smoother, mesh));
  CHECK(worst_error(corrected.weights, wanted) < 2e-4);

  const Places cells = cell_middles(given.network, 0.25);
  std::vector<double> counts;
  for (const KernelSums& sums : kernel_sums(given.network, smoother, corrected, cells, nullptr, log))
    counts.push_back(sums.count);
  CHECK(over_cells(cells, counts) == Approx(given.events.total()).epsilon(1e-4));
}

TEST_CASE("The corrected K and g of a network equal direct sums over pairs") {
  const TownEvents given;
  const bool two_types = GENERATE(false, true);
  const std::vector<Stop> others = two_types ? random_stops(given.network, 40, 8) : given.stops;
  const NetworkPairs pairs(given.network, 48, 12);
  const Smoother ring{Kernel::Epanechnikov, pairs.bandwidth()};

  const std::vector<double>& r = pairs.distances();
  const auto count = static_cast<double>(given.stops.size() * (others.size() - (two_types ? 0 : 1)));
  std::vector<double> k(r.size());
  std::vector<double> g(r.size());
  for (const Stop from : given.stops) {
    for (const Stop to : others) {
      const double d = given.distance(from, to);
      if (d == 0 || d > r.back() + ring.bandwidth) continue;
      const double weight =
          given.network.length() / count / static_cast<double>(given.distance.places_at_distance(from, d));
      for (std::size_t step = 0; step < r.size(); ++step) {
        k[step] += d <= r[step] ? weight : 0;
        g[step] += weight * (direct::kernel(ring, r[step] - d) + direct::kernel(ring, r[step] + d));
      }
    }
  }

  NetworkSample sample{given.events};
  if (two_types) sample.second = places_at(given.network, others);
  Log log;
  const Curves got = pairs.curves(sample, log);
  CHECK(worst_error(named(got, "K").values, k) < 1e-10);
  CHECK(worst_error(named(got, "g").values, g) < 1e-3);
}

TEST_CASE("The cross-validation criterion of a network follows its definition") {
  const TownEvents given;
  const bool squares = GENERATE(true, false);
  Log log;
  const NetworkCriterion criterion =
      NetworkCriterion::of(given.network, given.events, {12, 24}, Kernel::Quartic,
                           squares ? CrossValidation::LeastSquares : CrossValidation::Likelihood, log);
  REQUIRE(worst_error(criterion.bandwidths, {12, 12 * std::numbers::sqrt2, 24}) < 1e-12);

  const auto mesh = given.distance.mesh(2);
  std::vector<double> wanted;
  for (const double radius : criterion.bandwidths) {
    const Smoother smoother{Kernel::Quartic, radius};
    double value = 0;
    for (const auto& [middle, length] : mesh) {
      const double intensity = given.count_at(middle, smoother) / given.mass_at(middle, smoother, mesh);
      value += length * (squares ? square(intensity) : intensity);
    }
    for (std::size_t i = 0; i < given.stops.size(); ++i) {
      const double weight = given.weights[i];
      const double others = (given.count_at(given.stops[i], smoother) - weight * direct::kernel(smoother, 0)) /
                            given.mass_at(given.stops[i], smoother, mesh);
      value -=
          weight * (squares ? 2 * others : std::log(others + 1e-3 * given.events.total() / given.network.length()));
    }
    wanted.push_back(value);
  }
  // The library gathers close events and integrates over coarse cells.
  CHECK(worst_error(criterion.values, wanted) < 0.01);
  CHECK(wanted[criterion.lowest] == *std::min_element(wanted.begin(), wanted.end()));
}

TEST_CASE("Events on one junction are repeats, whichever line they came by") {
  const Network star = network_from({{{0, 0}, {9, 0}}, {{0, 9}, {0, 0}}, {{0, 0}, {-9, 0}}});
  const Places merged =
      merge_repeats(star, places_at(star, {{0, 0}, {1, 9}, {2, 0}, {0, 4}, {0, 4}}, {1, 2, 4, 8, 16}));
  CHECK(merged.weights == std::vector<double>{7, 24});
}

TEST_CASE("Heat on a line, a ring and a star has its closed form") {
  const double sd = GENERATE(0.7, 6.0);
  const auto bell = [&](double offset) { return direct::kernel({Kernel::Gaussian, sd}, offset); };
  const auto repeated = [&](double offset, double period) {
    double sum = 0;
    for (int k = -5; k <= 5; ++k) sum += bell(offset + k * period);
    return sum;
  };
  const Stop event{0, 1.5};

  // Free ends reflect the heat.
  CHECK(heat_error(network_from({{{0, 0}, {10, 0}}}), sd, event, [&](Stop at) {
          return repeated(at.along - event.along, 20) + repeated(at.along + event.along, 20);
        }) < 1e-7);
  CHECK(heat_error(network_from({{{0, 0}, {6, 0}, {6, 4}, {0, 4}, {0, 0}}}), sd, event,
                   [&](Stop at) { return repeated(at.along - event.along, 20); }) < 1e-7);

  // A junction of three long lines passes 2/3 on to each of the others, and reflects −1/3.
  const double arm = 8 * sd;
  CHECK(
      heat_error(network_from({{{0, 0}, {arm, 0}}, {{0, 0}, {0, arm}}, {{0, 0}, {-arm, 0}}}), sd, event, [&](Stop at) {
        const double through = bell(at.along + event.along);
        return at.line == 0 ? bell(at.along - event.along) - through / 3 : 2 * through / 3;
      }) < 1e-7);
}

TEST_CASE("Heat keeps the weight of each part of a network, and ends up even over it") {
  const TownEvents given;
  const Network& network = given.network;
  const Places cells = cell_middles(network, 0.2);
  Log log;
  CHECK(over_cells(cells, diffuse(network, 5, given.events, cells, log)) == Approx(given.events.total()).epsilon(1e-4));

  const auto part_of = [&](Place place) { return network.nodes()[network.edges()[place.edge].from].part; };
  std::vector<double> levels(network.part_lengths().size());
  for (std::size_t i = 0; i < given.events.size(); ++i) {
    const std::size_t part = part_of(given.events.places[i]);
    levels[part] += given.events.weights[i] / network.part_lengths()[part];
  }
  std::vector<double> wanted;
  for (const Place cell : cells.places) wanted.push_back(levels[part_of(cell)]);
  CHECK(worst_error(diffuse(network, 1000, given.events, cells, log), wanted) < 1e-6);
}

TEST_CASE("Estimates on a network do not depend on the order or direction of its lines") {
  const TownEvents given;
  std::vector<Path> lines(given.lines.rbegin(), given.lines.rend());
  for (Path& line : lines) std::reverse(line.begin(), line.end());
  std::vector<Stop> stops;
  for (const auto [line, along] : given.stops)
    stops.push_back({lines.size() - 1 - line, given.network.lines()[line].along.back() - along});

  const auto estimates = [&](const Network& network, const std::vector<Stop>& where) {
    Log log;
    const Places events = places_at(network, where, given.weights);
    std::vector<double> values;
    for (const Curve& curve : NetworkPairs(network, 40, 8).curves({events}, log))
      values.insert(values.end(), curve.values.begin(), curve.values.end());
    for (const double heat : diffuse(network, 8, events, events, log)) values.push_back(heat);
    for (const KernelSums& sums : kernel_sums(network, {Kernel::Quartic, 20}, events, events, nullptr, log))
      values.push_back(sums.count / sums.mass);
    return values;
  };
  CHECK(worst_error(estimates(network_from(lines), stops), estimates(network_from(given.lines), given.stops)) < 1e-9);
}

}  // namespace stipple::test
