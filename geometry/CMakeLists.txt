stipple_part(stipple_geometry ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(stipple_geometry PRIVATE GEOS::geos_c TBB::tbb PkgConfig::Highway)
