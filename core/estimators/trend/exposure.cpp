#include "core/estimators/trend/exposure.h"

#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/tools/minima.hpp>
#include <numeric>

namespace stipple {
namespace {

/// The derivative of the log likelihood by the power, its variance under Poisson's law, and that by the residuals.
struct PowerScore {
  double slope = 0;
  double information = 0;
  double spread = 0;
  double degrees = -1;

  void add(const std::vector<Exposed>& places, double power) {
    if (places.empty()) return;
    std::vector<double> logs;
    std::vector<double> means;
    double count = 0;
    double total = 0;
    double centre = 0;
    for (const Exposed& place : places) {
      logs.push_back(std::log(place.exposure / places[0].exposure));
      total += means.emplace_back(place.size * std::exp(power * logs.back()));
      centre += means.back() * logs.back();
      count += place.count;
    }
    if (!(count > 0)) return;
    double own = 0;
    for (std::size_t i = 0; i < places.size(); ++i) own += square(logs[i] - centre / total) * means[i] / total;
    for (std::size_t i = 0; i < places.size(); ++i) {
      const double x = logs[i] - centre / total;
      const double residual = places[i].count - count * means[i] / total;
      const double leverage = means[i] / total * (1 + (own > 0 ? x * x / own : 0));
      slope += x * residual;
      if (leverage < 1 - kMargin) spread += square(x * residual / (1 - leverage));
    }
    information += count * own;
    degrees += static_cast<double>(places.size()) - 1;
  }
};

/// Solves for the rate that is likeliest with this k, by Newton's method on its logarithm.
double likeliest_rate(std::span<const Exposed> sites, double k, double rate) {
  for (int step = 0; step < 100; ++step) {
    double slope = 0;
    double curvature = 0;
    for (const auto& [size, exposure, count] : sites) {
      const double mean = rate * size * exposure;
      slope += (count - mean) / (1 + k * mean);
      curvature += mean * (1 + k * count) / square(1 + k * mean);
    }
    rate *= std::exp(std::clamp(slope / curvature, -1.0, 1.0));
    if (std::abs(slope / curvature) < kMargin) break;
  }
  return rate;
}

double log_likelihood_of(std::span<const Exposed> sites, double k, double rate) {
  double total = 0;
  for (const auto& [size, exposure, count] : sites) {
    const double mean = rate * size * exposure;
    for (int i = 1; i < count; ++i) total += std::log1p(k * i);
    total += (count > 0 ? count * std::log(mean) : 0) - (k > 0 ? (count + 1 / k) * std::log1p(k * mean) : mean);
  }
  return total;
}

}  // namespace

ExposurePower ExposurePower::of(std::span<const std::vector<Exposed>> groups) {
  const auto score_at = [&](double tried) {
    PowerScore score;
    for (const std::vector<Exposed>& places : groups) score.add(places, tried);
    return score;
  };
  if (!(score_at(1).information > kNoise)) return {};

  // The likelihood is concave, so Newton's steps are safe within a bracket that the slope's sign narrows.
  Interval bracket = kRange;
  double power = score_at(kRange.from).slope <= 0 ? kRange.from : score_at(kRange.to).slope >= 0 ? kRange.to : 1;
  PowerScore score = score_at(power);
  for (int step = 0; step < 100; ++step) {
    (score.slope > 0 ? bracket.from : bracket.to) = power;
    const double next = power + score.slope / score.information;
    if (bracket.length() < kNoise || std::abs(next - power) < kNoise) break;
    power = next > bracket.from && next < bracket.to ? next : (bracket.from + bracket.to) / 2;
    score = score_at(power);
  }
  return {power, 1 / std::sqrt(score.information), std::sqrt(score.spread) / score.information, score.degrees};
}

Interval ExposurePower::limits(double alpha) const {
  double half = poisson_error * quantile(boost::math::normal(), 1 - alpha / 2);
  if (degrees > 0) half = std::max(half, sandwich_error * quantile(boost::math::students_t(degrees), 1 - alpha / 2));
  return {std::max(kRange.from, power - half), std::min(kRange.to, power + half)};
}

Screening Screening::of(std::span<const Exposed> sites) {
  double count = 0;
  double total = 0;
  for (const Exposed& site : sites) {
    count += site.count;
    total += site.size * site.exposure;
  }
  Screening screening;
  double rate = count / total;
  if (count > 0 && sites.size() > 1) {
    const auto loss = [&](double log_k) {
      return -log_likelihood_of(sites, std::exp(log_k), likeliest_rate(sites, std::exp(log_k), rate));
    };
    const auto [log_k, least] = boost::math::tools::brent_find_minima(loss, std::log(1e-6), std::log(1e4), 24);
    if (const double gain = -least - log_likelihood_of(sites, 0, rate); gain > 0) {
      screening.k = std::exp(log_k);
      screening.p_value = std::erfc(std::sqrt(gain)) / 2;
      rate = likeliest_rate(sites, screening.k, rate);
    }
  }

  for (const Exposed& site : sites) {
    const double mean = screening.expected.emplace_back(rate * site.size * site.exposure);
    screening.estimates.push_back(mean * ((1 + screening.k * site.count) / (1 + screening.k * mean)));
  }
  // Sites that are alike but for the last digits of their lengths keep their order.
  const auto key = [&](std::size_t i) {
    return std::pair(std::round(screening.excess(i) / kMargin),
                     std::round((sites[i].count - screening.expected[i]) / kMargin));
  };
  screening.order.resize(sites.size());
  std::iota(screening.order.begin(), screening.order.end(), 0);
  std::stable_sort(screening.order.begin(), screening.order.end(),
                   [&](std::size_t a, std::size_t b) { return key(a) > key(b); });
  return screening;
}

}  // namespace stipple
