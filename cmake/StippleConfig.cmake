include(CMakeFindDependencyMacro)
find_dependency(GDAL 3.6)
include(${CMAKE_CURRENT_LIST_DIR}/StippleTargets.cmake)
