#include "core/models/domain.h"

namespace stipple {
namespace {

double coordinate(Spread spread, Random& random) {
  return spread == Spread::Normal ? random.normal() : 2 * random.uniform() - 1;
}

}  // namespace

Vec2 WindowDomain::draw(Random& random) const {
  const double pick = random.uniform();
  return cover_.at(pick, random.uniform());
}

Vec2 WindowDomain::near(Vec2 parent, Spread spread, double scale, Random& random) const {
  while (true) {
    const Vec2 offset{coordinate(spread, random), coordinate(spread, random)};
    if (spread == Spread::Normal || dot(offset, offset) <= 1) return parent + scale * offset;
  }
}

Vec2 LineDomain::near(Vec2 parent, Spread spread, double scale, Random& random) const {
  return {parent.x + scale * coordinate(spread, random), 0};
}

}  // namespace stipple
