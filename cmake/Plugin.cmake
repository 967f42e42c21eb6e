# The LAMMPS styles, as a plugin.

if(NOT EXISTS ${LAMMPS_SOURCE_DIR}/lammpsplugin.h)
  message(FATAL_ERROR "Pass -DLAMMPS_SOURCE_DIR=/path/to/lammps/src, the sources of your LAMMPS.")
endif()

add_library(sog2d_lammps_headers INTERFACE)
target_include_directories(sog2d_lammps_headers SYSTEM INTERFACE
  ${LAMMPS_SOURCE_DIR} ${LAMMPS_SOURCE_DIR}/KSPACE ${LAMMPS_SOURCE_DIR}/ELECTRODE)
target_compile_definitions(sog2d_lammps_headers INTERFACE LAMMPS_SMALLBIG)

file(GLOB plugin_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lammps-package/*.cpp)
add_library(sog2dplugin MODULE ${plugin_sources})
set_target_properties(sog2dplugin PROPERTIES PREFIX "" SUFFIX ".so")
target_link_libraries(sog2dplugin PRIVATE sog2d_core sog2d_lammps_headers)
# LAMMPS closes a plugin before it destroys the kspace style that came from it.
target_link_options(sog2dplugin PRIVATE LINKER:-z,nodelete)
