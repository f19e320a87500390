#pragma once

#include <memory>

#include "core/estimators/field.h"
#include "geometry/plane/window.h"

namespace stipple {

/// This is the base of fields that are null outside a window. It cuts a grid into tiles, computes those on all threads,
/// and passes over the tiles that lie wholly outside.
class WindowField : public Field {
 public:
  std::vector<double> on_grid(const Grid& grid) const final;
  std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const final;

 protected:
  explicit WindowField(std::shared_ptr<const Window> area) : window_(std::move(area)) {}

  const Window& window() const { return *window_; }

 private:
  /// Writes every cell of a tile of at most KernelSum::kTile columns and rows, some of which may lie outside.
  virtual void fill(const Grid& tile, std::span<double> values) const = 0;
  /// May adjust a tile's values after fill(), when the cells outside the window have been made null.
  virtual void finish(const Grid& /*tile*/, std::span<double> /*values*/) const {}
  /// Returns the value at each place, all of which lie in the window.
  virtual std::vector<double> inside_at(std::span<const Vec2> places, Monitor& monitor) const = 0;

  std::vector<double> on_tile(const Grid& tile) const;

  std::shared_ptr<const Window> window_;
};

}  // namespace stipple
