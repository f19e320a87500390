#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "core/models/random.h"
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

/// Deals two types out again among the places of both. make(first, second) turns their places into a pattern.
template <class Points, class Place, class Make>
Null<Points> relabelled(const std::vector<Place>& first, std::vector<Place> second, Make make) {
  second.insert(second.end(), first.begin(), first.end());
  return {"random labelling of the same places",
          [all = shuffled(std::move(second)), count = first.size(), make](Random& random, Monitor& monitor) {
            std::vector<Place> places = all.draw(random, monitor);
            std::vector<Place> others(places.data() + count, places.data() + places.size());
            places.resize(count);
            return make(std::move(places), std::move(others));
          }};
}

}  // namespace stipple
