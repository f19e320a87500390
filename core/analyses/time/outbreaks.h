#pragma once

#include "core/analyses/time/dated_events.h"

namespace stipple::outbreaks {

inline constexpr Option kMaxDistance =
    option::length("max_distance", "Greatest radius",
                   "The greatest radius of an outbreak. Default: that within which an event has about 100 others, or a "
                   "quarter of them if that is fewer.");
inline constexpr Option kMaxDuration{.name = "max_duration",
                                     .type = OptionType::Integer,
                                     .label = "Greatest duration",
                                     .help =
                                         "The most periods that an outbreak may last. Default: 30, or a 25th of the "
                                         "data's span if that is more, but at most a quarter of it.",
                                     .least = 1,
                                     .most = 1'000'000};
inline constexpr Option kOngoing{.name = "ongoing",
                                 .type = OptionType::Flag,
                                 .label = "Only what is going on",
                                 .help =
                                     "Look only for outbreaks that reach the last period, as for a daily run. That "
                                     "holds the last date if one is given, or else the last event."};

struct Settings {
  dated::Settings shared;
  NamedValue max_distance;
  std::int32_t max_duration;  ///< It is 0 for the default.
  bool ongoing;

  static Settings from(const Arguments& args) {
    return {dated::Settings::from(args), args.named(kMaxDistance), static_cast<std::int32_t>(args.count(kMaxDuration)),
            args.given(kOngoing)};
  }
};

struct Outbreak : Cylinder {
  double p_value = 1;
  std::int32_t latest = 0;   ///< This is the period of its last event.
  std::size_t distinct = 0;  ///< Its events have so many different places and times.

  double ratio() const { return static_cast<double>(events.size()) / expected; }
};

struct Estimates {
  CylinderScan::Limits limits;
  std::string null_name{};
  std::optional<Outbreak> strongest{};  ///< It may be within chance.
  std::vector<Outbreak> outbreaks{};    ///< These are not, and come in falling strength.

  /// A disc of one place is drawn with some size.
  double drawn_radius(const Cylinder& cylinder) const {
    return std::max(cylinder.radius * (1 + 1e-6), limits.radius / 50);
  }
};

struct Computed {
  const Settings& settings;
  const dated::Data& data;
  const Estimates& estimates;
};

void describe(const Computed& computed, Report& report);
Figure draw(const Computed& computed);

}  // namespace stipple::outbreaks
