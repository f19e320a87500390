#pragma once

#include "core/analyses/analysis.h"
#include "core/inputs/points/mapped_points.h"
#include "geometry/base/packed_values.h"

namespace stipple {

/// What the partitions of an input hold together.
struct Census {
  std::size_t points = 0;  ///< So many are used.
  std::size_t outside = 0;
  std::size_t unusable = 0;
  std::size_t weightless = 0;
  double weight = 0;
  std::vector<Vec2> sample;
  std::vector<std::string> frames;  ///< These name each frame that a partition was measured in.
};

struct TilePlan {
  std::string shared;  ///< Every tile needs this, and it is worked out once.
  double margin = 0;   ///< A tile needs the points as far as this beyond itself.
  /// For a raster, points matter as far as this from a cell, and its figure shows these cells.
  double reach = 0;
  Grid figure{};
};

/// Some of the points, in the measuring frame.
struct Tile {
  Pattern own;
  Pattern around;  ///< These are the other tiles' points in its margin.
  Grid cells{};    ///< For a raster, its points are added to these cells.
};

/// An analysis in steps, for more points than one process holds. Whoever runs it deals out the work:
///
/// 1. read() each partition, by a tiling whose input is that partition;
/// 2. plan() once, by a tiling whose input has the same columns and need have no rows;
/// 3. work() on each tile, by any tiling with the same options. Tiles may have any shapes;
/// 4. finish() the sum of their results, by the tiling that planned.
///
/// For a raster, the sum of step 3 is its cells, and step 4 gives all else.
class Tiling {
 public:
  virtual ~Tiling() = default;

  /// Returns the partition's points in the window, and its part of the census but for the sample. It says nothing.
  Pattern read(Census& census, Monitor& monitor) const;
  virtual TilePlan plan(const Census& census, Report& report) = 0;
  virtual std::vector<double> work(PackedValues shared, const Tile& tile, Monitor& monitor) const = 0;
  virtual void finish(std::vector<double> sums, Report& report) const = 0;

 protected:
  /// Throws UsageError unless the window is given.
  explicit Tiling(MappedSettings settings);

  /// Returns the frame and the window, with all the points elsewhere. It says what the partitions dropped.
  MappedPoints whole(const Census& census, Monitor& monitor) const;

 private:
  MappedSettings settings_;
};

/// Throws UsageError if one of them has another value than its default.
void refuse_on_partitions(const Arguments& args, const Options& options);

}  // namespace stipple
