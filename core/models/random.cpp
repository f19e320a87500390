#include "core/models/random.h"

#include <boost/random/binomial_distribution.hpp>
#include <cmath>
#include <numeric>

namespace stipple {
namespace {

std::mt19937_64 seeded(std::uint64_t seed, Random::Use use, std::uint64_t index) {
  std::seed_seq words{seed, seed >> 32, static_cast<std::uint64_t>(use), index, index >> 32};
  return std::mt19937_64(words);
}

}  // namespace

Random::Random(std::uint64_t seed, Use use, std::uint64_t index) : engine_(seeded(seed, use, index)) {}

double Random::exponential() { return -std::log(1 - uniform()); }

double Random::normal() {
  while (true) {
    const double x = 2 * uniform() - 1;
    const double y = 2 * uniform() - 1;
    const double q = x * x + y * y;
    if (q > 0 && q < 1) return x * std::sqrt(-2 * std::log(q) / q);
  }
}

std::size_t Random::poisson(double mean) {
  std::size_t count = 0;
  double arrival = exponential();
  for (; arrival < mean; ++count) arrival += exponential();
  return count;
}

double Random::binomial(double trials, double chance) {
  if (trials <= 0 || chance <= 0) return 0;
  if (chance >= 1) return trials;
  return static_cast<double>(boost::random::binomial_distribution<std::int64_t>(std::llround(trials), chance)(engine_));
}

std::vector<double> Random::multinomial(double events, std::vector<double> shares) {
  // Each takes a binomial part of the events that are left.
  double rest = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) {
    const double own = share;
    share = own > 0 ? binomial(events, widened(own) < rest ? own / rest : 1) : 0;
    events -= share;
    rest -= own;
  }
  return shares;
}

std::vector<double> Random::sorted_uniforms(std::size_t count, double length) {
  std::vector<double> values(count);
  double total = 0;
  for (double& value : values) value = total += exponential();
  total += exponential();
  for (double& value : values) value = value / total * length;
  return values;
}

}  // namespace stipple
