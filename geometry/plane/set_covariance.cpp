#include "geometry/plane/set_covariance.h"

#include <cassert>

#include "geometry/plane/covariance_sweep.h"
#include "geometry/plane/covariance_table.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geometry/plane/set_covariance.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

void rectangle_shares(const Window::Rectangle& sides, const double* dx, const double* dy, std::size_t count,
                      double* out) {
  const Vec2 along = (1 / sides.length) * sides.along;
  const Vec2 across = (1 / sides.width) * sides.along;
  for (std::size_t i = 0; i < count; i += lanes()) {
    const Vec u = hn::Abs(load(dx + i) * all(along.x) + load(dy + i) * all(along.y));
    const Vec v = hn::Abs(load(dy + i) * all(across.x) - load(dx + i) * all(across.y));
    store(hn::Max(all(1) - u, all(0)) * hn::Max(all(1) - v, all(0)), out + i);
  }
}

void table_shares(const CovarianceTable& table, const double* dx, const double* dy, const double* d, std::size_t count,
                  double* out) {
  constexpr double kLevel = 1e-15;  // A shift with no more slope is along the x axis, where x/y would overflow.
  const auto directions = static_cast<double>(table.directions);
  const std::size_t row = table.mean.size();
  for (std::size_t i = 0; i < count; i += lanes()) {
    // Find each shift's cell in the table. Opposite shifts have the same covariance, so angles lie in [0, π].
    const Vec x = load(dx + i);
    const Vec y = load(dy + i);
    const Mask valid = hn::And(hn::FirstN(Tag(), count - i), hn::Abs(y) > hn::Abs(x) * all(kLevel));
    const Vec angle = hn::IfThenElseZero(valid, all(kPi / 2) - hn::Atan(Tag(), hn::IfThenElseZero(valid, x / y)));
    const Vec turn = angle * all(directions / kPi);
    const Vec outward = hn::IfThenElseZero(hn::FirstN(Tag(), count - i), load(d + i) * all(1 / table.step));
    const Vec direction = clamp(hn::Floor(turn), all(0), all(directions - 1));
    const Vec node = hn::Min(hn::Floor(outward), all(static_cast<double>(row - 2)));
    std::array<int32_t, kLanes> cells{};
    store_indices(hn::MulAdd(direction, all(static_cast<double>(row)), node), cells.data());

    // Plain loads beat gather instructions on most processors.
    std::array<std::array<double, kLanes>, 4> corners{};
    for (std::size_t lane = 0; lane < lanes(); ++lane) {
      const float* cell = table.rows.data() + cells[lane];
      corners[0][lane] = cell[0];
      corners[1][lane] = cell[1];
      corners[2][lane] = cell[row];
      corners[3][lane] = cell[row + 1];
    }

    // Interpolate along the distance, and then between the two directions.
    const Vec before =
        hn::MulAdd(outward - node, load(corners[1].data()) - load(corners[0].data()), load(corners[0].data()));
    const Vec after =
        hn::MulAdd(outward - node, load(corners[3].data()) - load(corners[2].data()), load(corners[2].data()));
    store(hn::MulAdd(turn - direction, after - before, before), out + i);
  }
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

HWY_EXPORT(rectangle_shares);
HWY_EXPORT(table_shares);

class RectangleCovariance : public SetCovariance {
 public:
  explicit RectangleCovariance(const Window::Rectangle& sides) : sides_(sides) {}

  double mean(double r) const override {
    const double u = r / sides_.length;
    const double v = r / sides_.width;
    const double first = u > 1 ? std::acos(1 / u) : 0;
    const double last = v > 1 ? std::asin(1 / v) : kPi / 2;
    const auto integral = [&](double a) {
      return a - u * std::sin(a) + v * std::cos(a) + u * v * square(std::sin(a)) / 2;
    };
    return first < last ? 2 / kPi * (integral(last) - integral(first)) : 0;
  }
  void shares(const double* dx, const double* dy, const double* /*d*/, std::size_t count, double* out) const override {
    HWY_DYNAMIC_DISPATCH(rectangle_shares)(sides_, dx, dy, count, out);
  }

 private:
  Window::Rectangle sides_;
};

class TabulatedCovariance : public SetCovariance {
 public:
  explicit TabulatedCovariance(CovarianceTable table) : table_(std::move(table)) {}

  double mean(double r) const override { return interpolate(table_.mean, r / table_.step); }
  void shares(const double* dx, const double* dy, const double* d, std::size_t count, double* out) const override {
    assert(!table_.rows.empty());
    HWY_DYNAMIC_DISPATCH(table_shares)(table_, dx, dy, d, count, out);
  }
  const CovarianceTable* table() const override { return &table_; }

 private:
  CovarianceTable table_;
};

class OverlayCovariance : public SetCovariance {
 public:
  OverlayCovariance(const Window& window, double reach, double step, Monitor& monitor)
      : window_(window), monitor_(&monitor), step_(step / std::ceil(kLeastNodes * step / reach)) {
    // The part that is linear in r has a known mean, and holds the sharpest kinks.
    double slope = 0;
    for (int k = 0; k < kDirections; ++k) slope += covariance_slope(window, angle(k)) / kDirections;
    const double slope_error = slope - window.perimeter() / kPi;

    mean_.assign(static_cast<std::size_t>(reach / step_) + 2, 1);
    Progress progress(monitor, "set covariance", (mean_.size() - 1) * kDirections);
    for (std::size_t node = 1; node < mean_.size(); ++node) {
      const double r = static_cast<double>(node) * step_;
      double total = 0;
      for (int k = 0; k < kDirections; ++k) {
        total += overlap(r * heading(angle(k)));
        progress.advance();
      }
      mean_[node] = std::max(0.0, total / kDirections + r * slope_error / window.area());
    }
  }

  double mean(double r) const override { return interpolate(mean_, r / step_); }
  void shares(const double* dx, const double* dy, const double* /*d*/, std::size_t count, double* out) const override {
    for (std::size_t i = 0; i < count; ++i) {
      monitor_.check();
      out[i] = overlap({dx[i], dy[i]});
    }
  }

 private:
  static constexpr int kDirections = 360;
  static constexpr double kLeastNodes = 48;
  static double angle(int k) { return (k + 0.5) * kPi / kDirections; }
  double overlap(Vec2 shift) const { return overlap_areas(window_.polygons(), {&shift, 1})[0] / window_.area(); }

  const Window& window_;
  Muted monitor_;
  double step_;
  std::vector<double> mean_;
};

}  // namespace

std::unique_ptr<SetCovariance> fast_covariance(const Window& window, double reach, bool by_direction,
                                               Monitor& monitor) {
  if (const auto sides = window.rectangle()) return std::make_unique<RectangleCovariance>(*sides);
  return tabulated_covariance(tabulate_covariance(window, reach, by_direction, monitor));
}

std::unique_ptr<SetCovariance> tabulated_covariance(CovarianceTable table) {
  return std::make_unique<TabulatedCovariance>(std::move(table));
}

std::unique_ptr<SetCovariance> overlay_covariance(const Window& window, double reach, double step, Monitor& monitor) {
  return std::make_unique<OverlayCovariance>(window, reach, step, monitor);
}

}  // namespace stipple
#endif
