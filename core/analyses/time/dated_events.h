#pragma once

// What the analyses of space and time share: events with dates, in any kind of place.

#include <variant>

#include "core/analyses/network/steps.h"
#include "core/analyses/transect/steps.h"
#include "core/estimators/time/cylinder_scan.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple::dated {

inline constexpr Option kWeekdays{
    .name = "weekdays",
    .type = OptionType::Flag,
    .label = "Allow for weekdays",
    .help = "Shuffle dates only within each day of the week, so that a place that is busy every weekend is no finding.",
    .advanced = true};

inline constexpr auto kSpan =
    field::words("period since until", "The kind of period, and the first and the last day that were analysed");

struct Settings {
  std::variant<MappedSettings, network::Settings, transect::Settings> place;
  bool weekdays = false;
  Testing testing;

  static Settings from(const Arguments& args);
};

/// The events are sorted by their positions and then their times, so that nothing depends on the order of the rows.
struct Data {
  /// This is what was read, which the members below refer to.
  std::shared_ptr<const void> source;
  const Frame* frame = nullptr;
  const EventColumns* columns = nullptr;
  Unit unit{};
  std::shared_ptr<const Domain> domain{};
  double extent = 0;     ///< Hardly any two events are farther apart.
  double tolerance = 0;  ///< Distances that differ by no more are the same.
  Positions positions{};
  Rows rows{};
  Periods periods{};

  ShapeKind kind = ShapeKind::Area;  ///< A disc has this kind of shape. Transects that are not drawn have none.
  /// This gives the ring around a position, or the lines within a distance of it.
  std::function<std::vector<Path>(Position, double radius)> around{};
  std::function<Vec2(Position)> point_of = &Position::at;
  /// Only transects have this, which gives the name of a position's transect and its distance along that.
  std::function<std::pair<std::string, double>(Position)> chainage_of{};
  std::vector<Path> backdrop{};  ///< A map shows these lines.

  const Times& times() const { return columns->times; }
  bool are_alike(std::size_t i, std::size_t j) const {
    return positions[i] == positions[j] && times().seconds[rows[i]] == times().seconds[rows[j]];
  }
  /// Returns an event's weekday, or else 0.
  std::size_t stratum_of(std::size_t event, bool weekdays) const {
    return static_cast<std::size_t>(weekdays ? weekday_of(times().start(periods[event])) : 0);
  }
  /// Returns a round distance within which an event has about so many others, apart from those at its own place.
  double distance_holding(double neighbours) const;
  /// Returns the longest lag or duration to look at by default, which is at least `usual` unless the data is short.
  std::int32_t usual_length(std::int32_t usual) const;
  /// Deals values out again among the events, or among those of each weekday.
  Null<Periods> shuffles(const Periods& values, bool weekdays) const;
};

/// With `with_fields` the events keep their own fields. Throws DataError unless there are two places and two periods.
Data load(const Settings& settings, bool with_fields, Report& report);

/// Says how many events there are, and what the test allows for.
void describe_scope(const Data& data, const Settings& settings, Report& report);
/// Sets `n`, `unit` and the fields of kSpan.
Table& set_scope(Table& summary, const Data& data);

/// Completes an analysis that has only its own options with those of times, and of each kind of place. `on_lines` takes
/// the place of its first layer there.
Analysis in_any_place(Analysis analysis, const LayerSpec& on_lines);

}  // namespace stipple::dated
