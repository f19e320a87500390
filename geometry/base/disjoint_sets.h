#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <cstddef>
#include <vector>

namespace stipple {

/// Keeps the numbers 0 to size − 1 in sets that can be merged. At first each is in a set of its own. Even a query
/// shortens the paths inside, so one object must not be shared between threads.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : size_(size), sets_(size) {}

  void merge(std::size_t a, std::size_t b) { sets_.union_set(a, b); }
  bool together(std::size_t a, std::size_t b) { return sets_.find_set(a) == sets_.find_set(b); }

  /// Returns the label of each number's set. The sets are labelled from 0, in the order of their least members.
  std::vector<std::size_t> labels() {
    std::vector<std::size_t> of_root(size_, size_);
    std::vector<std::size_t> out(size_);
    std::size_t count = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      std::size_t& label = of_root[sets_.find_set(i)];
      if (label == size_) label = count++;
      out[i] = label;
    }
    return out;
  }

 private:
  std::size_t size_;
  boost::disjoint_sets_with_storage<> sets_;
};

}  // namespace stipple
