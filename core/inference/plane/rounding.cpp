#include "core/inference/plane/rounding.h"

#include <map>

#include "geometry/plane/cover.h"

namespace stipple {
namespace {

std::optional<std::array<Ruler, 2>> rulers_of(const std::vector<Vec2>& points, double error) {
  const auto ruler_of = [&](double Vec2::*axis) {
    std::vector<double> values(points.size());
    std::transform(points.begin(), points.end(), values.begin(), [&](Vec2 p) { return p.*axis; });
    return Ruler::of(values, error);
  };
  const std::optional<Ruler> x = ruler_of(&Vec2::x);
  const std::optional<Ruler> y = x ? ruler_of(&Vec2::y) : std::nullopt;
  return y ? std::optional(std::array{*x, *y}) : std::nullopt;
}

}  // namespace

std::optional<Rounding> Rounding::of(const std::vector<Vec2>& points, const Box& bounds,
                                     const std::optional<Reprojection>& written) {
  Rounding grid;
  auto rulers = rulers_of(points, bounds.rounding());
  if (!rulers && written) {
    grid.written_ = written;
    std::vector<Vec2> own(points.size());
    std::transform(points.begin(), points.end(), own.begin(), written->to_written);
    rulers = rulers_of(own, written->error);
  }
  if (!rulers) return std::nullopt;

  grid.rulers_ = *rulers;
  const Vec2 middle = grid.written(bounds.centre());
  const auto side = [&](Vec2 way) { return norm(grid.measured(middle + grid.steps(way)) - grid.measured(middle)); };
  grid.cell_ = grid.written_ ? Vec2{side({1, 0}), side({0, 1})} : grid.steps({1, 1});
  return grid;
}

void Rounding::choose_truncation(Vec2 place, const std::function<double(const Rounding&)>& log_likelihood) {
  // Coordinates are cut downwards, or towards zero as when digits are dropped.
  constexpr double kClearGain = 1;
  const Vec2 own = written(place);
  Vec2 best = shift_ = {};
  double highest = log_likelihood(*this) + kClearGain;
  for (const Vec2 shift : {Vec2{0.5, 0.5}, Vec2{std::copysign(0.5, own.x), std::copysign(0.5, own.y)}}) {
    shift_ = shift;
    if (const double value = log_likelihood(*this); value > highest) std::tie(best, highest) = std::pair(shift, value);
  }
  shift_ = best;
}

void Rounding::find_truncation(const std::vector<Vec2>& points, const Window& window,
                               const std::function<double(Vec2)>& trend) {
  // Count the points on each node that is in the window and beside its boundary, or with a trend on all.
  std::map<Vec2, double> counts;
  for (const Segment& edge : window.index().segments()) {
    const int strides = static_cast<int>(std::ceil(norm(edge.b - edge.a) / std::min(cell_.x, cell_.y)));
    for (int k = 0; k < strides; ++k) {
      const Vec2 index = index_of(edge.at(1.0 * k / strides));
      for (const double up : {-1, 0, 1}) {
        for (const double across : {-1, 0, 1}) counts.try_emplace(index + Vec2{across, up});
      }
    }
  }
  constexpr double kMostNodes = 1e5;
  const double nodes = window.area() / (cell_.x * cell_.y);
  for (const Vec2 p : trend&& nodes < kMostNodes ? lattice_in(window, 4 * nodes) : Path{})
    counts.try_emplace(index_of(p));
  std::erase_if(counts, [&](const auto& entry) { return !window.contains(node_at(entry.first)); });
  for (const Vec2 p : points) {
    if (const auto entry = counts.find(index_of(p)); entry != counts.end()) ++entry->second;
  }

  // A node's chance of a point is in proportion to the trend over the part of its cell that is in the window.
  choose_truncation(window.bounds().centre(), [&](const Rounding& grid) {
    constexpr std::array kShares{-0.375, -0.125, 0.125, 0.375};
    const auto density = [&](Vec2 p) { return !window.contains(p) ? 0 : trend ? std::fmax(trend(p), 0) : 1; };
    double total = 0;
    double held = 0;
    double all_inside = 0;
    for (const auto& [index, count] : counts) {
      const Vec2 node = node_at(index);
      double inside = density(node) / 2 + kTiny;  // A point where none can be is unlikely, but does not decide alone.
      for (const double up : kShares) {
        for (const double across : kShares) inside += density(grid.in_cell(node, {across, up}));
      }
      total += count * std::log(inside);
      held += count;
      all_inside += inside;
    }
    return total - held * std::log(all_inside);
  });
}

Vec2 Rounding::recorded(Vec2 p) const {
  const Vec2 own = written(p) - steps(shift_);
  return measured({rulers_[0].nearest(own.x), rulers_[1].nearest(own.y)});
}

Vec2 Rounding::in_cell(Vec2 node, Vec2 shares) const { return measured(written(node) + steps(shift_ + shares)); }

Vec2 Rounding::index_of(Vec2 node) const {
  const Vec2 own = written(node);
  const auto index = [](const Ruler& ruler, double at) { return std::round((at - ruler.origin) / ruler.step); };
  return {index(rulers_[0], own.x), index(rulers_[1], own.y)};
}

}  // namespace stipple
