#include "core/estimators/trend/covariate_trend.h"

#include <Eigen/Dense>
#include <cassert>
#include <map>

#include "geometry/plane/cover.h"

namespace stipple {
namespace {

constexpr double kPlaces = 65'536;

/// Views the values as a matrix with a column for each place.
Eigen::Map<const Eigen::MatrixXd> as_matrix(const std::vector<double>& values, std::size_t rows) {
  return {values.data(), static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(values.size() / rows)};
}

/// Keeps one of each set of places with equal values, as those in one cell of a raster have, and returns where each
/// place went. No value may be null.
std::vector<std::uint32_t> merge_places(std::vector<double>& values, std::size_t count) {
  std::map<std::vector<double>, std::uint32_t> known;
  std::vector<std::uint32_t> places;
  std::vector<double> merged;
  for (const double* first = values.data(); first != values.data() + values.size(); first += count) {
    const auto [entry, is_new] = known.try_emplace({first, first + count}, known.size());
    if (is_new) merged.insert(merged.end(), first, first + count);
    places.push_back(entry->second);
  }
  values = std::move(merged);
  return places;
}

}  // namespace

CovariateTrend::CovariateTrend(const Window& window, std::vector<Covariate> covariates)
    : covariates_(std::move(covariates)) {
  assert(!covariates_.empty());

  // Keep the places at which every covariate has a value.
  const std::size_t count = covariates_.size();
  const std::vector<Vec2> places = lattice_in(window, kPlaces);
  std::vector<double> row(count);
  for (const Vec2 p : places) {
    std::transform(covariates_.begin(), covariates_.end(), row.begin(), [&](const Covariate& at) { return at(p); });
    if (std::none_of(row.begin(), row.end(), [](double value) { return std::isnan(value); }))
      lattice_.insert(lattice_.end(), row.begin(), row.end());
  }
  area_ = window.area() / static_cast<double>(places.size());
  empty_share_ = 1 - static_cast<double>(lattice_.size()) / static_cast<double>(count * places.size());
  if (lattice_.empty()) {
    redundant_ = 0;
    return;
  }

  // Standardise the covariates. A spread below the rounding of single precision is none.
  constexpr double kFlat = 1e-6;
  const auto values = as_matrix(lattice_, count);
  for (Eigen::Index j = 0; j < values.rows(); ++j) {
    means_.push_back(values.row(j).mean());
    const double sd = std::sqrt((values.row(j).array() - means_.back()).square().mean());
    sds_.push_back(sd > kFlat * std::abs(means_.back()) ? sd : kInfinity);
  }
  for (std::size_t i = 0; i < lattice_.size(); ++i) lattice_[i] = (lattice_[i] - means_[i % count]) / sds_[i % count];

  // The ratio of two leading minors is the share of a covariate's variance that those before it leave unexplained.
  const Eigen::MatrixXd correlations = values * values.transpose() / static_cast<double>(values.cols());
  double before = 1;
  for (Eigen::Index j = 0; j < values.rows() && !redundant_; ++j) {
    const double determinant = correlations.topLeftCorner(j + 1, j + 1).determinant();
    if (determinant < kFlat * before) redundant_ = static_cast<std::size_t>(j);
    before = determinant;
  }

  for (const std::uint32_t place : merge_places(lattice_, count)) {
    if (place == repeats_.size()) repeats_.push_back(0);
    ++repeats_[place];
  }
}

// At the maximum, the mean of the covariates under the intensity is their mean at the points. The likelihood is
// concave, so Newton's steps, halved where they overshoot, reach it.
CovariateTrend::Coefficients CovariateTrend::fit(const std::vector<Vec2>& points) const {
  assert(!redundant_);
  constexpr int kMostSteps = 40;
  constexpr double kSettled = 1e-7;
  const auto values = as_matrix(lattice_, covariates_.size());
  const auto n = static_cast<double>(points.size());
  Eigen::VectorXd target = Eigen::VectorXd::Zero(values.rows());
  for (std::size_t j = 0; j < covariates_.size(); ++j) {
    for (const Vec2 p : points) target[static_cast<Eigen::Index>(j)] += standardised(j, p) / n;
  }

  Eigen::VectorXd slopes = Eigen::VectorXd::Zero(values.rows());
  Eigen::VectorXd step = slopes;
  Eigen::ArrayXd shares;
  Coefficients out;
  double best = -kInfinity;
  for (int round = 0; round < kMostSteps && !out.settled; ++round) {
    // Try the step, and halve it if the likelihood falls.
    const Eigen::VectorXd tried = slopes + step;
    shares = (values.transpose() * tried).array();
    const double top = shares.maxCoeff();
    shares = (shares - top).exp() * as_matrix(repeats_, 1).transpose().array();
    const double total = shares.sum();
    const double likelihood = tried.dot(target) - top - std::log(total);
    if (!(likelihood >= best - kNoise)) {
      step /= 2;
      continue;
    }

    best = likelihood;
    slopes = tried;
    out.peak = n / (total * area_);
    out.intercept = std::log(out.peak) - top;

    // The next step follows from the mean and the covariance of the covariates under this intensity.
    shares /= total;
    const Eigen::VectorXd mean = values * shares.matrix();
    const Eigen::MatrixXd covariance =
        values * shares.matrix().asDiagonal() * values.transpose() - mean * mean.transpose();
    // Where the intensity has shrunk onto one value of a covariate, the step is lost in rounding.
    if (!(covariance.diagonal().minCoeff() > kMargin)) break;
    step = covariance.ldlt().solve(target - mean);
    out.settled = step.norm() < kSettled;
  }
  out.slopes.assign(slopes.begin(), slopes.end());
  return out;
}

double CovariateTrend::intensity(const Coefficients& fitted, Vec2 p) const {
  double logarithm = fitted.intercept;
  for (std::size_t j = 0; j < covariates_.size(); ++j) logarithm += fitted.slopes[j] * standardised(j, p);
  return std::isnan(logarithm) ? 0 : std::exp(logarithm);
}

std::vector<double> CovariateTrend::coefficients(const std::vector<Vec2>& points) const {
  const Coefficients fitted = fit(points);
  std::vector<double> values{fitted.intercept};
  for (std::size_t j = 0; j < covariates_.size(); ++j) {
    values.push_back(fitted.slopes[j] / sds_[j]);
    values[0] -= values.back() * means_[j];
  }
  return values;
}

std::vector<double> CovariateTrend::at_points(const std::vector<Vec2>& points, Monitor& /*monitor*/) const {
  const Coefficients fitted = fit(points);
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), [&](Vec2 p) { return intensity(fitted, p); });
  return values;
}

