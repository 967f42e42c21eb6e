# Describes the LAMMPS that will load the plugin:
#   sog2d_lammps_headers  its headers and the macros that change their meaning
#   sog2d_mpi             its MPI
#   sog2d_liblammps       its shared library, if LAMMPS_BUILD_DIR holds one

set(LAMMPS_SIZES smallbig CACHE STRING "The integer sizes of that LAMMPS")
set_property(CACHE LAMMPS_SIZES PROPERTY STRINGS smallbig bigbig smallsmall)
option(SOG2D_MPI "That LAMMPS was built with MPI" ON)
option(FFT_SINGLE "Has no effect: the plugin suits either precision of LAMMPS's FFTs" OFF)

if(LAMMPS_INSTALL_DIR AND NOT LAMMPS_SOURCE_DIR)
  include(${CMAKE_CURRENT_LIST_DIR}/InstalledLammps.cmake)
  get_filename_component(lammps_prefix "${LAMMPS_INSTALL_DIR}" ABSOLUTE)
  sog2d_read_installed_lammps(${lammps_prefix})
  set(SOG2D_LAMMPS_VERSION ${installed_version})
  set(LAMMPS_SIZES ${installed_sizes})
  set(lammps_includes ${installed_includes})
  set(lammps_stubs ${lammps_prefix}/include/lammps)
  if(installed_old_strings)
    add_compile_definitions(_GLIBCXX_USE_CXX11_ABI=0)
  endif()
else()
  get_filename_component(lammps_sources "${LAMMPS_SOURCE_DIR}" ABSOLUTE)
  if(NOT LAMMPS_SOURCE_DIR OR NOT EXISTS ${lammps_sources}/lammpsplugin.h)
    message(FATAL_ERROR "Pass -DLAMMPS_SOURCE_DIR=/path/to/lammps/src, the src folder of the LAMMPS that will load "
      "the plugin (it is now '${LAMMPS_SOURCE_DIR}'), or -DLAMMPS_INSTALL_DIR=/prefix for one that is installed "
      "without sources. Without a LAMMPS of your own, run 'pip install lammps mpich .' or tools/build.")
  endif()
  include(${CMAKE_CURRENT_LIST_DIR}/LammpsVersion.cmake)
  sog2d_read_lammps_version(${lammps_sources} SOG2D_LAMMPS_VERSION)
  set(lammps_includes ${lammps_sources} ${lammps_sources}/KSPACE ${lammps_sources}/ELECTRODE)
  set(lammps_stubs ${lammps_sources}/STUBS)
endif()

if(LAMMPS_BUILD_DIR)
  if(NOT EXISTS ${LAMMPS_BUILD_DIR}/CMakeCache.txt)
    message(FATAL_ERROR "LAMMPS_BUILD_DIR is not a CMake build folder: ${LAMMPS_BUILD_DIR}")
  endif()
  load_cache(${LAMMPS_BUILD_DIR} READ_WITH_PREFIX host_ LAMMPS_SIZES BUILD_MPI MPI_CXX_COMPILER
    PKG_KSPACE PKG_PLUGIN)
  if(NOT host_PKG_KSPACE OR NOT host_PKG_PLUGIN)
    message(FATAL_ERROR "The LAMMPS in ${LAMMPS_BUILD_DIR} needs -DPKG_KSPACE=on and -DPKG_PLUGIN=on to load the "
      "plugin. Build it with those, or compile sog2d into it (docs/installing.md).")
  endif()
  set(LAMMPS_SIZES ${host_LAMMPS_SIZES})
  set(SOG2D_MPI "${host_BUILD_MPI}")
  if(host_MPI_CXX_COMPILER)
    set(MPI_CXX_COMPILER ${host_MPI_CXX_COMPILER} CACHE FILEPATH "MPI compiler for CXX")
  endif()
endif()

string(TOUPPER "${LAMMPS_SIZES}" sizes)
if(NOT sizes MATCHES "^(SMALLBIG|BIGBIG|SMALLSMALL)$")
  message(FATAL_ERROR "LAMMPS_SIZES is '${LAMMPS_SIZES}'; it must be smallbig, bigbig or smallsmall.")
endif()

add_library(sog2d_mpi INTERFACE)
if(SOG2D_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  set(MPI_DETERMINE_LIBRARY_VERSION ON)
  find_package(MPI COMPONENTS CXX)
  if(NOT MPI_FOUND)
    message(FATAL_ERROR "No MPI was found. Pass -DMPI_CXX_COMPILER=/path/to/mpicxx, the one that LAMMPS was built "
      "with, or -DSOG2D_MPI=off if it was built without MPI.")
  endif()
  target_link_libraries(sog2d_mpi INTERFACE MPI::MPI_CXX)
else()
  # A serial LAMMPS carries its own stand-in for MPI, and the plugin calls that one.
  target_include_directories(sog2d_mpi SYSTEM INTERFACE ${lammps_stubs})
endif()

add_library(sog2d_lammps_headers INTERFACE)
target_include_directories(sog2d_lammps_headers SYSTEM INTERFACE ${lammps_includes})
target_compile_definitions(sog2d_lammps_headers INTERFACE
  LAMMPS_${sizes} SOG2D_LAMMPS_VERSION=${SOG2D_LAMMPS_VERSION})
target_link_libraries(sog2d_lammps_headers INTERFACE sog2d_mpi)

set(lammps_library ${LAMMPS_BUILD_DIR}/liblammps${CMAKE_SHARED_LIBRARY_SUFFIX})
if(LAMMPS_BUILD_DIR AND EXISTS ${lammps_library})
  add_library(sog2d_liblammps SHARED IMPORTED GLOBAL)
  set_target_properties(sog2d_liblammps PROPERTIES IMPORTED_LOCATION ${lammps_library})
  target_link_libraries(sog2d_liblammps INTERFACE sog2d_lammps_headers)
endif()

message(STATUS "sog2d: for LAMMPS ${SOG2D_LAMMPS_VERSION}, sizes ${LAMMPS_SIZES}, MPI ${SOG2D_MPI}")
