#include "core/inputs/points/mapped_points.h"

#include "core/inputs/points/point_records.h"
#include "core/inputs/points/polygon_records.h"
#include "core/io/text/text.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

/// One type of point, from the file to the frame.
struct PointSet {
  std::string name;
  std::string layer;
  PointRecords records;
  std::vector<double> weights;
  std::vector<std::int64_t> ids;
  Crs crs;
  Box stored;  ///< Their extent as they were stored.
};

PointSet read_set(const option::Dataset& dataset, const std::string& path, const std::string& layer, bool with_ids,
                  Job& job) {
  std::vector<std::string> columns = coordinate_columns(job);
  columns.push_back(job.args.text(option::kWeightField));
  const auto source =
      open_source({dataset, "points", [&](Source& s) { return has_points(s, job); }, columns, path, layer}, job);
  PointSet set{source->name, source->layer, {}, {}, {}, {}, {}};
  const auto weight = source->field_for(option::kWeightField, job);
  std::function<void(const Row&)> each;
  if (weight || with_ids) {
    each = [&](const Row& row) {
      if (weight) set.weights.push_back(read_weight(row, *weight));
      if (with_ids) set.ids.push_back(row.id());
    };
  }
  set.records = read_points(*source, job, present({weight}), each);
  if (set.records.points.empty()) {
    throw DataError("{} has no points{}", set.name,
                    job.args.given(dataset.where) ? " that pass " + dataset.where.flag() + "; check the filter"
                                                  : "; check the file and the layer");
  }
  return set;
}

/// Removes the points for which keep(i) is false, and returns how many.
template <class Keep>
std::size_t retain(PointSet& set, Keep keep) {
  std::vector<Vec2>& points = set.records.points;
  std::size_t size = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!keep(i)) continue;
    if (!set.weights.empty()) set.weights[size] = set.weights[i];
    points[size++] = points[i];
  }
  const std::size_t removed = points.size() - size;
  points.resize(size);
  if (!set.weights.empty()) set.weights.resize(size);
  return removed;
}

void drop_unusable(PointSet& set, Job& job) {
  const std::size_t nowhere = retain(set, [&](std::size_t i) { return is_somewhere(set.records.points[i]); });
  const std::size_t weightless =
      set.weights.empty() ? 0 : retain(set, [&](std::size_t i) { return !std::isnan(set.weights[i]); });
  if (nowhere > 0)
    job.monitor.warning("{}: skipped {} with no point or with blank coordinates", set.name, counted(nowhere, "record"));
  if (weightless > 0) job.monitor.warning("{}: skipped {} with a blank weight", set.name, counted(weightless, "point"));
  if (set.records.points.empty())
    throw DataError("{} has no usable points; check its coordinates and weights", set.name);
  set.stored = Box::around(set.records.points);
}

void refuse_shared(PointSet& first, PointSet& second, const option::Dataset& other) {
  std::vector<std::int64_t> shared;
  std::sort(first.ids.begin(), first.ids.end());
  std::sort(second.ids.begin(), second.ids.end());
  std::set_intersection(first.ids.begin(), first.ids.end(), second.ids.begin(), second.ids.end(),
                        std::back_inserter(shared));
  if (!shared.empty()) {
    throw DataError("both types hold {} of {}; make {} and {} pick different ones", counted(shared.size(), "feature"),
                    first.name, option::kPoints.where, other.where);
  }
}

std::shared_ptr<const Window> window_around(const std::vector<PointSet>& sets, Job& job) {
  Path all;
  for (const PointSet& set : sets)
    std::copy_if(set.records.points.begin(), set.records.points.end(), std::back_inserter(all), is_somewhere);
  const Option& option = option::kWindow.path;
  Region region = dissolve({job.args.is(option, "bbox") ? outline(Box::around(all)) : convex_hull(all)});
  if (region.polygons.empty()) {
    throw DataError("there is no area around {} on one line to serve as the window; give the surveyed area with {}",
                    counted(all.size(), "point"), option);
  }
  if (!job.args.given(option)) {
    job.monitor.warning(
        "with no {}, the convex hull of the points stands for the surveyed area; unsurveyed ground inside it looks "
        "like clustering",
        option);
    job.args.settle(option, "hull");
  }
  return std::make_shared<Window>(std::move(region));
}

