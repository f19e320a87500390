#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "core/models/random.h"
#include "geometry/base/columns.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// What the data is tested against: a way to draw patterns that are like it in all but what the test asks about.
/// `Points` is the kind of pattern.
///
/// A draw depends on the random stream and on the data as a set, never on the order of its rows. Draws are made from
/// many threads at once.
template <class Points>
struct Null {
  std::string name;  ///< It completes "against …", as "random points" does.
  std::function<Points(Random&, Monitor&)> draw;
};

/// Stands in for fitting a parameter of the null anew to each pattern. The fit depends on one statistic alone, whose
/// value for the data is `target`. Of several patterns this takes the one that comes nearest to that, and so would get
/// nearly the data's own fit. A null target leaves the null as it is.
template <class Points, class Statistic>
Null<Points> matched(Null<Points> null, double target, Statistic statistic) {
  if (std::isnan(target)) return null;
  return {null.name, [draw = null.draw, target, statistic](Random& random, Monitor& monitor) {
            // The nearest of six is left with a twentieth of the statistic's variance.
            Points best = draw(random, monitor);
            double least = std::abs(statistic(best) - target);
            for (int tried = 1; tried < 6; ++tried) {
              Points other = draw(random, monitor);
              const double gap = std::abs(statistic(other) - target);
              if (gap < least) std::tie(best, least) = std::pair(std::move(other), gap);
            }
            return best;
          }};
}

/// Deals the values of a column out again among the same events.
template <class Value>
Null<std::vector<Value>> shuffled(std::vector<Value> column, std::string name = "") {
  std::sort(column.begin(), column.end());
  return {std::move(name), [sorted = std::move(column)](Random& random, Monitor&) {
            std::vector<Value> values = sorted;
            random.shuffle(values);
            return values;
          }};
}

/// Deals two types out again among the places of both. make(first, second) turns their places into a pattern. It gets
/// them in random order, or with `sorted` in their own, in which a scan of many is much quicker.
template <class Points, class Place, class Make>
Null<Points> relabelled(const std::vector<Place>& first, std::vector<Place> second, bool sorted, Make make) {
  second.insert(second.end(), first.begin(), first.end());
  std::sort(second.begin(), second.end());
  return {"random labelling of the same places",
          [all = std::move(second), count = first.size(), sorted, make](Random& random, Monitor&) {
            std::vector<std::uint32_t> order = all_rows(all.size());
            random.shuffle(order);
            std::vector<bool> is_first(all.size());
            for (std::size_t i = 0; i < count; ++i) is_first[order[i]] = true;
            std::array<std::vector<Place>, 2> places;
            places[0].reserve(all.size() - count);
            places[1].reserve(count);
            for (std::size_t i = 0; i < all.size(); ++i) {
              const std::size_t place = sorted ? i : order[i];
              places[is_first[place] ? 1 : 0].push_back(all[place]);
            }
            return make(std::move(places[1]), std::move(places[0]));
          }};
}

}  // namespace stipple
