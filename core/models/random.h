#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace stipple {

/// A stream of random numbers that is the same on every platform. The standard fixes the engine and its seeding but
/// not its distributions, and Boost's have changed between versions, so the few that are needed are written here.
class Random {
 public:
  /// Streams for different uses differ, so that a pattern is never tested against a copy of itself.
  enum class Use : std::uint32_t { Model, Envelope, SecondEnvelope, Thinning };

  Random(std::uint64_t seed, Use use, std::uint64_t index);

  /// In [0, 1).
  double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
  double exponential();
  double normal();
  /// Takes time in proportion to the mean.
  std::size_t poisson(double mean);
  /// Of a whole number of trials. It is Boost's, and may change with its version, so it is for tests and not for
  /// models.
  double binomial(double trials, double chance);
  /// `count` uniform values in [0, length], in rising order.
  std::vector<double> sorted_uniforms(std::size_t count, double length);

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[engine_() % i]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace stipple
