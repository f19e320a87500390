cmake_minimum_required(VERSION 3.22)
project(Stipple VERSION 0.1.0 DESCRIPTION "Point-pattern statistics for survey data, inside GDAL" LANGUAGES C CXX)

option(STIPPLE_TESTS "Build the tests and benchmarks" OFF)
option(STIPPLE_PYTHON "Build the Python package, if pybind11 and Python's headers are found" ON)
option(STIPPLE_WERROR "Treat compiler warnings as errors" OFF)
option(STIPPLE_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(STIPPLE_UNITY "Compile the files of each folder as one, which is much quicker" ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

if(CMAKE_LIBRARY_ARCHITECTURE AND NOT DEFINED CMAKE_INSTALL_LIBDIR)
  # One build then suits /usr/local and a Debian package alike.
  set(CMAKE_INSTALL_LIBDIR lib/${CMAKE_LIBRARY_ARCHITECTURE} CACHE STRING "Libraries, under the prefix")
endif()
include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Parts.cmake)

# Without contraction into fused multiply-adds, one seed gives one pattern on every processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-math-errno -fno-semantic-interposition
                    -ffile-prefix-map=${PROJECT_SOURCE_DIR}/= $<$<BOOL:${STIPPLE_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict -Wno-free-nonheap-object)  # GCC 12 raises them falsely in std::string and vector.
endif()
include_directories(${PROJECT_SOURCE_DIR})

add_subdirectory(geometry)
add_subdirectory(core)
add_subdirectory(plugin)
include(cmake/Install.cmake)
if(STIPPLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(STIPPLE_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
