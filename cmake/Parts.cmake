# Most of a compiler's time goes into the libraries' headers, so the files of each folder are compiled as one. Their
# private names must therefore differ. A file that Highway includes again for each target stands alone, and so does one
# with the entry point of a fuzzer or of the tests.
function(stipple_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${STIPPLE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} reasons REGEX "foreach_target|LLVMFuzzer|CATCH_CONFIG")
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(REPLACE "/" "_" group ${folder})
    if(NOT reasons)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# An object library of all the sources in some folders.
function(stipple_part name)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} OBJECT ${sources})
  target_link_libraries(${name} PRIVATE fmt::fmt Boost::headers)
  stipple_compile_by_folder(${name})
endfunction()

# The same for the code of a door, which runs once for each analysis. Optimising it fully would only slow the build.
function(stipple_door name)
  stipple_part(${name} ${ARGN})
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()
