stipple_part(stipple_plot plot report)
set(assets ${CMAKE_CURRENT_SOURCE_DIR}/report/page.css ${CMAKE_CURRENT_SOURCE_DIR}/report/page.js)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=embedded.cpp -DStyle=${CMAKE_CURRENT_SOURCE_DIR}/report/page.css
          -DScript=${CMAKE_CURRENT_SOURCE_DIR}/report/page.js -DLeafletStyle=${STIPPLE_LEAFLET_STYLE}
          -DLeafletScript=${STIPPLE_LEAFLET_SCRIPT} -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${assets} ${STIPPLE_LEAFLET_STYLE} ${STIPPLE_LEAFLET_SCRIPT} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
target_sources(stipple_plot PRIVATE embedded.cpp)
target_link_libraries(stipple_plot PRIVATE GDAL::GDAL PkgConfig::Cairo)

add_library(stipple_painter MODULE)
target_link_libraries(stipple_painter PRIVATE stipple_plot stipple fmt::fmt)
add_library(stipple_painter_loader OBJECT loader/painter.cpp)
target_link_libraries(stipple_painter_loader PRIVATE GDAL::GDAL fmt::fmt Boost::headers)
target_compile_definitions(stipple_painter_loader PRIVATE STIPPLE_PAINTER_FILE="$<TARGET_FILE_NAME:stipple_painter>")

stipple_door(stipple_job job)
target_link_libraries(stipple_job PRIVATE GDAL::GDAL)

# The driver, and from GDAL 3.11 the door in the gdal command, which draws figures too.
if(GDAL_VERSION VERSION_GREATER_EQUAL 3.11)
  stipple_door(stipple_driver gdal algorithm)
  set(driver stipple_driver stipple_job stipple_painter_loader)
else()
  stipple_door(stipple_driver gdal)
  set(driver stipple_driver)
endif()
target_link_libraries(stipple_driver PRIVATE GDAL::GDAL)
add_library(stipple_gdal MODULE)
target_link_libraries(stipple_gdal PRIVATE ${driver} stipple fmt::fmt)

# The plugin that GDAL loads is small, and loads that module when it is needed.
add_executable(stipple_describe loader/describe.cpp)
target_link_libraries(stipple_describe PRIVATE ${driver} stipple fmt::fmt)
set_target_properties(stipple_describe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(OUTPUT described.cpp COMMAND stipple_describe described.cpp DEPENDS stipple_describe stipple)
add_library(gdal_STIPPLE MODULE loader/loader.cpp described.cpp gdal/registration.cpp ../core/io/system.cpp)
target_link_libraries(gdal_STIPPLE PRIVATE GDAL::GDAL)
target_compile_definitions(gdal_STIPPLE PRIVATE STIPPLE_DRIVER_FILE="$<TARGET_FILE_NAME:stipple_gdal>")
set_target_properties(gdal_STIPPLE PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden
                                              LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/gdalplugins)
add_dependencies(gdal_STIPPLE stipple_gdal)

stipple_door(stipple_cli cli)
target_link_libraries(stipple_cli PRIVATE GDAL::GDAL CLI11::CLI11)
add_executable(stipple_command)
target_link_libraries(stipple_command PRIVATE stipple_cli stipple_job stipple_painter_loader stipple_driver stipple
                                              fmt::fmt)
add_dependencies(stipple_command stipple_painter)
set_target_properties(stipple_command PROPERTIES OUTPUT_NAME stipple)

# The man page, the completion, the option reference and the QGIS forms all come from the command's --json-usage.
set(reference Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/reference.py $<TARGET_FILE:stipple_command>)
set(generated ${PROJECT_BINARY_DIR}/stipple.1 ${PROJECT_BINARY_DIR}/stipple.bash ${PROJECT_BINARY_DIR}/stipple-qgis.zip)
file(GLOB qgis_sources CONFIGURE_DEPENDS qgis/*.py qgis/stipple/*.py qgis/stipple/*.txt)
add_custom_command(
  OUTPUT ${generated}
  COMMAND ${reference} man stipple.1
  COMMAND ${reference} bash stipple.bash
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/qgis/make_zip.py $<TARGET_FILE:stipple_command> stipple-qgis.zip
  DEPENDS stipple stipple_command cli/reference.py ${qgis_sources}
  WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
  COMMENT "Generating the man page, the completion and the QGIS plugin")
add_custom_target(generated ALL DEPENDS ${generated})
add_custom_target(reference COMMAND ${reference} options ${PROJECT_SOURCE_DIR}/docs/options.md
                            COMMAND ${reference} layers ${PROJECT_SOURCE_DIR}/docs/layers.md DEPENDS stipple_command)

if(STIPPLE_PYTHON)
  add_subdirectory(python)
endif()
