#include "core/inputs/points/mapped_points.h"

#include "core/inputs/points/plot_rasters.h"
#include "core/inputs/points/point_records.h"
#include "core/inputs/points/polygon_records.h"
#include "core/inputs/points/population.h"
#include "core/inputs/two_types.h"
#include "core/io/text/text.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

/// One type of point, on its way from the file to the frame.
struct PointSet {
  std::string name;
  std::string layer;
  Source::Role role = Source::Role::Layer;
  PointRecords records{};
  EventColumns columns{};
  std::vector<double> weights{};
  Rows rows{};
  Crs crs{};
  Box stored{};                         ///< This is their extent as they were stored.
  std::optional<TraceRecords> lines{};  ///< If the input is lines, the points are their vertices.
  std::size_t layer_rows = 0;           ///< The layer has so many rows without the filter, if they were counted.
  bool is_known_apart = false;          ///< If so, its rows have told it apart from the first type.
  bool is_population = false;

  /// Keeps the points i for which keep(i) is true, and returns how many were removed.
  template <class Keep>
  std::size_t retain(Keep keep) {
    return stipple::retain(keep, records.points, weights, rows);
  }
};

PointSet read_set(const SourceChoice& dataset, const ColumnSettings& wanted, bool counts_rows,
                  const MappedSettings& settings, Monitor& monitor) {
  const Reading& reading = settings.reading;
  Sought sought = sought_points(reading, {wanted.weight.value, wanted.mark.value});
  sought.takes_lines = settings.takes_lines;
  const auto source = open_source(dataset, sought, reading.files, monitor);
  PointSet set{source->name, source->layer, source->role};
  if (settings.takes_lines && source->kind() == ShapeKind::Line && !reading.x_field &&
      !source->holds(ShapeKind::Point)) {
    set.records.points =
        set.lines.emplace(TraceRecords::read(*source, source->field_for(wanted.weight), monitor)).vertices();
    set.records.crs = source->crs;
    if (set.records.points.empty()) throw DataError("{} has no usable lines{}", set.name, dataset.advice_if_empty());
    return set;
  }

  ColumnReader columns(*source, dataset, wanted, monitor);
  set.records = columns.is_idle() ? read_points(*source, reading, monitor)
                                  : read_points(*source, reading, monitor, columns.needed(),
                                                [&](const Row& row) { columns.add(row); });
  if (set.records.points.empty() && !settings.is_part)
    throw DataError("{} has no points{}", set.name, dataset.advice_if_empty());
  set.columns = std::move(columns).finish();
  set.weights = std::exchange(set.columns.weights, {});
  if (settings.columns.needs_rows()) set.rows = all_rows(set.records.points.size());
  if (counts_rows) set.layer_rows = count_unfiltered(*source);
  return set;
}

/// Returns how many it dropped.
std::size_t drop_unusable(PointSet& set, const MappedSettings& settings, Monitor& monitor) {
  const std::vector<double>& marks = set.columns.marks;
  const std::string_view noun = marks.empty() ? "weight" : "mark";
  const std::size_t nowhere = set.retain([&](std::size_t i) { return is_somewhere(set.records.points[i]); });
  std::size_t blank = 0;
  if (!set.weights.empty()) blank += set.retain([&](std::size_t i) { return !std::isnan(set.weights[i]); });
  if (!marks.empty()) blank += set.retain([&](std::size_t i) { return !std::isnan(marks[set.rows[i]]); });

  if (nowhere > 0)
    monitor.warning("{}: skipped {} with no point or with blank coordinates", set.name, counted(nowhere, "record"));
  if (blank > 0) monitor.warning("{}: skipped {} with a blank {}", set.name, counted(blank, "point"), noun);
  if (!set.is_population) warn_of_zero_weights(count_zeros(set.weights), "point", monitor);
  if (set.records.points.empty() && !settings.is_part)
    throw DataError("{} has no usable points; check its coordinates and {}s", set.name, noun);
  set.stored = Box::around(set.records.points);
  return nowhere + blank;
}

/// Returns one set for each type.
std::vector<PointSet> read_sets(const MappedSettings& settings, Monitor& monitor) {
  using enum ColumnSettings::Identity;
  std::optional<SourceChoice> other = settings.other;
  const SourceChoice& points = settings.points;
  const bool one_file = other && (!*other || other->shares_dataset(points));
  ColumnSettings wanted = settings.columns;
  wanted.identity = std::max(wanted.identity, one_file ? Id : None);
  std::vector<PointSet> sets;
  sets.push_back(read_set(points, wanted, one_file, settings, monitor));

  if (one_file) {
    other->path.value = points.path.value;
    other->held = points.held;
    if (!other->layer) other->layer.value = sets[0].layer;
  }
  wanted.identity = one_file ? Id : None;
  if (other) sets.push_back(read_set(*other, wanted, false, settings, monitor));

  // A drawing numbers its features in one way when it is read as symbols, and in another when it is not.
  if (one_file && sets[0].layer == sets[1].layer && sets[0].role == sets[1].role) {
    const std::vector<bool> shared = shared_rows(
        {sets[0].columns.ids, sets[1].columns.ids, sets[0].layer_rows, sets[0].name}, other->where, monitor);
    sets[1].retain([&](std::size_t i) { return !shared[i]; });
    sets[1].is_known_apart = true;
  }
  return sets;
}

