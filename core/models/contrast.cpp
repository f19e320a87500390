#include "core/models/contrast.h"

#include <Eigen/Dense>
#include <cassert>
#include <unsupported/Eigen/NonLinearOptimization>

#include "geometry/base/numbers.h"

namespace stipple {
namespace {

using Eigen::ArrayXd;
using Eigen::VectorXd;

double radius_per_sd(int dimensions) { return std::sqrt(2.0 + dimensions); }

/// Returns the chance that two points of one cluster are within so many standard deviations of each other.
double share_within(const ClusterK& family, double sds) {
  if (family.spread == Spread::Normal) return family.dimensions == 1 ? std::erf(sds / 2) : -std::expm1(-sds * sds / 4);
  const double z = std::min(1.0, sds / radius_per_sd(family.dimensions) / 2);
  if (family.dimensions == 1) return z * (2 - z);
  return (8 * z * z * std::acos(z) + 2 * std::asin(z) - 2 * z * (1 + 2 * z * z) * std::sqrt(1 - z * z)) / kPi;
}

/// The optimiser knows no bounds, so it turns an angle whose sine runs over the logarithm of the range.
double value_at(double angle, Interval range) {
  return range.from * std::pow(range.to / range.from, (1 + std::sin(angle)) / 2);
}

/// Inverts value_at(), but stops short of the ends, where the optimiser would find no slope.
double angle_of(double value, Interval range) {
  const double share = std::log(std::max(value, range.from) / range.from) / std::log(range.to / range.from);
  return std::asin(std::clamp(2 * share - 1, -0.995, 0.995));
}

/// This is the contrast of one estimate, in the form that Eigen's optimiser asks for.
class Misfit {
 public:
  using Scalar = double;
  using InputType = VectorXd;
  using ValueType = VectorXd;
  using JacobianType = Eigen::MatrixXd;

  Misfit(const Contrast& contrast, std::span<const double> k)
      : contrast_(contrast),
        r_(Eigen::Map<const ArrayXd>(contrast.r.data(), std::ssize(contrast.r))),
        k_(Eigen::Map<const ArrayXd>(k.data(), r_.size()).max(0.0)),
        root_weights_(Eigen::Map<const ArrayXd>(contrast.weights.data(), r_.size()).sqrt()),
        random_(r_.unaryExpr(contrast.family)),
        roots_(k_.sqrt().sqrt()) {}

  int values() const { return static_cast<int>(r_.size()); }

  int operator()(const VectorXd& angles, VectorXd& out) const {
    out = residuals(curve(scales_at(angles)));
    return 0;
  }

  int df(const VectorXd& angles, Eigen::MatrixXd& out) const {
    constexpr double kStep = 1e-5;
    const Scales scales = scales_at(angles);
    const ArrayXd k = curve(scales);
    const ArrayXd slope = root_weights_ * k.sqrt().sqrt() / (4 * k);
    const auto log_slope = [](double angle, Interval range) {
      return std::log(range.to / range.from) * std::cos(angle) / 2;
    };
    Eigen::Index column = 0;
    for (const auto [excess, sd] : scales) {
      out.col(column) = slope * shares(sd) * (excess * log_slope(angles[column], contrast_.excess));
      out.col(column + 1) = slope * (shares(sd * (1 + kStep)) - shares(sd * (1 - kStep))) *
                            (excess / (2 * kStep) * log_slope(angles[column + 1], contrast_.sd));
      column += 2;
    }
    return 0;
  }

  using Scales = std::vector<ClusterK::Scale>;

  double contrast(const Scales& scales) const { return residuals(curve(scales)).squaredNorm(); }

