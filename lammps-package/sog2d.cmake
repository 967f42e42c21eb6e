# Compiles sog2d into LAMMPS itself. Add this to the command that configures LAMMPS:
#   -DCMAKE_PROJECT_lammps_INCLUDE=/path/to/sog2d/lammps-package/sog2d.cmake

if(CMAKE_VERSION VERSION_LESS 3.20)
  message(FATAL_ERROR "sog2d needs CMake 3.20 or later.")
endif()

function(sog2d_check_lammps_settings)
  if(NOT PKG_KSPACE)
    message(FATAL_ERROR "sog2d builds on LAMMPS's KSPACE package. Pass -DPKG_KSPACE=on.")
  endif()
  if(CMAKE_CXX_STANDARD LESS 17)
    message(FATAL_ERROR "sog2d needs C++17. Pass -DCMAKE_CXX_STANDARD=17.")
  endif()
  if(FFT MATCHES "MKL|NVPL")
    message(FATAL_ERROR "sog2d needs FFTW, and ${FFT} defines functions of the same names. "
      "Pass -DFFT=FFTW3 or -DFFT=KISS, or build sog2d as a plugin.")
  endif()
endfunction()

# Sets RESULT to those of LAMMPS's own sources that include every header of a kind of style.
function(sog2d_find_style_users result)
  file(GLOB candidates ${LAMMPS_SOURCE_DIR}/*.cpp)
  set(users "")
  foreach(file IN LISTS candidates)
    file(STRINGS ${file} line LIMIT_COUNT 1 REGEX "include \"style_(pair|kspace|fix|compute)\\.h\"")
    if(line)
      list(APPEND users ${file})
    endif()
  endforeach()
  set(${result} ${users} PARENT_SCOPE)
endfunction()

function(sog2d_add_to_lammps)
  set(package ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  sog2d_check_lammps_settings()
  include(${package}/../cmake/LammpsVersion.cmake)
  sog2d_read_lammps_version(${LAMMPS_SOURCE_DIR} version)

  # One program cannot hold two copies of FFTW, and LAMMPS may link the shared one.
  set(SOG2D_PRIVATE_FFTW OFF CACHE INTERNAL "")
  include(${package}/../cmake/Core.cmake)

  file(GLOB_RECURSE styles CONFIGURE_DEPENDS ${package}/*.cpp)
  list(FILTER styles EXCLUDE REGEX "/plugin/[^/]*$")
  target_sources(lammps PRIVATE ${styles})
  target_link_libraries(lammps PRIVATE $<LINK_ONLY:sog2d_core>)

  # Flags for single files, so that an existing build of LAMMPS recompiles only those.
  sog2d_find_style_users(style_users)
  set(folders ${package} ${package}/../src ${package}/../include ${LAMMPS_SOURCE_DIR}/ELECTRODE
    ${SOG2D_FFTW_INCLUDE_DIR} ${SOG2D_HIGHWAY_INCLUDE_DIR})
  # Naming /usr/include would upset the compiler's own search order.
  list(REMOVE_ITEM folders ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  set_property(SOURCE ${styles} ${style_users} APPEND PROPERTY INCLUDE_DIRECTORIES ${folders})
  set_property(SOURCE ${styles} ${style_users} APPEND PROPERTY COMPILE_DEFINITIONS SOG2D_LAMMPS_VERSION=${version})
  message(STATUS "sog2d: compiled in from ${package}")
endfunction()

# This file is read before LAMMPS has options or targets: name the styles now, and add the code last.
set(PKG_KSPACE ON CACHE BOOL "Build KSPACE Package")
include(${CMAKE_CURRENT_SOURCE_DIR}/Modules/StyleHeaderUtils.cmake)
RegisterStyles(${CMAKE_CURRENT_LIST_DIR})
cmake_language(DEFER CALL sog2d_add_to_lammps)
