# The statistics are built without GDAL's headers in reach.
stipple_part(stipple_estimators models estimators inference)
target_link_libraries(stipple_estimators PRIVATE PkgConfig::Highway Eigen3::Eigen)

stipple_part(stipple_io io options inputs)
target_link_libraries(stipple_io PRIVATE GDAL::GDAL PkgConfig::PROJ EXPAT::EXPAT Iconv::Iconv SQLite3::SQLite3)

stipple_part(stipple_analyses analyses)
target_link_libraries(stipple_analyses PRIVATE GDAL::GDAL)
set_source_files_properties(analyses/run.cpp PROPERTIES COMPILE_DEFINITIONS STIPPLE_VERSION="${PROJECT_VERSION}")

add_library(stipple SHARED)
add_library(Stipple::stipple ALIAS stipple)
target_link_libraries(stipple PUBLIC GDAL::GDAL
                      PRIVATE stipple_geometry stipple_estimators stipple_io stipple_analyses)
target_include_directories(stipple INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(stipple INTERFACE cxx_std_14)
set_target_properties(stipple PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Worker threads outlive a host's unloading of the plugin, so the library must stay mapped.
  target_link_options(stipple PRIVATE LINKER:-z,nodelete LINKER:-Bsymbolic-functions)
endif()
