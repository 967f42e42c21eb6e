# The LAMMPS styles, as a plugin.

file(GLOB_RECURSE plugin_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lammps-package/*.cpp)
add_library(sog2d_styles OBJECT ${plugin_sources})
target_include_directories(sog2d_styles PRIVATE ${PROJECT_SOURCE_DIR}/lammps-package)
target_link_libraries(sog2d_styles PRIVATE sog2d_core sog2d_lammps_headers)
# Error messages name their source file: keep the checkout's path out of them.
target_compile_options(sog2d_styles PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}=sog2d)

# LAMMPS resolves every symbol when it opens a plugin, so the wrong LAMMPS would stop at a mangled
# name. With the symbols of LAMMPS, its fmt and its serial MPI weak, the plugin gets to say what is wrong.
set(plugin_object ${PROJECT_BINARY_DIR}/CMakeFiles/sog2dplugin.o)
add_custom_command(OUTPUT ${plugin_object}
  COMMAND ${CMAKE_LINKER} -r -o ${plugin_object} $<TARGET_OBJECTS:sog2d_styles> $<TARGET_FILE:sog2d_core>
  COMMAND ${CMAKE_OBJCOPY} --wildcard -W _Z*9LAMMPS_NS* -W _ZN*3fmt* -W _Z*MPI_* ${plugin_object}
  DEPENDS sog2d_styles $<TARGET_OBJECTS:sog2d_styles> sog2d_core
  COMMENT "Weakening the plugin's references to LAMMPS" COMMAND_EXPAND_LISTS VERBATIM)

add_library(sog2dplugin MODULE ${plugin_object})
set_target_properties(sog2dplugin PROPERTIES PREFIX "" SUFFIX ".so" LINKER_LANGUAGE CXX)
target_link_libraries(sog2dplugin PRIVATE sog2d_core)
# LAMMPS closes a plugin before it destroys the kspace style that came from it.
target_link_options(sog2dplugin PRIVATE LINKER:-z,nodelete)
# Hides the private FFTW, so that the host's symbols cannot stand in for it.
target_link_options(sog2dplugin PRIVATE LINKER:--exclude-libs,ALL)
