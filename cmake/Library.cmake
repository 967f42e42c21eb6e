# libsog2d: the core behind its C interface, for callers with arrays. It needs neither LAMMPS nor MPI.

include(GNUInstallDirs)

add_library(sog2d SHARED ${PROJECT_SOURCE_DIR}/src/arrays/c_interface.cpp)
add_library(sog2d::sog2d ALIAS sog2d)
set_target_properties(sog2d PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(sog2d PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(sog2d PRIVATE sog2d_core)
# Hides the private FFTW, so that the caller's symbols cannot stand in for it.
target_link_options(sog2d PRIVATE LINKER:--exclude-libs,ALL)
# OpenMP's threads outlive a call, and its runtime must not be unloaded under them.
target_link_options(sog2d PRIVATE LINKER:-z,nodelete)

if(SOG2D_WHEELS)
  set_target_properties(sog2d PROPERTIES INSTALL_RPATH $ORIGIN)
  install(TARGETS sog2d LIBRARY DESTINATION sog2d/lib)
  return()
endif()

# The second number rises whenever a struct of sog2d.h grows.
set_target_properties(sog2d PROPERTIES SOVERSION ${PROJECT_VERSION_MAJOR}.0 INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS sog2d EXPORT sog2d LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sog2d NAMESPACE sog2d:: FILE sog2dConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/sog2d)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(sog2dConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sog2dConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/sog2d)
