#include "core/analyses/tiling.h"

#include "core/estimators/kernel/weight_sums.h"
#include "core/inputs/points/point_records.h"

namespace stipple {
namespace {

std::string name_of(const Frame& frame) {
  return (frame.measuring() ? frame.measuring().name() + " in " : "") + frame.unit().name;
}

}  // namespace

Tiling::Tiling(MappedSettings settings) : settings_(std::move(settings)) {
  settings_.is_part = true;
  if (settings_.origin != WindowOrigin::Given)
    throw UsageError("with partitions, give the surveyed area as {}: it cannot be made from the points",
                     option::kWindow.path);
}

Pattern Tiling::read(Census& census, Monitor& monitor) const {
  Muted quiet(&monitor);
  MappedPoints part = MappedPoints::read(settings_, quiet);
  Pattern& points = part.plots[0].sample.first;
  census = {.points = points.size(),
            .outside = part.outside,
            .unusable = part.unusable,
            .weightless = count_zeros(points.weights),
            .weight = WeightSums(points.size(), points.weights).total,
            .sample = {},
            .frames = {name_of(part.frame)}};
  return std::move(points);
}

MappedPoints Tiling::whole(const Census& census, Monitor& monitor) const {
  MappedPoints mapped = MappedPoints::read(settings_, monitor);
  for (const std::string& frame : census.frames) {
    if (frame != name_of(mapped.frame)) {
      throw DataError("a partition is in {}, but the names of the columns say {}; give the CRS as {}", frame,
                      name_of(mapped.frame), option::kInputCrs);
    }
  }
  if (census.points == 0) {
    throw DataError("no usable point is inside the window, of {}; check their CRS, {} and the order of x and y",
                    counted(census.outside + census.unusable, "row"), option::kInputCrs);
  }
  if (census.unusable > 0)
    monitor.warning("skipped {} with blank coordinates or a blank weight", counted(census.unusable, "record"));
  if (census.outside > 0) monitor.warning("dropped {} outside the window", counted(census.outside, "point"));
  warn_of_zero_weights(census.weightless, "point", monitor);
  Plot& plot = mapped.plots[0];
  plot.sample = {};
  plot.elsewhere = census.points;
  plot.weightless_elsewhere = census.weightless;
  mapped.outside = census.outside;
  return mapped;
}

void refuse_on_partitions(const Arguments& args, const Options& options) {
  for (const Option* option : options) {
    if (!args.is(*option, option->fallback)) {
      throw UsageError("{}{} needs all the points in one process; leave it out, or analyse a part of them", *option,
                       option->type == OptionType::Choice ? " " + args.text(*option) : "");
    }
  }
}

}  // namespace stipple
