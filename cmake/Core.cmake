# The numerical core, which knows nothing of LAMMPS.

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(SOG2D_FFTW REQUIRED IMPORTED_TARGET fftw3)
pkg_check_modules(SOG2D_HIGHWAY REQUIRED IMPORTED_TARGET libhwy)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/../src/*.cpp)
add_library(sog2d_core STATIC ${core_sources})
target_include_directories(sog2d_core PUBLIC ${CMAKE_CURRENT_LIST_DIR}/../src)
target_link_libraries(sog2d_core PUBLIC MPI::MPI_CXX PkgConfig::SOG2D_FFTW PkgConfig::SOG2D_HIGHWAY)
target_compile_options(sog2d_core PRIVATE -fno-math-errno -fno-semantic-interposition)
