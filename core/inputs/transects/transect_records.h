#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/inputs/transects/settings.h"

namespace stipple {

/// Transects as they are stored. Features with one name are parts of one transect.
struct TransectRecords {
  struct Transect {
    std::string id;
    std::vector<Path> parts;                      ///< None if it has no geometry.
    double length = kNull;                        ///< The true length, where it is stated.
    std::vector<double> exposures{};              ///< Of each part, or of the whole if it has none. Empty for 1.
    std::vector<std::vector<double>> measures{};  ///< Of each part, if asked for.
    std::vector<std::vector<double>> heights{};   ///< Of each part, up to the last that has any.
    std::vector<Interval> logs{};                 ///< As its rows give them. An end that no field gives is null.

    bool exposure_varies() const {
      return std::adjacent_find(exposures.begin(), exposures.end(), std::not_equal_to<>()) != exposures.end();
    }
  };

  std::string name;
  std::string layer;
  Crs crs;  ///< As declared.
  std::optional<Unit> length_unit;
  std::vector<Transect> transects;
  bool is_literal = false;
  std::optional<Unit> log_unit{};
  bool has_chainages = false;  ///< As the ends of its logs.

  /// From --transects; or with --length, one transect whose length is left for the caller, who knows the unit.
  static TransectRecords read(const SurveySettings& settings, Monitor& monitor);

  /// The settings must outlive it.
  static Sought sought(const SurveySettings& settings);

  bool drawn() const { return !transects[0].parts.empty(); }
  Path vertices() const;
};

}  // namespace stipple
