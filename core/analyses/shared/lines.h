#pragma once

// What the analyses on transects and on networks share.

#include "core/analyses/analysis.h"
#include "core/analyses/shared/evidence.h"
#include "core/estimators/trend/exposure.h"
#include "core/inputs/lengths.h"
#include "core/inputs/transects/transect_events.h"

namespace stipple {
namespace field {

inline constexpr auto kFell = real("distance off_line", "The event's distance along that, and from it");
inline constexpr auto kStatus =
    words("status",
          "`used`, `no position`, `no weight`, `unknown transect`, `no crossing`, `too "
          "far`, `past the end`, `outside window`, `excluded`, `no date`, `no orientation` or `no offset`");
inline constexpr auto kWeight = real("weight", "Its weight");
inline constexpr auto kPower =
    real("exp_power", "The power of the exposure that was given or fitted", "With an exposure");
inline constexpr auto kNullIntensity =
    real("expected z", "The intensity of random events, given the exposure, and the standardised excess over it");

}  // namespace field

/// The events as they were placed on lines of either kind, and the settings that have a unit.
struct LineData {
  TransectEvents placed;
  Density density{};
  std::optional<double> bandwidth{};
  std::optional<double> step{};
  std::optional<double> max_distance{};
  double power = kNull;  ///< The exposure was raised to this, if there is one.

  const Survey& survey() const { return placed.survey; }
  const Frame& frame() const { return survey().frame; }
  const Unit& unit() const { return survey().unit; }
  bool weighted() const { return !placed.weights.empty(); }
};

/// The settings that both kinds of line have.
struct LineSettings {
  Question question;
  EventSettings input;
  NamedValue bandwidth;
  NamedValue step;
  NamedValue max_distance;
  NamedValue per;
  std::string kernel_name;
  Testing testing;
  std::optional<double> power;  ///< It is empty if the power of the exposure is to be fitted.

  /// Throws UsageError.
  static LineSettings from(const Arguments& args, Question question, EventSettings input);
  bool asks(Question one) const { return question == Question::All || question == one; }
  /// Reads the events, with their ids and fields if the layer of events is wanted.
  LineData read(const LayerSpec& events, const Report& report, Monitor& monitor) const;
  /// Converts the bandwidth and the greatest distance, which are plausible from `tiny` up to these limits. Throws
  /// DataError for one above them, and for a step that would cut `length` into too many rows.
  void convert_lengths(LineData& data, double tiny, double widest, double farthest, double length,
                       Monitor& monitor) const;
  /// Returns the power to which the exposure of these places is to be raised. It says what it fits, and warns if a
  /// given power does not suit the counts.
  double power_for(std::span<const std::vector<Exposed>> places, Report& report) const;
  /// Returns the terms for the verdict. It adds the exposure to the null's name.
  Terms terms_for(Evidence& evidence, const LineData& data, bool follows_exposure) const;
  /// Says how to get the tests that were not made.
  void suggest_tests(Report& report) const;
};

/// Fills an empty layer with every input event. add_place(table, i, track) gives the newest row its line and its shape.
/// The track is null for an event that is on none. add_fields(table) may then add to all rows.
Table event_layer(Table table, const TransectEvents& placed, Monitor& monitor,
                  const std::function<void(Table&, std::size_t, const Track*)>& add_place,
                  const std::function<void(Table&)>& add_fields = {});

/// Makes such a layer of events along transects, with the field `transect`.
Table transect_event_layer(const LayerSpec& layer, const TransectEvents& placed, Monitor& monitor,
                           const std::function<void(Table&)>& add_fields = {});

/// Cuts `network` or `transect` down to one question. It leaves out some options, and keeps some layers.
Analysis for_question(Analysis whole, Question question, const Options& left_out, std::vector<LayerSpec> layers);

}  // namespace stipple
