#pragma once

// The steps of an analysis on a network, and what passes between them.

#include "core/analyses/network/layers.h"
#include "core/analyses/network/options.h"
#include "core/estimators/network/network_bandwidth.h"
#include "core/inference/network/recording.h"
#include "core/inputs/points/query_points.h"

namespace stipple::network {

struct Settings : LineSettings {
  JoinSettings joins;
  std::optional<SourceChoice> other;
  SourceChoice at;
  Kernel kernel;  ///< For heat it is the Gaussian, which stands in for it in z and in the tests.
  std::string edge;
  std::size_t steps;

  static Settings from(const Arguments& args, Question question);
  bool heat() const { return kernel_name == "heat"; }
};

/// The events on their network, whose lines are the survey's stretches.
struct Data : LineData {
  Network network;
  NetworkSample sample{};
  Places distinct{};  ///< This is the first type with its repeats merged.
  std::optional<QueryPoints> query{};
  std::vector<std::optional<Place>> query_places{};

  /// Returns the feature id of the input line that a track is part of.
  double id_of(const Track& track) const { return plain_number(placed.survey.ids[track.transect]).value_or(kNull); }
  std::vector<Path> paths_of(const Ground& ground) const;
  Vec2 point_at(Position position) const { return network.point_at(NetworkDomain::place_of(position)); }
};

/// The intensities are per unit of length, and all three are null where there is no place.
struct Values {
  std::vector<double> intensity;
  std::vector<double> expected;
  std::vector<double> z;
};

struct Piece {
  std::size_t line = 0;
  Interval span;
};

/// What was not wanted is left empty.
struct Estimates {
  std::optional<NetworkCriterion> criterion;
  double bandwidth = kNull;
  double step = kNull;
  std::vector<Piece> pieces;
  Values on_pieces;
  Values on_query;
  std::size_t at_junctions = 0;
  std::vector<double> distances;
  Curves curves;  ///< These are K and g, unless there is no pair of events.
  double g_bandwidth = kNull;
  Evidence evidence;
  std::size_t judged = 0;  ///< The test of pairs looked at so many events.
};

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;
};

Data load(const Settings& settings, Report& report);
Estimates compute(const Data& data, const Settings& settings, Report& report);
/// This is the last step of compute(). It adds the curves and the evidence.
void test(const Data& data, const Settings& settings, const NetworkRecording& recording, Estimates& estimates,
          Report& report);
/// Judges the distinct positions, by a quick test.
Verdict verdict_without_repeats(const Data& data, const Settings& settings, Monitor& monitor);
void describe(const Computed& computed, Report& report);
void add_layers(const Computed& computed, Report& report);
Figure draw(const Computed& computed);

}  // namespace stipple::network
