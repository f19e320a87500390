#pragma once

// The extension module. It only converts; the package around it decides what Python's objects mean.

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <thread>

#include "core/analyses/run.h"

namespace stipple::python {

namespace py = pybind11;

using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;
/// This holds the north-western corner, the sides of a cell, and the columns and rows.
using GridTuple = std::tuple<double, double, double, double, std::size_t, std::size_t>;

/// A run's monitor. Some times a second it takes the interpreter's lock, to show progress and to see Ctrl-C.
class Listener : public Monitor {
 public:
  /// `progress` is None, or is called with the stage and how far it has come.
  explicit Listener(py::object progress) : progress_(std::move(progress)) {}

  void show_progress(std::string_view stage, double fraction) override;
  bool interrupted() const override;

  /// Does the work without the lock. If Python raised meanwhile, it raises that.
  void unlocked(const std::function<void()>& work);

 private:
  py::object progress_;
  std::thread::id caller_;
  mutable std::mutex mutex_;
  std::pair<std::string, double> stage_;
  mutable std::chrono::steady_clock::time_point next_look_;
  mutable std::exception_ptr raised_;
  mutable std::atomic<bool> stopped_ = false;
};

/// This is for when the interpreter exits. It would end a daemon thread that asks for its lock by a jump that C++ does
/// not survive, so their runs are stopped first, and never return.
void stop_other_threads();

/// Makes a table for each dataset option, from the package's descriptions of them.
HeldTables held_tables(const py::dict& descriptions);
/// Returns the columns, the shapes as WKB or WKT, and the CRS.
py::tuple layer_of(const Table& table, bool as_text);
/// Returns the empty text for no CRS.
std::string wkt_of(const Crs& crs);
/// Bytes that are not UTF-8 are replaced.
py::str text_of(const std::string& text);

std::vector<Vec2> points_of(const Doubles& array);
Grid grid_of(const GridTuple& cells);
GridTuple tuple_of(const Grid& grid);

void add_rasters(py::module_& module);
void add_tiles(py::module_& module);

}  // namespace stipple::python
