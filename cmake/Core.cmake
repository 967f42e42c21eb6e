# The numerical core, which knows nothing of LAMMPS. The includer provides the target sog2d_mpi
# and the switch SOG2D_MPI.

include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)

get_filename_component(core_folder ${CMAKE_CURRENT_LIST_DIR}/../src ABSOLUTE)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS ${core_folder}/*.cpp)
add_library(sog2d_core STATIC ${core_sources})
set_target_properties(sog2d_core PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_compile_features(sog2d_core PUBLIC cxx_std_17)
target_include_directories(sog2d_core PUBLIC ${core_folder})
target_link_libraries(sog2d_core PUBLIC sog2d_mpi sog2d_fftw sog2d_highway PRIVATE sog2d_eigen)
if(NOT SOG2D_MPI)
  # LAMMPS's stand-in for MPI lacks this communicator; with one rank the two are the same.
  target_compile_definitions(sog2d_core PRIVATE MPI_COMM_SELF=MPI_COMM_WORLD)
endif()
# RelWithDebInfo, which is LAMMPS's default, would otherwise stop at -O2.
target_compile_options(sog2d_core PRIVATE -fno-math-errno $<$<CONFIG:RelWithDebInfo>:-O3>)
