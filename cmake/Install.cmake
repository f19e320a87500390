include(CMakePackageConfigHelpers)

find_library(STIPPLE_GDAL_LIBRARY gdal REQUIRED)
cmake_path(GET STIPPLE_GDAL_LIBRARY PARENT_PATH gdal_libdir)
set(STIPPLE_GDAL_PLUGIN_DIR ${gdal_libdir}/gdalplugins CACHE PATH "The folder in which GDAL looks for plugins")
set(plugin_dir ${CMAKE_INSTALL_LIBDIR}/gdalplugins)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Stipple)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(stipple_command PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
# The second entry serves when GDAL loads the plugin through a link in its own folder.
set_target_properties(gdal_STIPPLE PROPERTIES INSTALL_RPATH "$ORIGIN/..;/usr/local/${CMAKE_INSTALL_LIBDIR}")

install(TARGETS stipple EXPORT Stipple)
install(TARGETS stipple_command)
install(TARGETS gdal_STIPPLE DESTINATION ${plugin_dir})
install(DIRECTORY core/include/ TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/stipple.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/stipple.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME stipple)
install(FILES ${PROJECT_BINARY_DIR}/stipple-qgis.zip DESTINATION ${CMAKE_INSTALL_DATADIR}/stipple)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/stipple RENAME copyright)

write_basic_package_version_file(StippleConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT Stipple NAMESPACE Stipple:: FILE StippleTargets.cmake DESTINATION ${package_dir})
install(FILES cmake/StippleConfig.cmake ${PROJECT_BINARY_DIR}/StippleConfigVersion.cmake DESTINATION ${package_dir})

configure_file(cmake/LinkPlugin.cmake.in LinkPlugin.cmake @ONLY)
install(SCRIPT ${PROJECT_BINARY_DIR}/LinkPlugin.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME stipple)
set(CPACK_PACKAGE_CONTACT "The Stipple contributors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdal-bin, qgis, libgdal-dev, python3-pandas, python3-geopandas, python3-xarray")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Intensity along transects, edge-corrected intensity maps, and pair correlation
and K functions, as a command, a GDAL driver, a C++ library, a Python package and a QGIS plugin.")
include(CPack)
