#include "core/inputs/points/mapped_points.h"

#include <map>

#include "core/inputs/points/plot_rasters.h"
#include "core/inputs/points/point_records.h"
#include "core/inputs/points/polygon_records.h"
#include "core/inputs/points/population.h"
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
  std::vector<std::string> fields{};

  /// Keeps the points i for which keep(i) is true, and returns how many were removed.
  template <class Keep>
  std::size_t retain(Keep keep) {
    return stipple::retain(keep, records.points, weights, rows);
  }
};

PointSet read_set(const SourceChoice& dataset, const ColumnSettings& wanted, bool counts_rows,
                  const MappedSettings& settings, Monitor& monitor) {
  const Reading& reading = settings.reading;
  Sought sought = sought_points(
      reading, {wanted.weight.value, wanted.mark.value, wanted.type.value, wanted.plot.value, wanted.time.field.value});
  sought.takes_lines = settings.takes_lines;
  const auto source = open_source(dataset, sought, reading.files, monitor);
  PointSet set{source->name, source->layer, source->role};
  if (settings.takes_lines && source->kind() == ShapeKind::Line && !reading.x_field &&
      !source->holds(ShapeKind::Point)) {
    if (wanted.time.field)
      throw DataError("{} holds lines, and {} is for points; leave it out", set.name, wanted.time.field);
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
  set.fields = source->fields;
  if (settings.columns.needs_rows() || !set.columns.plots.empty()) set.rows = all_rows(set.records.points.size());
  if (counts_rows) set.layer_rows = count_unfiltered(*source);
  return set;
}

/// Returns how many it dropped.
std::size_t drop_unusable(PointSet& set, bool names_plots, const MappedSettings& settings, Monitor& monitor) {
  const std::vector<double>& marks = set.columns.marks;
  const std::string_view noun = marks.empty() ? "weight" : "mark";
  const std::size_t nowhere = set.retain([&](std::size_t i) { return is_somewhere(set.records.points[i]); });
  std::size_t blank = 0;
  if (!set.weights.empty()) blank += set.retain([&](std::size_t i) { return !std::isnan(set.weights[i]); });
  if (!marks.empty()) blank += set.retain([&](std::size_t i) { return !std::isnan(marks[set.rows[i]]); });

  if (nowhere > 0)
    monitor.warning("{}: skipped {} with no point or with blank coordinates", set.name, counted(nowhere, "record"));
  if (blank > 0) monitor.warning("{}: skipped {} with a blank {}", set.name, counted(blank, "point"), noun);
  const auto drop_blanks = [&](const Categories& column, std::string_view of) {
    const std::size_t count =
        column.empty() ? 0 : set.retain([&](std::size_t i) { return !column.is_blank(set.rows[i]); });
    if (count > 0) monitor.warning("{}: skipped {} with a blank {}", set.name, counted(count, "point"), of);
    blank += count;
  };
  if (!set.columns.times.empty())
    blank += set.retain([&](std::size_t i) { return !set.columns.times.lacks(set.rows[i]); });
  drop_blanks(set.columns.types, "type");
  drop_blanks(set.columns.compartments, "compartment");
  if (names_plots) drop_blanks(set.columns.plots, "plot");
  if (!set.is_population) warn_of_zero_weights(count_zeros(set.weights), "point", monitor);
  if (set.records.points.empty() && !settings.is_part)
    throw DataError("{} has no usable points; check its coordinates and {}s", set.name,
                    set.columns.types.empty() ? noun : "type");
  set.stored = Box::around(set.records.points);
  return nowhere + blank;
}

/// Returns one set for each type.
std::vector<PointSet> read_sets(const MappedSettings& settings, Monitor& monitor) {
  using enum ColumnSettings::Identity;
  std::optional<SourceChoice> other;
  if (settings.other && !settings.other->field) other = settings.other->source;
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
  if (!one_file) wanted.time = {};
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

/// Parts one set into its cases and the others.
void split_cases(std::vector<PointSet>& sets, const SecondType& second, Monitor& monitor) {
  const std::uint32_t cases = second.code_in(sets[0].columns.types, monitor);
  sets.push_back(sets[0]);
  for (PointSet& set : sets) {
    const bool wants_cases = &set == sets.data();
    set.retain([&](std::size_t i) { return (set.columns.types.codes[set.rows[i]] == cases) == wants_cases; });
    if (set.records.points.empty())
      throw DataError("{} has no usable point {} {} {}", set.name, wants_cases ? "of" : "besides", second.cases,
                      in_quotes(second.cases.value));
  }
  sets[1].is_known_apart = true;
}

/// Returns null if the points lie on one line.
std::shared_ptr<const Window> window_around(const Path& points, WindowOrigin origin) {
  Region region = dissolve({origin == WindowOrigin::Box ? outline(Box::around(points)) : convex_hull(points)});
  return region.polygons.empty() ? nullptr : std::make_shared<Window>(std::move(region));
}

/// Makes a plot of each name that the points give, or else just one. Without a window, each is drawn around its points.
std::vector<Plot> plots_of(const std::vector<PointSet>& sets, const std::shared_ptr<const Window>& window,
                           const MappedSettings& settings, Monitor& monitor) {
  std::map<std::string, Path, decltype(&comes_before)> named(comes_before);
  for (const PointSet& set : sets) {
    const Categories& plots = set.columns.plots;
    std::vector<Path*> paths;
    for (const std::string& name : plots.empty() ? std::vector<std::string>{""} : plots.names)
      paths.push_back(&named[name]);
    for (std::size_t i = 0; !window && i < set.records.points.size(); ++i) {
      if (is_somewhere(set.records.points[i]))
        paths[plots.empty() ? 0 : plots.codes[set.rows[i]]]->push_back(set.records.points[i]);
    }
  }
  std::vector<Plot> plots;
  std::vector<std::string> flat;
  for (const auto& [name, points] : named) {
    const auto own = window ? window : points.empty() ? nullptr : window_around(points, settings.origin);
    if (own) plots.push_back({name, own, {}});
    if (!own) flat.push_back(name);
  }

  const NamedValue& option = settings.window.path;
  const bool of_lines = sets[0].lines.has_value();
  if (plots.empty()) {
    throw DataError("there is no area around {} on one line to serve as the window; give the surveyed area with {}",
                    of_lines ? "traces" : counted(named.begin()->second.size(), "point"), option);
  }
  if (!flat.empty())
    monitor.warning("left out {} whose points span no area: {}", counted(flat.size(), "plot"), listed(flat));
  if (!window && !option && settings.needs_window) {
    monitor.warning(
        "with no {}, the convex hull of the {} stands for the surveyed area; unsurveyed ground inside it looks "
        "like {}",
        option,
        of_lines            ? "lines"
        : settings.group_by ? "points of each plot"
                            : "points",
        of_lines ? "ground without lines" : "clustering");
  }
  return plots;
}

/// Returns the index of each point's plot, or the number of plots if it lies in none. That is the first plot that
/// contains it. But the plot that a point names decides if the window has no plots of its own, or if those overlap.
std::vector<std::uint32_t> homes_of(const PointSet& set, const std::vector<Plot>& plots, bool names_plots,
                                    Monitor& monitor) {
  const std::vector<Vec2>& points = set.records.points;
  std::vector<std::uint32_t> homes(points.size());
  std::atomic<std::size_t> shared = 0;
  parallel_ranges(names_plots ? 0 : points.size(), 1 << 14, [&](std::size_t begin, std::size_t end) {
    monitor.check();
    for (std::size_t i = begin; i < end; ++i) {
      const auto holds = [&](const Plot& plot) { return plot.window->contains(points[i]); };
      const auto home = std::find_if(plots.begin(), plots.end(), holds);
      homes[i] = static_cast<std::uint32_t>(home - plots.begin());
      if (home != plots.end() && std::any_of(home + 1, plots.end(), holds)) ++shared;
    }
  });
  const Categories& named = set.columns.plots;
  if (shared > 0 && named.empty())
    monitor.warning("{} in more than one plot went to the first", counted(shared, "point"));
  if (named.empty() || (shared == 0 && !names_plots)) return homes;

  std::map<std::string_view, std::uint32_t> index;
  for (std::uint32_t p = 0; p < plots.size(); ++p) index.emplace(trim(plots[p].name), p);
  const auto none = static_cast<std::uint32_t>(plots.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto own = named.is_blank(set.rows[i]) ? index.end() : index.find(named.names[named.codes[set.rows[i]]]);
    homes[i] = own != index.end() && plots[own->second].window->contains(points[i]) ? own->second : none;
  }
  return homes;
}

/// Deals the points out to their plots, and returns how many lie in none.
std::size_t deal(PointSet& set, const std::vector<std::uint32_t>& homes, std::vector<Plot>& plots, bool is_second) {
  const auto pattern_of = [&](Plot& plot) -> Pattern& { return is_second ? *plot.sample.second : plot.sample.first; };
  const std::vector<Vec2>& points = set.records.points;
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

/// Plots that share a window should each fill it, as images do. If they lie apart in it, it is a whole study area.
void warn_if_side_by_side(const MappedSettings& settings, const std::vector<Plot>& plots, Monitor& monitor) {
  std::vector<Box> boxes;
  for (const Plot& plot : plots) {
    if (plot.count() >= 5) boxes.push_back(Box::around(plot.sample.first.points));
  }
  std::size_t apart = 0;
  for (std::size_t i = 1; i < boxes.size(); ++i) apart += boxes[i].overlaps(boxes[i - 1]) ? 0 : 1;
  if (apart == 0 || 2 * apart < boxes.size()) return;
  monitor.warning(
      "the plots lie apart, yet each is taken to cover all of {0}, which makes its points look clustered; give {0} a "
      "polygon for each plot, with the field {1}, or leave it out",
      settings.window.path, in_quotes(settings.group_by.value));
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
  for (const Option* dependent : {&kWindow.layer, &kWindow.where}) {
    if (origin != WindowOrigin::Given && args.given(*dependent))
      throw UsageError("{} needs a layer of polygons as {}", *dependent, kWindow.path);
  }
  const std::optional<SecondType> second = other != nullptr ? SecondType::from(args, *other) : std::nullopt;
  const NamedValue plot = group_by != nullptr ? args.named(*group_by) : NamedValue{};
  return {.reading = Reading::from(args),
          .points = kPoints.chosen(args),
          .window = kWindow.chosen(args),
          .origin = origin,
          .columns = {.weight = args.named(kWeightField), .type = second ? second->field : NamedValue{}, .plot = plot},
          .other = second,
          .group_by = plot};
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
  const bool is_grouped = polygons && !polygons->groups[0].key.empty();
  const bool names_plots = settings.group_by && !is_grouped;
  for (PointSet& set : sets) {
    if (names_plots && set.columns.plots.empty()) {
      throw DataError("{} {} is no field of {}, which has {}{}", settings.group_by, in_quotes(settings.group_by.value),
                      set.name, listed(set.fields),
                      polygons && !polygons->is_literal
                          ? fmt::format("; nor of {}, which has {}", polygons->name, listed(polygons->fields))
                          : "");
    }
    mapped.unusable += drop_unusable(set, names_plots, settings, monitor);
    const Crs companion = polygons && polygons->crs ? polygons->crs : sets.back().records.crs;
    set.crs = crs_of_points(set.records, set.name, sets[0].crs ? sets[0].crs : companion, reading, monitor);
    if (!polygons && settings.needs_window)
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
  if (settings.other && settings.other->field) split_cases(sets, *settings.other, monitor);
  if (sets.size() > 1 && !sets[1].is_known_apart && !sets[1].is_population) {
    const std::vector<bool> shared = shared_places({sets[0].records.points, sets[0].weights},
                                                   {sets[1].records.points, sets[1].weights}, sets[1].name, monitor);
    sets[1].retain([&](std::size_t i) { return !shared[i]; });
  }

  const auto windows =
      polygons ? polygons->windows(mapped.frame, monitor) : std::vector<std::shared_ptr<const Window>>(1);
  if (!is_grouped) mapped.plots = plots_of(sets, windows[0], settings, monitor);
  for (std::size_t i = 0; is_grouped && i < windows.size(); ++i)
    mapped.plots.push_back({polygons->groups[i].key, windows[i], {}});
  for (Plot& plot : mapped.plots) plot.sample.second = sets.size() > 1 ? std::optional(Pattern{}) : std::nullopt;
  const Window& first = *mapped.plots[0].window;
  for (PointSet& set : sets) {
    const std::size_t count = set.records.points.size();
    if (set.lines) mapped.traces = set.lines->within(first, mapped.frame, set.crs, set.name, monitor);
    const std::size_t outside =
        !set.lines ? deal(set, homes_of(set, mapped.plots, names_plots, monitor), mapped.plots, &set != sets.data())
        : mapped.traces->count == 0 ? count
                                    : 0;
    if (outside == count && !settings.is_part) {
      throw DataError(
          "no {0} of {1} is inside the window: the {0}s span {2} and the window {3}; check their CRS, {4} and the "
          "order of x and y",
          set.lines ? "line" : "point", set.name, describe(set.stored),
          describe(polygons ? Box::around(polygons->vertices()) : first.bounds()), option::kInputCrs);
    }
    if (outside > 0) {
      monitor.warning("{}: dropped {} outside the window, of {}; {}", set.name, counted(outside, "point"), count,
                      set.is_population ? "any of their cases inside it can make false hotspots along its edge, so let "
                                          "it follow the blocks, or give those as polygons"
                                        : "if that ground was surveyed too, widen the window");
    }
    mapped.outside += outside;
  }
  if (names_plots && polygons) warn_if_side_by_side(settings, mapped.plots, monitor);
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
