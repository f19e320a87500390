#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace stipple {

/// This is a stream of random numbers that is the same on every platform. The standard fixes the engine and its seeding
/// but not its distributions, and Boost's have changed between versions, so the few that are needed are written here.
/// Each thread needs its own stream.
class Random {
 public:
  /// Streams for different uses differ, so that a pattern is never tested against a copy of itself.
  enum class Use : std::uint32_t { Model, Envelope, SecondEnvelope, Thinning };

  /// Each combination of the arguments gives its own stream. Simulations pass their number as the `index`.
  Random(std::uint64_t seed, Use use, std::uint64_t index);

  /// Returns a uniform value in [0, 1).
  double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
  /// Returns an exponential value with mean 1.
  double exponential();
  /// Returns a normal value with mean 0 and variance 1.
  double normal();
  /// Returns a Poisson count. It takes time in proportion to the mean.
  std::size_t poisson(double mean);
  /// Returns the number of successes in a whole number of trials. This distribution is Boost's and may change with its
  /// version, so it serves significance tests and not models.
  double binomial(double trials, double chance);
  /// Deals a whole number of events out one by one, in proportion to some shares, and returns how many each gets.
  std::vector<double> multinomial(double events, std::vector<double> shares);
  /// Returns `count` independent uniform values in [0, length], in rising order. They are the scaled running sums of
  /// exponential gaps, so nothing is sorted.
  std::vector<double> sorted_uniforms(std::size_t count, double length);

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[engine_() % i]);
  }

  /// Shuffles a long list several times as quickly, by SplitMix64 (Steele, Lea and Flood 2014) from a seed of this
  /// stream.
  template <class T>
  void shuffle_quickly(std::vector<T>& items) {
    std::uint64_t state = engine_();
    T* const first = items.data();
    for (auto i = std::ssize(items); i > 1; --i) {
      std::uint64_t bits = state += 0x9e3779b97f4a7c15;
      bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
      bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
      const double share = static_cast<double>(static_cast<std::int64_t>((bits ^ bits >> 31) >> 12)) * 0x1p-52;
      std::swap(first[i - 1], first[static_cast<std::ptrdiff_t>(share * static_cast<double>(i))]);
    }
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace stipple
