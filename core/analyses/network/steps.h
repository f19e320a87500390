#pragma once

// The steps of an analysis on a network, and what passes between them.

#include "core/analyses/network/layers.h"
#include "core/analyses/network/options.h"
#include "core/estimators/network/network_bandwidth.h"
#include "core/inference/network/recording.h"
#include "core/inputs/points/query_points.h"
#include "core/inputs/two_types.h"
#include "geometry/network/sites.h"

namespace stipple::network {

struct Settings : LineSettings {
  JoinSettings joins;
  std::optional<SecondType> other;
  SourceChoice at;
  Kernel kernel;  ///< For heat it is the Gaussian, which stands in for it in z and in the tests.
  std::string edge;
  std::size_t steps;
  NamedValue site_radius;
  NamedValue link_length;

  static Settings from(const Arguments& args, Question question);
  bool has_names() const { return static_cast<bool>(input.survey.name_field); }
  bool heat() const { return kernel_name == "heat"; }
};

/// The events on their network, whose lines are the survey's stretches.
struct Data : LineData {
  Network network;
  double usual_road = 0;  ///< This is the median length between junctions.
  Practice practice{};
  NetworkSample sample{};
  Places distinct{};  ///< This is the first type with its repeats merged.
  std::optional<QueryPoints> query{};
  std::vector<std::optional<Place>> query_places{};

  /// Returns the feature id of the input line that a track is part of.
  double id_of(const Track& track) const { return plain_number(placed.survey.ids[track.transect]).value_or(kNull); }
  /// Returns how near to a junction an event counts as at it, by default.
  double usual_radius() const {
    return unit().metres > 0 ? std::min(20 / unit().metres, usual_road / 4) : usual_road / 10;
  }
  /// Returns the positions of the first type, in the sample's order.
  Positions positions() const {
    Positions all;
    for (const Place place : sample.first.places) all.push_back(NetworkDomain::position_of(place));
    return all;
  }
  std::vector<Path> paths_of(const EdgeSpans& spans) const;
  /// Returns the quartic radii to search among so many events. None is finer than their rounding.
  Interval radii_for(std::size_t events) const;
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
  std::size_t link = 0;
};

/// Writes an expected number of events: whole from 10 up, and else with two digits.
inline std::string amount(double events) { return events >= 10 ? fmt::format("{:.0f}", events) : roughly(events); }

struct Site {
  std::string name;
  Vec2 at;
  EdgeSpans spans;  ///< A junction has none.
  double length = kNull;
  double exposure = kNull;
  double count = 0;
  double expected = 0;
  double estimate = 0;

  double excess() const { return estimate - expected; }
};

/// The sites of one kind, in order of rank.
struct RankedSites {
  std::vector<Site> sites;
  double p_value = 1;  ///< It tests whether they differ at all, and is null if rounding forbids that.

  /// Returns up to `most` sites with an excess, and none if the sites differ no more than by chance.
  std::span<const Site> leading(std::size_t most, double alpha) const;
};

struct Ranking {
  double radius = 0;
  double link_length = 0;
  RankedSites junctions{};
  RankedSites links{};
  /// This gives the site of each event in the sample, by its index in the order of rank.
  std::vector<RoadSites::Id> homes{};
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
  std::size_t usual_repeats = 0;  ///< Coarse rounding seldom makes more repeats than this.
  std::vector<double> distances;
  Curves curves;  ///< These are K and g, unless there is no pair of events.
  double g_bandwidth = kNull;
  Evidence evidence;
  std::size_t judged = 0;                  ///< The test of pairs looked at so many events.
  std::vector<std::string> hotspot_names;  ///< Each hotspot has one, if the lines have names.
  std::optional<Ranking> ranking;
};

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;
};

Data load(const Settings& settings, Report& report);
/// These are steps of load(). The first puts the events on the network, and finds their practice.
void settle_events(const Settings& settings, Data& data, Report& report);
Places settled_places(const TransectEvents& placed, const Settings& settings, const Data& data, Monitor& monitor);
Estimates compute(const Data& data, const Settings& settings, Report& report);
/// This is the last step of compute(). It adds the curves and the evidence.
void test(const Data& data, const Settings& settings, const NetworkRecording& recording, Estimates& estimates,
          Report& report);
/// This follows test(). It ranks the junctions and the links, and names them and the hotspots.
void rank_sites(const Data& data, const Settings& settings, Estimates& estimates, Report& report);
/// Judges the distinct positions, by a quick test.
Verdict verdict_without_repeats(const Data& data, const Settings& settings, Monitor& monitor);
void describe(const Computed& computed, Report& report);
void add_layers(const Computed& computed, Report& report);
Figure draw(const Computed& computed);

}  // namespace stipple::network