std::shared_ptr<const Window> window_around(const std::vector<PointSet>& sets, const MappedSettings& settings,
                                            Monitor& monitor) {
  Path all;
  for (const PointSet& set : sets)
    std::copy_if(set.records.points.begin(), set.records.points.end(), std::back_inserter(all), is_somewhere);
  const NamedValue& option = settings.window.path;
  const bool of_lines = sets[0].lines.has_value();
  Region region = dissolve({settings.origin == WindowOrigin::Box ? outline(Box::around(all)) : convex_hull(all)});
  if (region.polygons.empty()) {
    throw DataError("there is no area around {} on one line to serve as the window; give the surveyed area with {}",
                    of_lines ? "traces" : counted(all.size(), "point"), option);
  }
  if (!option) {
    monitor.warning(
        "with no {}, the convex hull of the {} stands for the surveyed area; unsurveyed ground inside it looks "
        "like {}",
        option, of_lines ? "lines" : "points", of_lines ? "ground without lines" : "clustering");
  }
  return std::make_shared<Window>(std::move(region));
}

/// Deals the points out to the first plot that contains each, and returns how many lie in none.
std::size_t deal(PointSet& set, std::vector<Plot>& plots, bool is_second, Monitor& monitor) {
  const auto pattern_of = [&](Plot& plot) -> Pattern& { return is_second ? *plot.sample.second : plot.sample.first; };
  const std::vector<Vec2>& points = set.records.points;
  std::vector<std::uint32_t> homes(points.size());
  std::atomic<std::size_t> shared = 0;
  parallel_ranges(points.size(), 1 << 14, [&](std::size_t begin, std::size_t end) {
    monitor.check();
    for (std::size_t i = begin; i < end; ++i) {
      const auto holds = [&](const Plot& plot) { return plot.window->contains(points[i]); };
      const auto home = std::find_if(plots.begin(), plots.end(), holds);
      homes[i] = static_cast<std::uint32_t>(home - plots.begin());
      if (home != plots.end() && std::any_of(home + 1, plots.end(), holds)) ++shared;
    }
  });
  if (shared > 0) monitor.warning("{} in more than one plot went to the first", counted(shared, "point"));

  // The first plot takes over the columns, since it is most often the only one.
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (homes[i] == 0 || homes[i] == plots.size()) continue;
    Pattern& own = pattern_of(plots[homes[i]]);
    own.points.push_back(points[i]);
    if (!set.weights.empty()) own.weights.push_back(set.weights[i]);
    if (!set.rows.empty()) own.rows.push_back(set.rows[i]);
  }
  const auto outside = static_cast<std::size_t>(std::count(homes.begin(), homes.end(), plots.size()));
  set.retain([&](std::size_t i) { return homes[i] == 0; });
  pattern_of(plots[0]) = {std::move(set.records.points), std::move(set.weights), std::move(set.rows)};
  return outside;
}

std::string describe(const Box& box) {
  return fmt::format("x {:.7g} to {:.7g}, y {:.7g} to {:.7g}", box.low.x, box.high.x, box.low.y, box.high.y);
}

}  // namespace

Options MappedSettings::options() {
  using namespace option;
  return joined({kPoints.all(),
                 kWindow.all(),
                 {&kXField, &kYField, &kInputCrs, &kCrs, &kUnit, &kEncoding, &kDecimal, &kGeometryField}});
}

MappedSettings MappedSettings::from(const Arguments& args, const option::Dataset* other, const Option* group_by) {
  using namespace option;
  check_coordinate_fields(args);
  const WindowOrigin origin = args.is(kWindow.path, "bbox")                                ? WindowOrigin::Box
                              : args.is(kWindow.path, "hull") || !args.given(kWindow.path) ? WindowOrigin::Hull
                                                                                           : WindowOrigin::Given;
  for (const Option* dependent : {group_by, &kWindow.layer, &kWindow.where}) {
    if (origin != WindowOrigin::Given && dependent != nullptr && args.given(*dependent))
      throw UsageError("{} needs a layer of polygons as {}", *dependent, kWindow.path);
  }
  const bool two_types =
      other != nullptr && (args.given(other->path) || args.given(other->layer) || args.given(other->where));
  return {.reading = Reading::from(args),
          .points = kPoints.chosen(args),
          .window = kWindow.chosen(args),
          .origin = origin,
          .columns = {args.named(kWeightField)},
          .other = two_types ? std::optional(other->given(args)) : std::nullopt,
          .group_by = group_by != nullptr ? args.named(*group_by) : NamedValue{}};
}

