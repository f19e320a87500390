#pragma once

// The steps of the network analysis, and what passes between them.

#include "core/analyses/analysis.h"
#include "core/analyses/network/options.h"
#include "core/estimators/network/network_bandwidth.h"
#include "core/inference/network/hotspots.h"
#include "core/inputs/lengths.h"
#include "core/inputs/points/query_points.h"
#include "core/inputs/transects/transect_events.h"

namespace stipple::network {

struct Settings {
  EventSettings input;
  JoinSettings joins;
  std::optional<SourceChoice> other;
  SourceChoice at;
  NamedValue bandwidth;
  NamedValue step;
  NamedValue max_distance;
  NamedValue per;
  std::string kernel_name;
  Kernel kernel;  ///< For heat, the Gaussian, which stands in for it in z and in the tests.
  std::string edge;
  std::size_t steps;
  std::uint64_t seed;
  double alpha;
  std::optional<Testing> testing;

  static Settings from(const Arguments& args);
  bool heat() const { return kernel_name == "heat"; }
};

struct Data {
  TransectEvents placed;  ///< Its stretches are the network's lines.
  Network network;
  NetworkSample sample{};
  Places distinct{};  ///< The first type with its repeats merged.
  std::optional<QueryPoints> query{};
  std::vector<std::optional<Place>> query_places{};
  Density density{};
  std::optional<double> bandwidth{};
  std::optional<double> step{};
  std::optional<double> max_distance{};

  const Unit& unit() const { return placed.survey.unit; }
  /// The feature id of one of the network's lines.
  double id_of(std::size_t line) const;
};

/// Per unit of length, with null where there is no place.
struct Values {
  std::vector<double> intensity;
  std::vector<double> expected;
  std::vector<double> z;
};

struct Piece {
  std::size_t line;
  Interval span;
};

struct Tests {
  std::vector<double> distances;
  std::vector<double> curves;  ///< K and then g; empty without a pair of events.
  double g_bandwidth = kNull;
  std::optional<Envelope> envelope;
  std::optional<Testing> of_k;
  std::size_t judged = 0;  ///< The events that K's test looked at.
  std::string null_name;
  Judgement pairs;
  std::optional<NetworkHotspots> profile;
  Interval bandwidths;     ///< That the hotspots were sought at.
  double p_value = kNull;  ///< Of both.
  std::optional<Verdict> verdict;
};

struct Estimates {
  std::optional<NetworkCriterion> criterion;
  double bandwidth = 0;
  double step = kNull;
  std::vector<Piece> pieces;
  Values on_pieces;
  Values on_query;
  std::size_t at_junctions = 0;
  Tests tests;

  std::span<const NetworkHotspot> hotspots() const {
    return tests.profile ? std::span(tests.profile->hotspots) : std::span<const NetworkHotspot>();
  }
};

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;
};

Data load(const Settings& settings, bool with_ids, Monitor& monitor);
/// Without `with_curves`, K and g of all the events are left out unless simulations need them.
Estimates compute(const Data& data, const Settings& settings, bool with_pieces, bool with_curves, Monitor& monitor);
Tests test(const Data& data, const Settings& settings, const NetworkRecording& recording, double bandwidth,
           bool with_curves, Monitor& monitor);
void describe(const Computed& computed, Monitor& monitor);
Figure draw(const Computed& computed);

// The first two are in their input's CRS if they hold its features. All others are in the frame.
Table intensity_table(std::string_view name, const Computed& computed);
Table line_table(std::string_view name, const Computed& computed, Monitor& monitor);
Table hotspot_table(std::string_view name, const Computed& computed);
Table k_table(std::string_view name, const Computed& computed);
Table criterion_table(std::string_view name, const Computed& computed);
Table summary_table(std::string_view name, const Computed& computed);
Table event_table(std::string_view name, const Computed& computed);
Table node_table(std::string_view name, const Computed& computed);

}  // namespace stipple::network
