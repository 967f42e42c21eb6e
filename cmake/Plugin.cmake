# The LAMMPS styles, as a plugin.

file(GLOB_RECURSE plugin_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lammps-package/*.cpp)

# Adds the targets sog2dplugin<TAG> and sog2d_styles<TAG>, from the targets CORE and HEADERS.
function(sog2d_add_plugin tag core headers)
  set(styles sog2d_styles${tag})
  set(plugin sog2dplugin${tag})
  add_library(${styles} OBJECT ${plugin_sources})
  target_include_directories(${styles} PRIVATE ${PROJECT_SOURCE_DIR}/lammps-package)
  target_link_libraries(${styles} PRIVATE ${core} ${headers})
  # Error messages name their source file: keep the checkout's path out of them.
  target_compile_options(${styles} PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}=sog2d)

  # LAMMPS resolves every symbol when it opens a plugin, so the wrong LAMMPS would stop at a mangled
  # name. With the symbols of LAMMPS, its fmt and its serial MPI weak, the plugin gets to say what is wrong.
  set(plugin_object ${PROJECT_BINARY_DIR}/CMakeFiles/${plugin}.o)
  add_custom_command(OUTPUT ${plugin_object}
    COMMAND ${CMAKE_LINKER} -r -o ${plugin_object} $<TARGET_OBJECTS:${styles}> $<TARGET_FILE:${core}>
    COMMAND ${CMAKE_OBJCOPY} --wildcard -W _Z*9LAMMPS_NS* -W _ZN*3fmt* -W _Z*MPI_* ${plugin_object}
    DEPENDS ${styles} $<TARGET_OBJECTS:${styles}> ${core}
    COMMENT "Weakening the plugin's references to LAMMPS" COMMAND_EXPAND_LISTS VERBATIM)

  add_library(${plugin} MODULE ${plugin_object})
  set_target_properties(${plugin} PROPERTIES OUTPUT_NAME sog2dplugin PREFIX "" SUFFIX ".so" LINKER_LANGUAGE CXX)
  target_link_libraries(${plugin} PRIVATE ${core} sog2d_mpi)
  # LAMMPS closes a plugin before it destroys the kspace style that came from it.
  target_link_options(${plugin} PRIVATE LINKER:-z,nodelete)
  # Hides the private FFTW, so that the host's symbols cannot stand in for it.
  target_link_options(${plugin} PRIVATE LINKER:--exclude-libs,ALL)
endfunction()