MappedPoints MappedPoints::read(const MappedSettings& settings, Monitor& monitor) {
  const Reading& reading = settings.reading;
  std::optional<PolygonRecords> polygons;
  if (settings.origin == WindowOrigin::Given)
    polygons = PolygonRecords::read(settings.window, settings.group_by, reading, monitor);
  std::vector<PointSet> sets = read_sets(settings, monitor);
  const ColumnSettings people{settings.population_field};
  std::optional<Zones> zones =
      settings.population ? Zones::read(settings.population, people, reading, monitor) : std::nullopt;
  if (settings.population && !zones)
    sets.emplace_back(read_set(settings.population, people, false, settings, monitor)).is_population = true;
  if (zones && !settings.window) {
    monitor.notice("with no {}, the polygons of {} stand for the surveyed area", settings.window.path, zones->name);
    std::vector<Polygon>& all =
        polygons.emplace(PolygonRecords{zones->name, zones->crs, true, {{}}}).groups[0].polygons;
    for (const std::vector<Polygon>& shape : zones->shapes) all.insert(all.end(), shape.begin(), shape.end());
  }

  // An input without a CRS takes that of another.
  MappedPoints mapped;
  for (PointSet& set : sets) {
    mapped.unusable += drop_unusable(set, settings, monitor);
    const Crs companion = polygons && polygons->crs ? polygons->crs : sets.back().records.crs;
    set.crs = crs_of_points(set.records, set.name, sets[0].crs ? sets[0].crs : companion, reading, monitor);
    if (!polygons)
      warn_of_strays(set.records, "the window is drawn around them too, which makes the rest look clustered", monitor);
  }
  if (polygons) polygons->adopt(sets[0].crs, monitor);

  // The frame is centred on the window, and everything is brought into it.
  if (polygons) {
    check_degrees(polygons->vertices(), polygons->crs, polygons->name, reading.crs.stated);
    mapped.frame = Frame(sets[0].crs, polygons->vertices(), polygons->crs, sets[0].records.unit, reading.crs, monitor);
  } else {
    mapped.frame = Frame(sets[0].crs, sets[0].records.points, sets[0].crs, sets[0].records.unit, reading.crs, monitor);
  }
  warn_unless_flat(mapped.frame, "distances", reading.crs, monitor);
  for (PointSet& set : sets) bring_into_frame(set.records, set.crs, set.name, mapped.frame, monitor);
  if (sets.size() > 1 && !sets[1].is_known_apart && !sets[1].is_population) {
    const std::vector<bool> shared = shared_places({sets[0].records.points, sets[0].weights},
                                                   {sets[1].records.points, sets[1].weights}, sets[1].name, monitor);
    sets[1].retain([&](std::size_t i) { return !shared[i]; });
  }

  const auto windows =
      polygons ? polygons->windows(mapped.frame, monitor) : std::vector{window_around(sets, settings, monitor)};
  const Sample empty{{}, sets.size() > 1 ? std::optional(Pattern{}) : std::nullopt};
  for (std::size_t i = 0; i < windows.size(); ++i)
    mapped.plots.push_back({polygons ? polygons->groups[i].key : "", windows[i], empty});
  for (PointSet& set : sets) {
    const std::size_t count = set.records.points.size();
    if (set.lines) mapped.traces = set.lines->within(*windows[0], mapped.frame, set.crs, set.name, monitor);
    const std::size_t outside = !set.lines                  ? deal(set, mapped.plots, &set != sets.data(), monitor)
                                : mapped.traces->count == 0 ? count
                                                            : 0;
    if (outside == count && !settings.is_part) {
      throw DataError(
          "no {0} of {1} is inside the window: the {0}s span {2} and the window {3}; check their CRS, {4} and the "
          "order of x and y",
          set.lines ? "line" : "point", set.name, describe(set.stored),
          describe(polygons ? Box::around(polygons->vertices()) : windows[0]->bounds()), option::kInputCrs);
    }
    if (outside > 0) {
      monitor.warning("{}: dropped {} outside the window, of {}; {}", set.name, counted(outside, "point"), count,
                      set.is_population ? "any of their cases inside it can make false hotspots along its edge, so let "
                                          "it follow the blocks, or give those as polygons"
                                        : "if that ground was surveyed too, widen the window");
    }
    mapped.outside += outside;
  }
  mapped.columns = std::move(sets[0].columns);
  read_rasters(settings, mapped, monitor);
  if (zones) add_blocks(std::move(*zones), settings.population_field, mapped.frame, mapped.plots[0], monitor);
  return mapped;
}

void warn_unless_flat(const Frame& frame, std::string_view what, const CrsSettings& settings, Monitor& monitor) {
  if (!(frame.scale_error() > 0.01)) return;
  monitor.warning("{} are off by up to {:.1f}%, as {}", what, 100 * frame.scale_error(),
                  settings.measuring ? frame.measuring().name() + " is not true to scale here; choose another " +
                                           settings.measuring.name
                                     : "the area is too large to be flat; analyse it in parts");
}

}  // namespace stipple
