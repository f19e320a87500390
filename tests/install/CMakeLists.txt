cmake_minimum_required(VERSION 3.22)
project(Example LANGUAGES C CXX)

find_package(Stipple REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE Stipple::stipple)
