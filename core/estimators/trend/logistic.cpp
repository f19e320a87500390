#include "core/estimators/trend/logistic.h"

#include <Eigen/Dense>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <numeric>

namespace stipple {
namespace {

using Eigen::ArrayXd, Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

/// Halves the points across their longer side, until there are so many parts.
void cut_into_blocks(const Path& points, std::vector<Index> members, std::size_t parts,
                     std::vector<std::vector<Index>>& blocks) {
  if (parts == 1) return blocks.push_back(std::move(members));
  const auto at = [&](Index i) { return points[static_cast<std::size_t>(i)]; };
  Box box;
  for (const Index i : members) box.add(at(i));
  const auto key = [&, wide = box.width() > box.height()](Index i) { return wide ? at(i) : Vec2{at(i).y, at(i).x}; };
  std::stable_sort(members.begin(), members.end(), [&](Index a, Index b) { return key(a) < key(b); });
  // The cases come first among equals, so a cut through one place would sort them from the controls.
  auto middle = members.begin() + std::ssize(members) / 2;
  while (middle != members.begin() && middle != members.end() && at(*middle) == at(*(middle - 1))) ++middle;
  cut_into_blocks(points, {members.begin(), middle}, parts / 2, blocks);
  cut_into_blocks(points, {middle, members.end()}, parts / 2, blocks);
}

/// Returns the coefficients by Newton's method, or nothing if they do not settle.
std::optional<VectorXd> likeliest(const MatrixXd& x, const ArrayXd& y) {
  const auto likelihood = [&](const VectorXd& beta) {
    const ArrayXd odds = x * beta;
    return (y * odds - odds.max(0) - (-odds.abs()).exp().log1p()).sum();
  };
  VectorXd beta = VectorXd::Zero(x.cols());
  beta[0] = std::log(y.mean() / (1 - y.mean()));
  for (int round = 0; round < 60; ++round) {
    const ArrayXd p = 1 / (1 + (-(x * beta).array()).exp());
    const MatrixXd information = x.transpose() * (p * (1 - p)).matrix().asDiagonal() * x;
    if (!(information.ldlt().vectorD().minCoeff() > kMargin)) break;
    VectorXd step = information.ldlt().solve(x.transpose() * (y - p).matrix());
    if (step.norm() < 1e-7) return beta + step;
    for (const double before = likelihood(beta); likelihood(beta + step) < before * (1 + kNoise);) step /= 2;
    beta += step;
  }
  return std::nullopt;
}

}  // namespace

Logistic Logistic::of(const Path& points, std::size_t cases, const std::vector<std::vector<double>>& covariates) {
  assert(cases > 0 && cases < points.size());
  const Index n = std::ssize(points);
  const Index count = std::ssize(covariates) + 1;
  Logistic out;

  // The fit is of standardised covariates, and `to_raw` turns its coefficients into those of the given ones.
  MatrixXd x = MatrixXd::Ones(n, count);
  MatrixXd to_raw = MatrixXd::Identity(count, count);
  for (Index j = 1; j < count; ++j) {
    const Eigen::Map<const ArrayXd> values(covariates[static_cast<std::size_t>(j - 1)].data(), n);
    const double mean = values.mean();
    const double sd = std::sqrt((values - mean).square().mean());
    x.col(j) = (values - mean) / sd;
    const MatrixXd before = x.leftCols(j).transpose() * x.leftCols(j);
    const double left =
        (x.col(j) - x.leftCols(j) * before.ldlt().solve(x.leftCols(j).transpose() * x.col(j))).squaredNorm();
    if (!(sd > 1e-6 * std::abs(mean) && left > 1e-6 * static_cast<double>(n))) return {.redundant = j - 1};
    to_raw(j, j) = 1 / sd;
    to_raw(0, j) = -mean / sd;
  }
  ArrayXd y = ArrayXd::Zero(n);
  y.head(static_cast<Index>(cases)) = 1;
  const std::optional<VectorXd> beta = likeliest(x, y);
  if (!beta) return out;

  const ArrayXd p = 1 / (1 + (-(x * *beta).array()).exp());
  const VectorXd variances = p * (1 - p);
  const VectorXd residuals = y - p;
  const MatrixXd information = x.transpose() * variances.asDiagonal() * x;
  std::vector<Index> all(points.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::vector<Index>> blocks;
  cut_into_blocks(points, std::move(all), kBlocks, blocks);
  std::erase_if(blocks, [](const std::vector<Index>& block) { return block.empty(); });
  VectorXd spread = VectorXd::Zero(count);
  double pearson = 0;
  for (const std::vector<Index>& block : blocks) {
    // A tenth of the block stays in, since it may hold all of a class.
    const MatrixXd own = x(block, Eigen::seqN(0, count));
    const MatrixXd without = information - 0.9 * own.transpose() * variances(block).asDiagonal() * own;
    spread += (to_raw * without.ldlt().solve(own.transpose() * residuals(block))).cwiseAbs2();
    pearson += square(residuals(block).sum()) / (variances(block).sum() + kTiny);
  }

  const auto listed = [](const VectorXd& values) { return std::vector(values.begin(), values.end()); };
  out.has_maximum = true;
  out.coefficients = listed(to_raw * *beta);
  out.errors = listed((to_raw * information.inverse() * to_raw.transpose()).diagonal().cwiseSqrt());
  out.block_errors = listed((spread * (kBlocks - 1.0) / kBlocks).cwiseSqrt());
  out.chances = listed(p);
  if (blocks.size() < 2) return out;
  const auto freedom = static_cast<double>(blocks.size() - 1);
  out.p_blocks = cdf(complement(boost::math::chi_squared(freedom), pearson));
  // A class that lies in one block has no others to be compared with, and so borrows the scatter of them all.
  for (std::size_t j = 0; j < out.errors.size(); ++j)
    out.block_errors[j] = std::max(out.block_errors[j], out.errors[j] * std::sqrt(pearson / freedom));
  return out;
}

Interval Logistic::limits(std::size_t coefficient, double alpha) const {
  const double half =
      std::max(errors[coefficient] * quantile(boost::math::normal(), 1 - alpha / 2),
               block_errors[coefficient] * quantile(boost::math::students_t(kBlocks - 1), 1 - alpha / 2));
  return {coefficients[coefficient] - half, coefficients[coefficient] + half};
}

}  // namespace stipple
