#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/inference/ruler.h"
#include "geometry/plane/warp.h"

namespace stipple {

/// The grid that mapped points were rounded to, or cut down to. It is square with the coordinates as they were written,
/// so in the measuring frame it may be turned and bent. Each node of it stands for a cell. It is a plain value, and
/// safe to use from many threads.
class Rounding {
 public:
  /// Finds the grid that the points lie on, whether they were rounded to it or laid out on it. A sample will do. It is
  /// sought in the frame, and then in the written coordinates if those are other ones.
  static std::optional<Rounding> of(const std::vector<Vec2>& points, const Box& bounds,
                                    const std::optional<Reprojection>& written = std::nullopt);

  /// Decides whether a node is the middle of its cell or a corner, as that of a grid reference is. `log_likelihood`
  /// judges the grid as each would make it. The middle gives way to clear evidence only.
  void choose_truncation(Vec2 place, const std::function<double(const Rounding&)>& log_likelihood);
  /// Does that by how many points the nodes hold. Without a trend, only those along the window's boundary can tell.
  void find_truncation(const std::vector<Vec2>& points, const Window& window,
                       const std::function<double(Vec2)>& trend = {});

  /// Returns the sides of a cell, in the frame.
  Vec2 cell() const { return cell_; }
  /// Returns the node that a point at p would be recorded as.
  Vec2 recorded(Vec2 p) const;
  Vec2 nearest(Vec2 p) const { return node_at(index_of(p)); }
  /// Returns a place in the cell of a node. The shares of its sides run from −1/2 to 1/2.
  Vec2 in_cell(Vec2 node, Vec2 shares) const;
  /// Returns the column and the row of a node, which are whole numbers.
  Vec2 index_of(Vec2 node) const;

 private:
  Vec2 written(Vec2 p) const { return written_ ? written_->to_written(p) : p; }
  Vec2 measured(Vec2 p) const { return written_ ? written_->from_written(p) : p; }
  Vec2 steps(Vec2 counts) const { return {counts.x * rulers_[0].step, counts.y * rulers_[1].step}; }
  Vec2 node_at(Vec2 index) const { return measured(Vec2{rulers_[0].origin, rulers_[1].origin} + steps(index)); }

  std::array<Ruler, 2> rulers_;
  std::optional<Reprojection> written_;
  Vec2 shift_;  ///< The middle of a cell is so many steps from its node.
  Vec2 cell_;
};

}  // namespace stipple
