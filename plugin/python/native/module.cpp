#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <filesystem>

#include "plugin/gdal/driver.h"
#include "plugin/plot/page.h"
#include "plugin/python/native/native.h"
#include "plugin/report/html.h"

namespace stipple::python {
namespace {

Result result_of(const std::string& analysis, const KeyValues& options, const py::dict& held, py::object progress) {
  Listener listener(std::move(progress));
  Run run(find_analysis(analysis), options, listener, held_tables(held));
  run.take_raster_too();
  Result result;
  listener.unlocked([&] { result = run.execute(true); });
  return result;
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

/// Lists the notices and warnings and then the findings, each with its kind. Those of a study stand under titles.
py::list statements_of(const Result& result) {
  KeyValues all;
  for (const auto& [tone, text] : result.remarks) all.emplace_back(tone == Tone::Warning ? "warning" : "notice", text);
  for (const Finding& finding : result.findings) {
    if (finding.analysis.empty()) all.emplace_back(finding.kind_name(), finding.text);
  }
  for (const Result& part : result.parts) {
    all.emplace_back("title", "\n" + part.title);
    for (const Finding& finding : part.findings) all.emplace_back(finding.kind_name(), "  " + finding.text);
  }
  return pairs_of(all);
}

void add_result(py::module_& module) {
  py::class_<Result>(module, "Result")
      .def_property_readonly("statements", statements_of)
      .def("origin",
           [](const Result& result, std::size_t place) {
             const auto& [table, ids] = result.tables.at(place).origin();
             return py::make_tuple(table, py::array_t<std::int64_t>(std::ssize(ids), ids.data()));
           })
      .def_property_readonly("metadata", [](const Result& result) { return pairs_of(result.metadata); })
      .def_property_readonly("raster", [](const Result& result) { return result.raster; })
      .def_property_readonly("layers",
                             [](const Result& result) {
                               std::vector<std::string> names;
                               for (const Table& table : result.tables) names.push_back(table.name());
                               return names;
                             })
      .def("has_shapes",
           [](const Result& result, std::size_t place) { return result.tables.at(place).kind() != ShapeKind::None; })
      .def("layer", [](const Result& result, std::size_t place,
                       bool as_text) { return layer_of(result.tables.at(place), as_text); })
      .def("page",
           [](const Result& result, bool hides_events) {
             std::string text;
             Listener(py::none()).unlocked([&] { text = html::page(result, hides_events); });
             return text_of(text);
           })
      .def("draw", [](const Result& result, const std::string& file) {
        std::string bytes;
        Listener(py::none()).unlocked([&] {
          bytes = plot::render(result.figure, plot::format_of({"the file", file}));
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
  python::add_result(module);
  python::add_tiles(module);
  module.def("run", python::result_of);
  py::module_::import("atexit").attr("register")(py::cpp_function(python::stop_other_threads));
}
