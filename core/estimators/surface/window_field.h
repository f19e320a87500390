#pragma once

#include <memory>

#include "core/estimators/field.h"
#include "geometry/plane/window.h"

namespace stipple {

/// A field that is null outside a window, and is computed tile by tile.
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
  /// Comes after those were made null.
  virtual void finish(const Grid& /*tile*/, std::span<double> /*values*/) const {}
  virtual std::vector<double> inside_at(std::span<const Vec2> places, Monitor& monitor) const = 0;

  std::vector<double> on_tile(const Grid& tile) const;

  std::shared_ptr<const Window> window_;
};

}  // namespace stipple
