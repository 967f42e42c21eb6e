# Reads an installed LAMMPS, which has no sources and only some of the headers.

set(SOG2D_LAMMPS_HEADERS "$ENV{SOG2D_LAMMPS_HEADERS}" CACHE PATH
  "A folder or archive with the sources of LAMMPS 4 Feb 2025, to take uninstalled headers from in place of a download")

# Sets RESULT to a folder with the headers that LAMMPS does not install.
function(sog2d_borrow_headers result)
  set(folder ${PROJECT_BINARY_DIR}/borrowed-headers)
  execute_process(COMMAND bash ${PROJECT_SOURCE_DIR}/tools/fetch-headers ${folder} ${SOG2D_LAMMPS_HEADERS}
    RESULT_VARIABLE has_failed)
  if(has_failed)
    message(FATAL_ERROR "The headers that LAMMPS does not install are missing; the lines above say why.")
  endif()
  set(${result} ${folder} PARENT_SCOPE)
endfunction()

# Sets RESULT to the date in CONFIG_FOLDER, which is written as 20240829 or as 2025.7.22.4.
function(sog2d_read_installed_version config_folder result)
  file(STRINGS ${config_folder}/LAMMPSConfigVersion.cmake line LIMIT_COUNT 1 REGEX "^set\\(PACKAGE_VERSION \"")
  string(REGEX MATCH "[0-9.]+" version "${line}")
  if(version MATCHES "^([0-9]+)\\.([0-9]+)\\.([0-9]+)")
    math(EXPR version "${CMAKE_MATCH_1} * 10000 + ${CMAKE_MATCH_2} * 100 + ${CMAKE_MATCH_3}")
  endif()
  # A borrowed header can differ from a library without any error, so only the tested releases are let in.
  if(NOT version MATCHES "^(20230802|20240829|20250204|20250722)$")
    message(FATAL_ERROR "Installed headers serve for LAMMPS 2 Aug 2023, 29 Aug 2024, 4 Feb 2025 and 22 Jul 2025, and "
      "${config_folder} is of version ${version}. Pass its sources as -DLAMMPS_SOURCE_DIR.")
  endif()
  set(${result} ${version} PARENT_SCOPE)
endfunction()

# Describes the LAMMPS under PREFIX in these variables:
#   installed_version      its date, as a number
#   installed_includes     its headers, and the borrowed ones
#   installed_sizes        its integer sizes
#   installed_library      its shared library, if it has one
#   installed_old_strings  whether it has GCC's former layout of std::string
function(sog2d_read_installed_lammps prefix)
  file(GLOB targets ${prefix}/cmake/LAMMPS/LAMMPS_Targets.cmake ${prefix}/lib*/cmake/LAMMPS/LAMMPS_Targets.cmake)
  if(NOT targets OR NOT EXISTS ${prefix}/include/lammps/kspace.h)
    message(FATAL_ERROR "${prefix} holds no include/lammps and cmake/LAMMPS. Name the prefix of a LAMMPS that was "
      "installed with BUILD_SHARED_LIBS=on, or pass its sources as -DLAMMPS_SOURCE_DIR.")
  endif()
  list(GET targets 0 targets)
  get_filename_component(config_folder ${targets} DIRECTORY)
  sog2d_read_installed_version(${config_folder} version)
  set(installed_version ${version} PARENT_SCOPE)

  sog2d_borrow_headers(borrowed)
  set(installed_includes ${prefix}/include/lammps ${borrowed} PARENT_SCOPE)

  file(READ ${targets} description)
  string(REGEX MATCH "LAMMPS_(SMALLBIG|BIGBIG|SMALLSMALL)" unused "${description}")
  string(TOLOWER "${CMAKE_MATCH_1}" sizes)
  set(installed_sizes ${sizes} PARENT_SCOPE)

  file(GLOB library ${config_folder}/../../liblammps*.so.0)
  set(symbol "")
  if(library)
    list(GET library 0 library)
    get_filename_component(library ${library} ABSOLUTE)
    file(STRINGS ${library} symbol LIMIT_COUNT 1 REGEX "^_ZN9LAMMPS_NS5utils4trimERK")
  endif()
  set(installed_library ${library} PARENT_SCOPE)
  string(COMPARE EQUAL "${symbol}" _ZN9LAMMPS_NS5utils4trimERKSs old_strings)
  set(installed_old_strings ${old_strings} PARENT_SCOPE)
endfunction()
