# The module has the library inside it, so that a wheel needs nothing else of Stipple.
stipple_door(stipple_python native)
target_link_libraries(stipple_python PRIVATE GDAL::GDAL pybind11::headers Python3::Module)
set_target_properties(stipple_python PROPERTIES CXX_VISIBILITY_PRESET hidden)

set(package ${PROJECT_BINARY_DIR}/python/pystipple)
Python3_add_library(pystipple_native MODULE WITH_SOABI)
target_link_libraries(pystipple_native PRIVATE stipple_python stipple_job stipple_plot stipple_driver stipple_geometry
                                               stipple_estimators stipple_io stipple_analyses)
set_target_properties(pystipple_native PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # GDAL may load the driver of another version into the same process.
  target_link_options(pystipple_native PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/native/exports.map)
endif()

file(GLOB sources CONFIGURE_DEPENDS pystipple/*.py pystipple/*.pyi pystipple/py.typed)
add_custom_command(
  OUTPUT ${package}/_analyses.py
  COMMAND ${CMAKE_COMMAND} -E copy ${sources} ${package}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/make_functions.py $<TARGET_FILE:stipple_command> ${package}
  DEPENDS stipple stipple_command pystipple_native make_functions.py ${sources}
  COMMENT "Generating the Python package")
add_custom_target(pystipple ALL DEPENDS ${package}/_analyses.py)

# Debian's Python looks in dist-packages, under both /usr and /usr/local, and any other in site-packages.
cmake_path(GET Python3_SITEARCH FILENAME packages)
set(STIPPLE_PYTHON_DIR lib/python${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR}/${packages}
    CACHE STRING "Python packages, under the prefix")
install(TARGETS pystipple_native DESTINATION ${STIPPLE_PYTHON_DIR}/pystipple COMPONENT python)
install(FILES ${sources} ${package}/_analyses.py ${package}/_analyses.pyi DESTINATION ${STIPPLE_PYTHON_DIR}/pystipple
        COMPONENT python)
