#include "geometry/base/bucket_sort.h"

#include "core/models/random.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("The bucket sort agrees with a plain sort, for even, crowded and equal keys") {
  const std::size_t count = GENERATE(0, 1, 2, 30, 3000);
  const double crowding = GENERATE(0, 1, 40);
  Random random(count, Random::Use::Model, 0);
  std::vector<Vec2> items(count);
  for (Vec2& item : items) item = {std::pow(random.uniform(), crowding) - 0.5, random.uniform()};
  std::vector<Vec2> sorted(7);
  bucket_sort(
      items, sorted, [](Vec2 p) { return p.x; }, std::less());
  std::sort(items.begin(), items.end());
  CHECK(sorted == items);
}

}  // namespace stipple::test
