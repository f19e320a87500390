#include "plugin/python/native/native.h"

namespace stipple::python {
namespace {

/// Rows of x and y, and perhaps a weight.
Pattern pattern_of(const Doubles& array) {
  Pattern pattern{points_of(array)};
  const auto rows = array.unchecked<2>();
  for (py::ssize_t i = 0; rows.shape(1) > 2 && i < rows.shape(0); ++i) pattern.weights.push_back(rows(i, 2));
  return pattern;
}

py::array_t<double> array_of(const Pattern& pattern) {
  const std::size_t width = pattern.weights.empty() ? 2 : 3;
  py::array_t<double> array({pattern.size(), width});
  double* out = array.mutable_data();
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const std::array row{pattern.points[i].x, pattern.points[i].y, pattern.weight(i)};
    out = std::copy_n(row.begin(), width, out);
  }
  return array;
}

/// The counts of a census, which add up.
using Counts = std::array<double, 5>;

/// A Tiling with its run.
class Tiles {
 public:
  Tiles(const std::string& analysis, const KeyValues& options, const py::dict& held)
      : listener_(py::none()),
        run_(find_analysis(analysis), options, listener_, held_tables(held)),
        tiling_(run_.tiling()) {}

  py::tuple read() {
    Census census;
    Pattern points;
    perform([&](Report& report) { points = tiling_->read(census, report); });
    const auto number = [](std::size_t count) { return static_cast<double>(count); };
    const Counts counts{number(census.points), number(census.outside), number(census.unusable),
                        number(census.weightless), census.weight};
    return py::make_tuple(array_of(points), counts, census.frames[0]);
  }

  py::tuple plan(const Counts& counts, const Doubles& sample, const std::vector<std::string>& frames) {
    const auto whole = [&](std::size_t i) { return static_cast<std::size_t>(counts[i]); };
    const Census census{whole(0), whole(1), whole(2), whole(3), counts[4], points_of(sample), frames};
    TilePlan plan;
    perform([&](Report& report) { plan = tiling_->plan(census, report); });
    return py::make_tuple(py::bytes(plan.shared), plan.margin, plan.reach, tuple_of(plan.figure));
  }

  py::array_t<double> work(std::string shared, const Doubles& own, const Doubles& around, const GridTuple& cells) {
    const Tile tile{pattern_of(own), pattern_of(around), grid_of(cells)};
    std::vector<double> sums;
    perform([&](Report& report) { sums = tiling_->work(PackedValues(std::move(shared)), tile, report); });
    return py::array_t<double>(std::ssize(sums), sums.data());
  }

  Result finish(const Doubles& sums, bool with_figure) {
    std::vector<double> values(sums.data(), sums.data() + sums.size());
    Result result;
    listener_.unlocked([&] {
      result = run_.execute(with_figure, [&](Report& report) { tiling_->finish(std::move(values), report); });
    });
    return result;
  }

 private:
  void perform(const Task& step) {
    listener_.unlocked([&] { run_.perform(step); });
  }

  Listener listener_;
  Run run_;
  std::unique_ptr<Tiling> tiling_;
};

}  // namespace

void add_tiles(py::module_& module) {
  py::class_<Tiles>(module, "Tiles")
      .def(py::init<const std::string&, const KeyValues&, const py::dict&>())
      .def("read", &Tiles::read)
      .def("plan", &Tiles::plan)
      .def("work", &Tiles::work)
      .def("finish", &Tiles::finish);
}

}  // namespace stipple::python
