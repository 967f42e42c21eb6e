# The numerical core, which knows nothing of LAMMPS or MPI.

include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)

get_filename_component(core_folder ${CMAKE_CURRENT_LIST_DIR}/../src ABSOLUTE)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS ${core_folder}/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/c_interface.cpp$")  # which is the library's alone

function(sog2d_add_core core)
  add_library(${core} STATIC EXCLUDE_FROM_ALL ${core_sources})
  set_target_properties(${core} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  target_compile_features(${core} PUBLIC cxx_std_17)
  target_include_directories(${core} PUBLIC ${core_folder} ${core_folder}/../include)
  target_link_libraries(${core} PUBLIC sog2d_fftw sog2d_highway PRIVATE sog2d_eigen sog2d_openmp)
  # RelWithDebInfo, which is LAMMPS's default, would otherwise stop at -O2.
  target_compile_options(${core} PRIVATE -fno-math-errno $<$<CONFIG:RelWithDebInfo>:-O3>)
endfunction()

sog2d_add_core(sog2d_core)

# Forces must not depend on whether energies are asked for. On ARM, g++ would fuse products differently
# in the two forms of this loop.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set_source_files_properties(${core_folder}/near/plain_loop.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
endif()