Trend::Products CovariateTrend::products_at(PlacePairs at, Monitor& /*monitor*/) const {
  // A pair's product depends on the sums of its covariates alone. Without a value it is zero.
  const std::size_t count = covariates_.size();
  std::vector<double> values;
  for (const Vec2 p : at.places) {
    for (std::size_t j = 0; j < count; ++j) values.push_back(standardised(j, p));
  }
  std::vector<double> sums;
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < at.pairs.size(); ++i) {
    const auto both =
        as_matrix(values, count).col(at.pairs[i].first) + as_matrix(values, count).col(at.pairs[i].second);
    if (both.hasNaN()) continue;
    kept.push_back(i);
    for (Eigen::Index j = 0; j < both.size(); ++j) sums.push_back(both[j]);
  }
  return [this, sums, kept, size = at.pairs.size()](const std::vector<Vec2>& points, Monitor&) {
    const Coefficients fitted = fit(points);
    const auto n = static_cast<double>(points.size());
    const std::size_t rows = covariates_.size();
    const Eigen::ArrayXd found =
        (n - 1) / n *
        ((as_matrix(sums, rows).transpose() * as_matrix(fitted.slopes, rows).col(0)).array() + 2 * fitted.intercept)
            .exp();
    std::vector<double> products(size);
    for (std::size_t i = 0; i < kept.size(); ++i) products[kept[i]] = found[static_cast<Eigen::Index>(i)];
    return products;
  };
}

Surface CovariateTrend::surface(const std::vector<Vec2>& points, Monitor& /*monitor*/) const {
  const Coefficients fitted = fit(points);
  double peak = fitted.peak;
  for (const Vec2 p : points) peak = std::max(peak, intensity(fitted, p));
  return {[this, fitted](Vec2 p) { return intensity(fitted, p); }, peak};
}

}  // namespace stipple