  /// K is linear in the excesses, so for each choice of standard deviations they follow from a linearised contrast.
  Scales best_on_grid(std::size_t count) const {
    const Interval range = contrast_.sd;
    const std::vector<double> sds =
        geometric_steps(range.from, range.to, 2 + static_cast<std::size_t>(1.5 * std::log2(range.to / range.from)));
    Eigen::MatrixXd shapes(r_.size(), std::ssize(sds));
    for (Eigen::Index j = 0; j < shapes.cols(); ++j) shapes.col(j) = shares(sds[static_cast<std::size_t>(j)]);

    // Near the estimate, (K̂^¼ − K^¼)² is in proportion to (K̂ − K)²/K^1.5, which gives these normal equations.
    const ArrayXd weights = root_weights_.square() / k_.max(random_).pow(1.5);
    const Eigen::MatrixXd weighted = (shapes.array().colwise() * weights).matrix().transpose();
    const Eigen::MatrixXd gram = weighted * shapes;
    const VectorXd target = weighted * (k_ - random_).matrix();

    // Solve them for each standard deviation, or each two, and judge the result by the true contrast.
    Scales best;
    double least = kInfinity;
    const auto consider = [&](std::initializer_list<std::pair<Eigen::Index, double>> terms) {
      Scales scales;
      ArrayXd k = random_;
      for (const auto& [j, excess] : terms) {
        scales.push_back({std::fmin(std::fmax(excess, contrast_.excess.from), contrast_.excess.to),
                          sds[static_cast<std::size_t>(j)]});
        k += scales.back().excess * shapes.col(j).array();
      }
      if (const double value = residuals(k).squaredNorm(); value < least)
        std::tie(least, best) = std::pair(value, scales);
    };
    for (Eigen::Index i = 0; i < shapes.cols(); ++i) {
      if (count == 1) consider({{i, target[i] / gram(i, i)}});
      for (Eigen::Index j = i + 1; count == 2 && j < shapes.cols(); ++j) {
        const double determinant = gram(i, i) * gram(j, j) - square(gram(i, j));
        consider({{i, (target[i] * gram(j, j) - target[j] * gram(i, j)) / determinant},
                  {j, (target[j] * gram(i, i) - target[i] * gram(i, j)) / determinant}});
      }
    }
    return best;
  }

  Scales polished(const Scales& start) {
    VectorXd angles(2 * std::ssize(start));
    Eigen::Index place = 0;
    for (const auto [excess, sd] : start) {
      angles[place++] = angle_of(excess, contrast_.excess);
      angles[place++] = angle_of(sd, contrast_.sd);
    }
    Eigen::LevenbergMarquardt<Misfit> optimiser(*this);
    optimiser.parameters.factor = 0.1;  // A longer first step would leap over the turns of the sine.
    optimiser.parameters.maxfev = 100;
    optimiser.minimize(angles);
    return scales_at(angles);
  }

 private:
  ArrayXd shares(double sd) const {
    return r_.unaryExpr([&](double r) { return share_within(contrast_.family, r / sd); });
  }
  ArrayXd curve(const Scales& scales) const {
    ArrayXd k = random_;
    for (const auto [excess, sd] : scales) k += excess * shares(sd);
    return k;
  }
  VectorXd residuals(const ArrayXd& k) const { return root_weights_ * (k.sqrt().sqrt() - roots_); }
  Scales scales_at(const VectorXd& angles) const {
    Scales scales;
    for (Eigen::Index i = 0; i < angles.size(); i += 2)
      scales.push_back({value_at(angles[i], contrast_.excess), value_at(angles[i + 1], contrast_.sd)});
    return scales;
  }

  const Contrast& contrast_;
  ArrayXd r_, k_, root_weights_, random_, roots_;
};

Bound bound_of(const std::vector<ClusterK::Scale>& scales, const Contrast& contrast) {
  constexpr double kNear = 1.02;
  constexpr double kDistinct = 1.5;
  for (const auto [excess, sd] : scales) {
    if (excess < kNear * contrast.excess.from) return Bound::Weak;
    if (sd < kNear * contrast.sd.from) return Bound::Tight;
    if (sd * kNear > contrast.sd.to) return Bound::Wide;
    if (excess * kNear > contrast.excess.to) return Bound::OneCluster;
  }
  return scales.size() == 2 && scales[1].sd < kDistinct * scales[0].sd ? Bound::SameScale : Bound::None;
}

}  // namespace

double ClusterK::operator()(double r) const {
  double k = dimensions == 1 ? 2 * r : kPi * r * r;
  for (const auto [excess, sd] : scales) k += excess * share_within(*this, r / sd);
  return k;
}

Model ClusterK::model(double intensity) const {
  if (scales.empty()) return {Process::Poisson, intensity};
  const auto [excess, sd] = scales[0];
  if (spread == Spread::Uniform)
    return {Process::MaternCluster, 1 / excess, intensity * excess, sd * radius_per_sd(dimensions)};
  if (scales.size() == 1) return {Process::Thomas, 1 / excess, intensity * excess, sd};
  // A point strays from its group's centre by both steps.
  return {Process::TwoScale,         1 / excess,
          intensity * excess,        sd,
          scales[1].excess / excess, std::sqrt(square(scales[1].sd) - square(sd))};
}

ContrastFit Contrast::minimise(std::span<const double> k, std::size_t scales) const {
  assert(scales <= 2 && weights.size() == r.size() && k.size() >= r.size());
  Misfit misfit(*this, k);
  ClusterK best = family;
  if (scales > 0) best.scales = misfit.polished(misfit.best_on_grid(scales));
  std::sort(best.scales.begin(), best.scales.end(), [](const auto& a, const auto& b) { return a.sd < b.sd; });
  return {best, misfit.contrast(best.scales), bound_of(best.scales, *this)};
}

}  // namespace stipple
