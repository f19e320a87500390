#pragma once

// The steps of the analysis of animals seen from lines, and what passes between them.

#include <numeric>

#include "core/analyses/shared/lines.h"
#include "core/estimators/survey/detection.h"

namespace stipple::abundance {

inline constexpr Option kOffsetField{.name = "offset_field",
                                     .type = OptionType::Field,
                                     .label = "Offset field",
                                     .help =
                                         "Each sighting's distance from the line, at right angles. Default: measured "
                                         "on the map, or without lines the field distance.",
                                     .parent = "input"};
inline constexpr Option kOffsetUnit{.name = "offset_unit",
                                    .type = OptionType::Text,
                                    .label = "Unit of the offsets",
                                    .help = "The unit of the field of offsets, such as m, if its name has none."};
inline constexpr Option kLengthUnit{
    .name = "length_unit",
    .type = OptionType::Text,
    .label = "Unit of the effort",
    .help = "The unit of the field of lengths, such as km or nmi, if its name has none."};
/// After the first, the choices are in the order of Detection::Key.
inline constexpr Option kDetection{
    .name = "detection",
    .type = OptionType::Choice,
    .label = "Detection function",
    .help = "How the chance of being seen falls with the offset. auto takes the one with the lower AIC.",
    .fallback = "auto",
    .words = "auto half-normal hazard-rate",
    .advanced = true};
inline constexpr Option kTruncate{.name = "truncate",
                                  .type = OptionType::Lengths,
                                  .label = "Greatest offset",
                                  .help =
                                      "Leave out sightings beyond this offset; or with A,B also those nearer than A, "
                                      "as under an aircraft. Default: keep all.",
                                  .least = 0,
                                  .advanced = true};
inline constexpr Option kBands{.name = "bands",
                               .type = OptionType::Lengths,
                               .label = "Bands of offset",
                               .help =
                                   "For offsets known only by band, the bands' upper ends in rising order. An offset "
                                   "on an edge is in the band beyond it.",
                               .least = 0,
                               .advanced = true};

inline constexpr Option kPasses{.name = "passes",
                                .type = OptionType::Number,
                                .label = "Passes along each line",
                                .help = "How many times every line was searched, or 0.5 for once on one side only.",
                                .fallback = "1",
                                .least = 0.01,
                                .most = 1e6,
                                .advanced = true};
inline constexpr Option kArea{.name = "area",
                              .type = OptionType::Text,
                              .label = "Area, without a window",
                              .help = "The area to give a total for, with its unit, as in 33.2ha or 120km2.",
                              .advanced = true};

struct Settings {
  EventSettings input;
  std::optional<Detection::Key> key;
  NamedValue truncate;
  NamedValue bands;
  NamedValue per;
  double alpha = 0;
  double passes = 1;
  double square_metres = kNull;  ///< The area is given as this.

  static Settings from(const Arguments& given);
};

/// Lengths are in the survey's unit.
struct Data {
  TransectEvents placed;
  Offsets offsets{};
  std::vector<double> counts{};  ///< Each line has its sightings, and its length times its passes.
  std::vector<double> lengths{};
  std::vector<Vec2> groups{};  ///< These are the offset and the size of each group whose size is known.
  double area = kNull;
  Density density{};

  const Unit& unit() const { return placed.survey.unit; }
  double length() const { return std::accumulate(lengths.begin(), lengths.end(), 0.0); }
  double n() const { return static_cast<double>(offsets.values.size()); }
};

Data load(const Settings& settings, bool with_fields, Monitor& monitor);

struct Estimates {
  DetectionFit fit;
  std::optional<DetectionFit> rival{};  ///< This is the other function, if both were tried.
  double p_value = kNull;
  double mean_size = 1;
  double density = 0;  ///< It is per square of the survey's unit.
  Variation of_rate{};
  Variation of_size{};
  Variation of_all{};
  double factor = 1;  ///< The interval runs from the density over this to the density times it.
};

/// So many lie within rounding of the line that the curve is drawn up by them.
bool heaps_at_zero(const Offsets& offsets);

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;

  double p_detect() const { return estimates.fit.half_width / data.offsets.strip.length(); }
  /// Returns the height of each bar, on the scale of g.
  std::vector<double> heights(const std::vector<double>& edges) const;
};

std::string_view name_of(Detection::Key key);
void describe(const Computed& computed, Report& report);
Figure draw(const Computed& computed);

}  // namespace stipple::abundance
