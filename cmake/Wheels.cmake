# Builds a plugin for each wheel of LAMMPS in SOG2D_WHEELS, as plugins/VERSION/sog2dplugin.so.
# An isolated pip build cannot know which LAMMPS it will be installed beside, so it takes them all.

include(${CMAKE_CURRENT_LIST_DIR}/InstalledLammps.cmake)
find_package(Python REQUIRED COMPONENTS Interpreter)

# Downloads the wheel that wheels/NAME.txt pins, and unpacks the files that match the patterns
# after NAME. Sets wheel_folder and wheel_version.
function(sog2d_fetch_wheel name)
  set(requirement ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/wheels/${name}.txt)
  if(NOT EXISTS ${requirement})
    message(FATAL_ERROR "SOG2D_WHEELS takes 2025, 2024 and 2023, or none, and is now '${SOG2D_WHEELS}'.")
  endif()
  file(READ ${requirement} pin)
  string(REGEX MATCH "==([0-9.]+)" unused "${pin}")
  set(folder ${PROJECT_BINARY_DIR}/hosts/${CMAKE_MATCH_1})
  set(wheel_version ${CMAKE_MATCH_1} PARENT_SCOPE)
  set(wheel_folder ${folder} PARENT_SCOPE)
  if(EXISTS ${folder}/unpacked)
    return()
  endif()
  message(STATUS "sog2d: fetching the wheel ${name}")
  execute_process(COMMAND ${Python_EXECUTABLE} -m pip download --quiet --no-deps --only-binary :all:
    --dest ${folder} --requirement ${requirement} RESULT_VARIABLE has_failed)
  if(has_failed)
    message(FATAL_ERROR "pip could not download the wheel that ${requirement} names. Without a network, "
      "put it in a folder, and set PIP_FIND_LINKS to that and PIP_NO_INDEX to 1.")
  endif()
  file(GLOB wheel ${folder}/*.whl)
  file(ARCHIVE_EXTRACT INPUT ${wheel} DESTINATION ${folder} PATTERNS ${ARGN})
  file(REMOVE ${wheel})
  file(TOUCH ${folder}/unpacked)
endfunction()

# All the wheels use some MPICH, and two bring their own. So the plugin links none, and calls the host's.
sog2d_fetch_wheel(mpich *.data/*)
set(mpich ${wheel_folder}/mpich-${wheel_version}.data/data)
set(SOG2D_MPI ON)
add_library(sog2d_mpi INTERFACE)
target_include_directories(sog2d_mpi SYSTEM INTERFACE ${mpich}/include)
target_compile_definitions(sog2d_mpi INTERFACE MPICH_SKIP_MPICXX)

sog2d_add_core(sog2d_core_old_strings)
target_compile_definitions(sog2d_core_old_strings PUBLIC _GLIBCXX_USE_CXX11_ABI=0)

add_custom_target(sog2dplugin)
foreach(year IN LISTS SOG2D_WHEELS)
  sog2d_fetch_wheel(lammps-${year} lammps/include lammps/cmake lammps/liblammps.so.0 lammps.libs)
  sog2d_read_installed_lammps(${wheel_folder}/lammps)
  set(headers sog2d_lammps_headers_${year})
  add_library(${headers} INTERFACE)
  target_include_directories(${headers} SYSTEM INTERFACE ${installed_includes})
  target_link_libraries(${headers} INTERFACE sog2d_mpi)
  string(TOUPPER ${installed_sizes} sizes)
  target_compile_definitions(${headers} INTERFACE
    LAMMPS_${sizes} SOG2D_LAMMPS_VERSION=${installed_version} $<$<BOOL:${SKBUILD}>:SOG2D_FROM_PIP>)

  if(installed_old_strings)
    sog2d_add_plugin(_${year} sog2d_core_old_strings ${headers})
  else()
    sog2d_add_plugin(_${year} sog2d_core ${headers})
  endif()
  set(plugin sog2dplugin_${year})
  set_target_properties(${plugin} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY plugins/${wheel_version} INSTALL_RPATH $ORIGIN/../../lib)
  add_dependencies(sog2dplugin ${plugin})
  install(TARGETS ${plugin} LIBRARY DESTINATION sog2d/plugins/${wheel_version})
endforeach()

# The tests run in the last of the wheels.
set(SOG2D_TESTED_PLUGIN ${plugin})
set(MPIEXEC_EXECUTABLE ${mpich}/bin/mpiexec.hydra)
set(MPIEXEC_NUMPROC_FLAG -n)
file(GLOB host_mpi ${wheel_folder}/lammps.libs/libmpi-* ${wheel_folder}/lammps.libs/libmpich-*)
if(NOT host_mpi)
  set(host_mpi ${mpich}/lib/libmpi.so.12)
endif()
add_library(sog2d_liblammps INTERFACE)
target_link_libraries(sog2d_liblammps INTERFACE ${headers} ${installed_library} ${host_mpi})
