# cmake --install, and the archives that CPack makes.

include(GNUInstallDirs)

if(TARGET sog2dplugin)
  # Lets the plugin find an MPI, FFTW or Highway that lives outside the system's folders.
  set_target_properties(sog2dplugin PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS sog2dplugin LIBRARY DESTINATION lib/sog2d)
endif()
# The manual keeps the layout of the sources, so that its links hold.
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE PATTERN log.* EXCLUDE)

# Sets RESULT to a name such as openmpi4.1.4, mpich4.0.2 or serial.
function(sog2d_name_mpi result)
  set(name mpi)
  if(NOT SOG2D_MPI)
    set(name serial)
  elseif(MPI_CXX_LIBRARY_VERSION_STRING MATCHES "(Open MPI|Intel|CRAY MPICH|MVAPICH|MPICH)[^0-9]*([0-9]+(\\.[0-9]+)*)")
    string(REPLACE " " "" name "${CMAKE_MATCH_1}${CMAKE_MATCH_2}")
  endif()
  string(TOLOWER ${name} name)
  set(${result} ${name} PARENT_SCOPE)
endfunction()

set(host_name library)
if(TARGET sog2dplugin)
  sog2d_name_mpi(mpi_name)
  set(host_name lammps${SOG2D_LAMMPS_VERSION}-${LAMMPS_SIZES}-${mpi_name})
endif()
string(TOLOWER sog2d-${PROJECT_VERSION}-${host_name}-${CMAKE_SYSTEM_PROCESSOR} CPACK_PACKAGE_FILE_NAME)
set(CPACK_GENERATOR TGZ)

set(CPACK_SOURCE_PACKAGE_FILE_NAME sog2d-${PROJECT_VERSION})
set(CPACK_SOURCE_GENERATOR TGZ)
string(REGEX REPLACE "[][+.*()^$?|]" "\\\\\\0" top "${PROJECT_SOURCE_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${top}/build[^/]*/" "^${top}/\\.git(/|$)" "/__pycache__/" "/\\.[a-z]+_cache/"
  "/log\\.(lammps|cite)$")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
