#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/inputs/transects/settings.h"

namespace stipple {

/// What the fields of a network say of one of its lines. Each is empty if there is no such field.
struct Road {
  std::string id;  ///< Events name the road by this, and many lines may share it.
  std::string name;
  std::string level;  ///< It is empty on the ground.
};

/// Reads a line's exposure. Throws DataError unless it is a number from 0.
double read_exposure(const Row& row, std::size_t field, const SurveySettings& settings);

/// Transects as they are stored. Features with one name are parts of one transect.
struct TransectRecords {
  struct Transect {
    std::string id;
    std::vector<Path> parts;  ///< This is empty if it has no geometry.
    double length = kNull;    ///< This is the true length, or null if none is stated.

    /// Each part has an exposure, or the whole has one if there are no parts. The list is empty if no field gives them,
    /// and the exposure is then 1.
    std::vector<double> exposures{};

    /// Each part has its M values here, if those are asked for.
    std::vector<std::vector<double>> measures{};

    /// Each part has its Z values here, up to the last part that has any.
    std::vector<std::vector<double>> heights{};

    /// These are the logs as its rows give them. An end that no field gives is null.
    std::vector<Interval> logs{};

    Road road{};
    std::optional<Heading> heading{};  ///< Its fields give this.

    bool exposure_varies() const {
      return std::adjacent_find(exposures.begin(), exposures.end(), std::not_equal_to<>()) != exposures.end();
    }
  };

  std::string name;  ///< Messages call the source this.
  std::string layer;
  Crs crs;                          ///< The lines declare this CRS.
  std::optional<Unit> length_unit;  ///< The field of lengths states this unit.
  std::vector<Transect> transects;
  bool is_literal = false;
  std::optional<Unit> log_unit{};  ///< The fields of the logs state this unit.
  bool has_chainages = false;      ///< If so, ends of logs are written as chainages.

  /// Reads the transects, and warns of the features that it skips. If the settings give a length instead, it returns
  /// one transect whose length is left for the caller, who knows the unit. Throws DataError if there is no transect, or
  /// a row cannot be used.
  static TransectRecords read(const SurveySettings& settings, Monitor& monitor);

  /// Returns whether any line has Z values that change.
  static bool slope(const SurveySettings& settings, const Monitor& monitor);

  /// Returns what to look for in a dataset of transects. The settings must outlive the result.
  static Sought sought(const SurveySettings& settings);

  /// Returns whether the transects are lines on a map, and not bare lengths.
  bool drawn() const { return !transects[0].parts.empty(); }

  Path vertices() const;
};

}  // namespace stipple
