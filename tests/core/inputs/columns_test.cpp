#include "core/inputs/points/mapped_points.h"
#include "core/inputs/transects/transect_events.h"
#include "geometry/index/point_strips.h"
#include "tests/support/networks.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

/// Each row's mark is its x, and its weight is twice that. Every seventh has no position, and every fifth no mark.
std::shared_ptr<const Table> marked_table(const Path& points) {
  const auto table = std::make_shared<Table>("input", ShapeKind::Point);
  for (const Vec2& p : points) {
    const std::size_t row = table->rows();
    table->add_rows(1).set("mark", row % 5 == 0 ? kNull : p.x).set("size", 2 * p.x);
    table->add_shape(std::span(row % 7 == 0 ? &kNowhere : &p, 1));
  }
  return table;
}

const Path& scattered() {
  static const Path kPoints = uniform_points(window_of("POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))"), 400, 1).points;
  return kPoints;
}

}  // namespace

TEST_CASE("Mapped points keep their rows through filters, plots and sorting") {
  const auto plots = std::make_shared<Table>("window", ShapeKind::Area);
  for (const double x : {0.0, 60.0})
    plots->add_rows(1).set("plot", x).add_shape(window_of("POLYGON((0 0, 30 0, 30 90, 0 90, 0 0))", {x, 0}).polygons());
  const Option by{.name = "by"};
  const Arguments args(joined({MappedSettings::options(), {&option::kWeightField, &by}}),
                       {{"by", "plot"}, {"weight_field", "size"}},
                       {{"input", marked_table(scattered())}, {"window", plots}});
  MappedSettings settings = MappedSettings::from(args, nullptr, &by);
  settings.columns.mark = {"the mark", "mark"};
  Log log;
  const MappedPoints mapped = MappedPoints::read(settings, log);

  REQUIRE(mapped.plots.size() == 2);
  for (const Plot& plot : mapped.plots) {
    const Pattern sorted = PointStrips(plot.sample.first).pattern();
    REQUIRE(sorted.rows.size() > 50);
    CHECK(std::is_sorted(plot.sample.first.rows.begin(), plot.sample.first.rows.end()));
    CHECK(picked(scattered(), sorted.rows) == sorted.points);
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      REQUIRE(mapped.columns.marks[sorted.rows[i]] == sorted.points[i].x);
      REQUIRE(sorted.weights[i] == 2 * sorted.points[i].x);
    }
  }
}

TEST_CASE("Events on transects and on networks keep their rows through sorting") {
  const Arguments args(EventSettings::options(),
                       {{"transects", "LINESTRING(0 0, 100 0)"}, {"exclude_range", "40,60"}, {"weight_field", "size"}},
                       {{"input", marked_table(scattered())}});
  Log log;
  const Stretches stretches = TransectEvents::read(EventSettings::from(args), log).on_stretches(true);
  REQUIRE(stretches.size() == 2);
  for (const Stretch& stretch : stretches) {
    REQUIRE(stretch.rows.size() > 50);
    for (std::size_t i = 0; i < stretch.x.size(); ++i) {
      REQUIRE(stretch.start + stretch.x[i] == Approx(scattered()[stretch.rows[i]].x));
      REQUIRE(stretch.w[i] == 2 * scattered()[stretch.rows[i]].x);
    }
  }

  const Network network = network_from(town(1));
  std::vector<Place> by_row(100);
  std::vector<Place> places;
  Rows rows;
  for (const Stop stop : random_stops(network, 50, 1)) {
    rows.push_back(static_cast<std::uint32_t>(99 - 2 * rows.size()));
    by_row[rows.back()] = places.emplace_back(network.place_of(stop));
  }
  const Places sorted = Places::of(network, places, {}, rows);
  CHECK(picked(by_row, sorted.rows) == sorted.places);
}

}  // namespace stipple::test
