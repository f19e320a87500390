#pragma once

#include "core/models/random.h"
#include "geometry/plane/cover.h"

namespace stipple {

/// The shape of a cluster: normal with some standard deviation, or uniform within some radius.
enum class Spread { Normal, Uniform };

/// Where a pattern lives. Models and nulls place points through this alone, so each works on every domain.
///
/// A domain is an observed part inside a larger one that is easy to draw from. The larger part reaches a margin beyond
/// the observed one, where the parents and competitors of observed points may lie.
///
///     const WindowDomain plot(window);
///     const std::vector<Vec2> points = scatter(100, plot, random, monitor);
///
/// The order in which a domain uses random numbers is released: it decides the pattern that a seed gives.
class Domain {
 public:
  virtual ~Domain() = default;

  /// The length or area of the larger part.
  virtual double measure() const = 0;
  /// A uniform place in the larger part.
  virtual Vec2 draw(Random& random) const = 0;
  virtual bool observes(Vec2 place) const = 0;
  /// A member of a cluster about `parent`. `scale` is the standard deviation or the radius.
  virtual Vec2 near(Vec2 parent, Spread spread, double scale, Random& random) const = 0;
};

/// An area. The window must outlive it.
class WindowDomain : public Domain {
 public:
  explicit WindowDomain(const Window& window, double margin = 0) : window_(window), cover_(window, margin) {}

  double measure() const override { return cover_.area(); }
  Vec2 draw(Random& random) const override;
  bool observes(Vec2 place) const override { return window_.encloses(place); }
  Vec2 near(Vec2 parent, Spread spread, double scale, Random& random) const override;

 private:
  const Window& window_;
  Cover cover_;
};

/// An unbroken part of a transect. A place has its distance as x, and y = 0.
class LineDomain : public Domain {
 public:
  explicit LineDomain(Interval line, double margin = 0) : line_(line), margin_(margin) {}

  double measure() const override { return line_.length() + 2 * margin_; }
  Vec2 draw(Random& random) const override { return {line_.from - margin_ + measure() * random.uniform(), 0}; }
  bool observes(Vec2 place) const override { return place.x >= line_.from && place.x <= line_.to; }
  Vec2 near(Vec2 parent, Spread spread, double scale, Random& random) const override;

 private:
  Interval line_;
  double margin_;
};

}  // namespace stipple
