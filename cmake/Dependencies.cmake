# FFTW, Highway, Eigen and OpenMP, as the targets sog2d_fftw, sog2d_highway, sog2d_eigen and sog2d_openmp.
# CMAKE_PREFIX_PATH steers the search.

option(SOG2D_PRIVATE_FFTW "Link a private copy of FFTW, if its static library can go into a shared object" ON)
option(SOG2D_OPENMP "Use threads, if the compiler has OpenMP" ON)

# Finds HEADER and LIBRARY, and leaves them in SOG2D_<NAME>_INCLUDE_DIR and SOG2D_<NAME>_LIBRARY.
function(sog2d_find_dependency name header library debian_package)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_search_module(sog2d_${library} QUIET ${library} lib${library})
  endif()
  find_path(SOG2D_${name}_INCLUDE_DIR ${header} HINTS ${sog2d_${library}_INCLUDEDIR})
  find_library(SOG2D_${name}_LIBRARY ${library} HINTS ${sog2d_${library}_LIBDIR})
  if(NOT SOG2D_${name}_INCLUDE_DIR OR NOT SOG2D_${name}_LIBRARY)
    message(FATAL_ERROR "sog2d needs ${header} and lib${library} (on Debian: ${debian_package}). "
      "If they are installed in a folder of their own, add it to CMAKE_PREFIX_PATH.")
  endif()
endfunction()

# Sets RESULT to FFTW's static library if that is position-independent, and else to the library found.
# A private copy keeps our plans from the host's fftw_cleanup() and from MKL's functions of the same names.
function(sog2d_choose_fftw result)
  set(${result} ${SOG2D_FFTW_LIBRARY} PARENT_SCOPE)
  get_filename_component(folder ${SOG2D_FFTW_LIBRARY} DIRECTORY)
  set(archive ${folder}/libfftw3.a)
  if(NOT SOG2D_PRIVATE_FFTW OR NOT EXISTS ${archive})
    return()
  endif()
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_FLAGS -fPIC)
  set(CMAKE_REQUIRED_INCLUDES ${SOG2D_FFTW_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LINK_OPTIONS -shared LINKER:--exclude-libs,ALL)
  set(CMAKE_REQUIRED_LIBRARIES ${archive})
  check_cxx_source_compiles("#include <fftw3.h>
    int main() { fftw_execute(fftw_plan_dft_r2c_1d(8, nullptr, nullptr, FFTW_ESTIMATE)); }" SOG2D_FFTW_ARCHIVE_IS_PIC)
  if(SOG2D_FFTW_ARCHIVE_IS_PIC)
    set(${result} ${archive} PARENT_SCOPE)
  endif()
endfunction()

sog2d_find_dependency(FFTW fftw3.h fftw3 libfftw3-dev)
sog2d_choose_fftw(sog2d_fftw_library)
add_library(sog2d_fftw INTERFACE)
target_include_directories(sog2d_fftw SYSTEM INTERFACE ${SOG2D_FFTW_INCLUDE_DIR})
target_link_libraries(sog2d_fftw INTERFACE ${sog2d_fftw_library})

sog2d_find_dependency(HIGHWAY hwy/highway.h hwy libhwy-dev)
add_library(sog2d_highway INTERFACE)
target_include_directories(sog2d_highway SYSTEM INTERFACE ${SOG2D_HIGHWAY_INCLUDE_DIR})
target_link_libraries(sog2d_highway INTERFACE ${SOG2D_HIGHWAY_LIBRARY})

find_path(SOG2D_EIGEN_INCLUDE_DIR Eigen/Cholesky PATH_SUFFIXES eigen3)
if(NOT SOG2D_EIGEN_INCLUDE_DIR)
  message(FATAL_ERROR "sog2d needs the headers of Eigen (on Debian: libeigen3-dev). "
    "If they are installed in a folder of their own, add it to CMAKE_PREFIX_PATH.")
endif()
add_library(sog2d_eigen INTERFACE)
target_include_directories(sog2d_eigen SYSTEM INTERFACE ${SOG2D_EIGEN_INCLUDE_DIR})
# Its threads would follow OpenMP's count, and not ours.
target_compile_definitions(sog2d_eigen INTERFACE EIGEN_DONT_PARALLELIZE)

add_library(sog2d_openmp INTERFACE)
if(SOG2D_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
endif()
if(SOG2D_OPENMP AND OpenMP_CXX_FOUND)
  target_link_libraries(sog2d_openmp INTERFACE OpenMP::OpenMP_CXX)
else()
  message(STATUS "sog2d: built without OpenMP, so each rank has one thread")
endif()
