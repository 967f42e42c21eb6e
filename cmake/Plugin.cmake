# The LAMMPS styles, as a plugin.

file(GLOB plugin_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lammps-package/*.cpp)
add_library(sog2dplugin MODULE ${plugin_sources})
set_target_properties(sog2dplugin PROPERTIES PREFIX "" SUFFIX ".so")
target_link_libraries(sog2dplugin PRIVATE sog2d_core sog2d_lammps_headers)
# LAMMPS closes a plugin before it destroys the kspace style that came from it.
target_link_options(sog2dplugin PRIVATE LINKER:-z,nodelete)
# Hides the core and the private FFTW, so that the host's symbols cannot stand in for them.
target_link_options(sog2dplugin PRIVATE LINKER:--exclude-libs,ALL)