/// Deals the points out to the first plot that contains each, and returns how many lie in none.
std::size_t deal(PointSet& set, std::vector<Plot>& plots, Pattern Plot::*type, Job& job) {
  const std::vector<Vec2>& points = set.records.points;
  std::vector<std::uint32_t> homes(points.size());
  std::atomic<std::size_t> shared = 0;
  parallel_ranges(points.size(), 1 << 14, [&](std::size_t begin, std::size_t end) {
    job.monitor.check();
    for (std::size_t i = begin; i < end; ++i) {
      const auto holds = [&](const Plot& plot) { return plot.window->contains(points[i]); };
      const auto home = std::find_if(plots.begin(), plots.end(), holds);
      homes[i] = static_cast<std::uint32_t>(home - plots.begin());
      if (home != plots.end() && std::any_of(home + 1, plots.end(), holds)) ++shared;
    }
  });
  if (shared > 0) job.monitor.warning("{} in more than one plot went to the first", counted(shared, "point"));
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (homes[i] == 0 || homes[i] == plots.size()) continue;
    (plots[homes[i]].*type).points.push_back(points[i]);
    if (!set.weights.empty()) (plots[homes[i]].*type).weights.push_back(set.weights[i]);
  }
  const auto outside = static_cast<std::size_t>(std::count(homes.begin(), homes.end(), plots.size()));
  retain(set, [&](std::size_t i) { return homes[i] == 0; });
  plots[0].*type = {std::move(set.records.points), std::move(set.weights)};
  return outside;
}

std::string describe(const Box& box) {
  return fmt::format("x {:.7g} to {:.7g}, y {:.7g} to {:.7g}", box.low.x, box.high.x, box.low.y, box.high.y);
}

}  // namespace

MappedPoints MappedPoints::read(const Request& request, Job& job) {
  const Option& window = option::kWindow.path;
  std::optional<PolygonRecords> polygons;
  if (job.args.given(window) && !job.args.is(window, "hull") && !job.args.is(window, "bbox")) {
    polygons = PolygonRecords::read(option::kWindow, request.group_by, job);
  }
  for (const Option* dependent : {request.group_by, &option::kWindow.layer, &option::kWindow.where}) {
    if (!polygons && dependent != nullptr && job.args.given(*dependent))
      throw UsageError("{} needs a layer of polygons as {}", *dependent, window);
  }

  const std::string input = job.args.text(option::kPoints.path);
  const bool one_file =
      request.other != nullptr && (!job.args.given(request.other->path) || job.args.is(request.other->path, input));
  std::vector<PointSet> sets;
  sets.push_back(read_set(option::kPoints, "", "", one_file, job));
  if (request.other != nullptr) {
    sets.push_back(read_set(*request.other, one_file ? input : "", one_file ? sets[0].layer : "", one_file, job));
    if (one_file && sets[0].layer == sets[1].layer) refuse_shared(sets[0], sets[1], *request.other);
  }
  for (PointSet& set : sets) {
    drop_unusable(set, job);
    const Crs companion = polygons && polygons->crs ? polygons->crs : sets.back().records.crs;
    set.crs = crs_of_points(set.records, set.name, sets[0].crs ? sets[0].crs : companion, job);
  }
  if (polygons) polygons->adopt(sets[0].crs, job);

  MappedPoints mapped;
  if (polygons) {
    check_degrees(polygons->vertices(), polygons->crs, polygons->name);
    mapped.frame = Frame(sets[0].crs, polygons->vertices(), polygons->crs, sets[0].records.unit, job);
  } else {
    mapped.frame = Frame(sets[0].crs, sets[0].records.points, sets[0].crs, sets[0].records.unit, job);
  }
  warn_unless_flat(mapped.frame, "distances", job);
  for (PointSet& set : sets) bring_into_frame(set.records, set.crs, set.name, mapped.frame, job);

  const auto windows = polygons ? polygons->windows(mapped.frame, job) : std::vector{window_around(sets, job)};
  for (std::size_t i = 0; i < windows.size(); ++i)
    mapped.plots.push_back({polygons ? polygons->groups[i].key : "", windows[i], {}, {}});
  for (PointSet& set : sets) {
    const std::size_t count = set.records.points.size();
    const std::size_t outside = deal(set, mapped.plots, &set == sets.data() ? &Plot::pattern : &Plot::other, job);
    if (outside == count) {
      throw DataError(
          "no point of {} is inside the window: the points span {} and the window {}; check their CRS, {} and the "
          "order of x and y",
          set.name, describe(set.stored), describe(polygons ? Box::around(polygons->vertices()) : windows[0]->bounds()),
          option::kInputCrs);
    }
    if (outside > 0) job.monitor.warning("{}: dropped {} outside the window", set.name, counted(outside, "point"));
    mapped.outside += outside;
  }
  return mapped;
}

Options mapped_point_options() {
  using namespace option;
  return {&kPoints.path, &kPoints.layer, &kPoints.where, &kWindow.path, &kWindow.layer, &kWindow.where, &kXField,
          &kYField,      &kInputCrs,     &kCrs,          &kUnit,        &kEncoding,     &kDecimal};
}

void warn_unless_flat(const Frame& frame, std::string_view what, Job& job) {
  if (!(frame.scale_error() > 0.01)) return;
  job.monitor.warning(
      "{} are off by up to {:.1f}%, as {}", what, 100 * frame.scale_error(),
      job.args.given(option::kCrs)
          ? frame.measuring().name() + " is not true to scale here; choose another " + option::kCrs.flag()
          : "the area is too large to be flat; analyse it in parts");
}

}  // namespace stipple
