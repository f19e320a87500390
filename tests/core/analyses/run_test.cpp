#include "core/analyses/run.h"

#include "geometry/base/parallel.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("Data in memory goes through the same steps as a file") {
  const Window window = window_of(kPlot);
  const auto trees = std::make_shared<Table>("trees", ShapeKind::Point);
  std::string odd_ones;
  for (const Vec2& p : uniform_points(window, 60, 1).points) {
    const std::size_t kind = trees->rows() % 2;
    trees->add_rows(1).set("kind", kind).add_shape(std::span(&p, 1));
    if (kind == 1) odd_ones += fmt::format(",{} {}", p.x, p.y);
  }
  const auto plot = std::make_shared<Table>("plot", ShapeKind::Area);
  plot->add_rows(1).add_shape(window.polygons());

  Log log;
  const auto k = [&](const KeyValues& options, const HeldTables& held) {
    return Run(find_analysis("kfunction"), options, log, held).execute(false).tables[0].columns()[1].numbers;
  };
  const auto wanted = k({{"input", "MULTIPOINT(" + odd_ones.substr(1) + ")"}, {"window", kPlot}}, {});
  CHECK(worst_error(k({{"where", "kind = 1"}}, {{"input", trees}, {"window", plot}}), wanted) < 1e-12);
  CHECK(has(failure_of([&] { k({{"where", "sort = 1"}}, {{"input", trees}}); }), "its fields are 'kind'"));
}

TEST_CASE("A stage is foretold from its first seconds, if it makes the run long") {
  Forecast forecast;
  CHECK_FALSE(forecast.update("pairs", 0.1, 1));
  CHECK_FALSE(forecast.update("pairs", 0.2, 6));
  CHECK_FALSE(forecast.update("simulations", 0.01, 40));
  CHECK_FALSE(forecast.update("simulations", 0.02, 41));
  CHECK(forecast.update("simulations", 0.11, 44).value_or(0) == Approx(35.6));
  CHECK_FALSE(forecast.update("simulations", 0.9, 76));
}

TEST_CASE("A long run is told once, with the options that shorten it, and is no part of the result") {
  Log log;
  Report report(log);
  report.offered = find_analysis("pcf").options;
  report.foretell("simulations", 50);
  CHECK(log.text.empty());
  report.foretell("simulations", 290);
  report.foretell("fits", 900);
  CHECK(has(log.text, "about 5 minutes more; to shorten it, use fewer --simulations or a shorter --max-distance"));
  CHECK_FALSE(has(log.text, "fits"));
  CHECK(report.result.remarks.empty());
}

TEST_CASE("The remedy for a long choice of bandwidth is to give one") {
  Log log;
  Report report(log);
  report.offered = find_analysis("risk").options;
  report.foretell_work("likelihood", 120.0 * thread_count());
  CHECK(has(log.text, "'likelihood' may take about 2 minutes more; to shorten it, use a length as --bandwidth or"));
}

TEST_CASE("A scattered loop makes each call once, and its first ones are spread over all") {
  const auto count = GENERATE(as<std::size_t>(), 0, 1, 2, 6, 255, 256);
  std::vector<std::size_t> order;
  with_threads(1, [&] { parallel_scattered(count, [&](std::size_t i) { order.push_back(i); }); });
  for (std::size_t quarter = 0; quarter < 4 && count > 8; ++quarter)
    CHECK(std::any_of(order.begin(), order.begin() + 8, [&](std::size_t i) { return 4 * i / count == quarter; }));
  std::sort(order.begin(), order.end());
  REQUIRE(order.size() == count);
  for (std::size_t i = 0; i < count; ++i) CHECK(order[i] == i);
}

TEST_CASE("Options are refused before any input is opened") {
  const auto [analysis, options, remedy] = GENERATE(table<std::string, KeyValues, std::string>({
      {"pcf", {{"x_field", "a"}}, "needs --y-field"},
      {"types", {{"type_field", "kind"}, {"group_field", "state"}}, "needs --by"},
      {"outbreaks", {{"time_field", "date"}, {"since", "2021"}, {"until", "2020"}}, "swap them"},
      {"pcf", {{"crs", "nowhere"}}, "not a known CRS"},
      {"pcf", {{"variance", "approximate"}, {"kernel", "uniform"}}, "epanechnikov only"},
      {"kfunction", {{"simulations", "9"}}, "at least 19"},
      {"kfunction", {{"simulations", "99999"}, {"steps", "99999"}}, "limit"},
      {"kfunction", {{"cross_null", "shift"}}, "second type"},
      {"intensity", {{"size", "3"}}, "W,H"},
      {"intensity", {{"at_layer", "sites"}}, "needs --at"},
      {"intensity", {{"network", "absent.gpkg"}, {"resolution", "5"}}, "--resolution is not for events on a network"},
      {"intensity", {{"network", "absent.gpkg"}, {"bandwidth", "scott"}}, "auto or likelihood"},
      {"intensity", {{"kernel", "heat"}}, "choose from"},
      {"intensity", {{"result", "summary"}}, "choose from intensity, findings"},
      {"hotspots", {{"snap", "5"}}, "--snap is for events on lines"},
      {"hotspots", {{"network", "absent.gpkg"}, {"length", "9"}}, "--length is not for events on a network"},
      {"hotspots", {{"length", "9"}, {"bandwidth", "each"}}, "tested together"},
      {"kfunction", {{"length", "9"}, {"correction", "ripley"}}, "not for events along transects"},
      {"transect", {}, "--transects"},
      {"transect", {{"length", "9"}, {"per", "ha"}}, "is an area"},
      {"transect", {{"length", "9"}, {"exclude_range", "5,2"}}, "A below B"},
      {"transect", {{"transects", "absent.gpkg"}, {"window", "hull"}}, "give polygons"},
  }));
  KeyValues all = options;
  all.emplace_back("input", "absent.gpkg");
  Log log;
  CHECK(has(failure_of([&, &name = analysis] { const Run unused(find_analysis(name), all, log); }), remedy));
}

TEST_CASE("A result cannot get a field that its layer does not declare") {
  Table table = kFindings.table();
  CHECK(table.columns().size() == 6);
  CHECK_THROWS_AS(table.add_rows(1).set("p_vaule", 1), std::logic_error);
}

}  // namespace stipple::test
