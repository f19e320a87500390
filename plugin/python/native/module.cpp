#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <filesystem>

#include "plugin/gdal/driver.h"
#include "plugin/plot/page.h"
#include "plugin/python/native/native.h"

namespace stipple::python {
namespace {

Answer answer_to(const std::string& analysis, const KeyValues& options, const py::dict& held, py::object progress) {
  Listener listener(std::move(progress));
  Run run(find_analysis(analysis), options, listener, held_tables(held));
  Answer answer;
  listener.unlocked([&] { answer.outcome = run.execute(true); });
  answer.said = listener.lines();
  return answer;
}

/// Under conda, PROJ takes the path of its own data with the padding that was left in it at installing. It then finds
/// no CRS in a Python whose environment is not active, as that of a notebook often is. Handing the paths back as plain
/// text cuts the padding off.
void mend_proj_paths() {
  const std::filesystem::path prefix = py::module_::import("sys").attr("prefix").cast<std::string>();
  if (CPLGetConfigOption("PROJ_DATA", nullptr) != nullptr || !std::filesystem::exists(prefix / "conda-meta")) return;
  OSRSetPROJSearchPaths(CPLStringList(OSRGetPROJSearchPaths()).List());
}

py::list pairs_of(const KeyValues& pairs) {
  py::list list;
  for (const auto& [key, value] : pairs) list.append(py::make_tuple(key, text_of(value)));
  return list;
}

void add_answer(py::module_& module) {
  py::class_<Answer>(module, "Answer")
      .def_property_readonly("said", [](const Answer& answer) { return pairs_of(answer.said); })
      .def_property_readonly("metadata", [](const Answer& answer) { return pairs_of(answer.outcome.metadata); })
      .def_property_readonly("raster", [](const Answer& answer) { return answer.outcome.result.raster; })
      .def_property_readonly("layers",
                             [](const Answer& answer) {
                               std::vector<std::string> names;
                               for (const Table& table : answer.outcome.result.tables) names.push_back(table.name());
                               return names;
                             })
      .def("has_shapes",
           [](const Answer& answer, std::size_t place) {
             return answer.outcome.result.tables.at(place).kind() != ShapeKind::None;
           })
      .def("layer", [](const Answer& answer, std::size_t place,
                       bool as_text) { return layer_of(answer.outcome.result.tables.at(place), as_text); })
      .def("draw", [](const Answer& answer, const std::string& file) {
        std::string bytes;
        Listener(py::none()).unlocked([&] {
          bytes = plot::render(answer.outcome.result.figure, plot::format_of({"the file", file}));
        });
        return py::bytes(bytes);
      });
}

}  // namespace
}  // namespace stipple::python

PYBIND11_MODULE(_native, module) {
  using namespace stipple;
  namespace py = pybind11;
  python::mend_proj_paths();
  // Registered here, the driver serves STIPPLE: strings as inputs whether or not the plugin is installed.
  register_driver(*stipple_driver_parts());
  GDALAllRegister();
  py::register_exception<UsageError>(module, "UsageError", PyExc_ValueError);
  py::register_exception<DataError>(module, "DataError", PyExc_ValueError);
  module.attr("version") = release();
  python::add_rasters(module);
  python::add_answer(module);
  python::add_tiles(module);
  module.def("run", python::answer_to);
  py::module_::import("atexit").attr("register")(py::cpp_function(python::stop_other_threads));
}
