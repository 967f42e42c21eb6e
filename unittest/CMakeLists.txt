find_package(GTest REQUIRED)
include(GoogleTest)
set(SOG2D_TEST_PYTHON "" CACHE FILEPATH "A Python with pytest, SciPy and ASE, to test the Python package in")

# Open MPI is asked to run as root, with more ranks than cores, and to start quickly on one machine.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
  OMP_NUM_THREADS=1 OMP_WAIT_POLICY=passive)

# Runs a program on each of the rank counts that follow.
function(add_test_on_ranks name program)
  foreach(ranks IN LISTS ARGN)
    add_test(NAME ${name}.np${ranks}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS}
        $<TARGET_FILE:${program}> ${MPIEXEC_POSTFLAGS} --gtest_brief=1)
    set_tests_properties(${name}.np${ranks} PROPERTIES
      ENVIRONMENT "${mpi_environment}" PROCESSORS ${ranks} TIMEOUT 1200)
  endforeach()
endfunction()

if(SOG2D_WHEELS)  # the core is the same in every host
  add_subdirectory(lammps)
  return()
endif()

file(GLOB core_test_sources CONFIGURE_DEPENDS core/*.cpp reference/*.cpp)
add_executable(core_tests ${core_test_sources})
target_include_directories(core_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(core_tests PRIVATE sog2d_core GTest::gmock GTest::gtest GTest::gtest_main)
gtest_discover_tests(core_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

if(SOG2D_TEST_PYTHON AND NOT SOG2D_SANITIZE)
  add_test(NAME python COMMAND ${SOG2D_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python PROPERTIES
    ENVIRONMENT "SOG2D_LIBRARY=$<TARGET_FILE:sog2d>;PYTHONPATH=${PROJECT_SOURCE_DIR}/python" TIMEOUT 600)
endif()

if(TARGET MPI::MPI_CXX)
  add_executable(library_ranks library/test_ranks.cpp)
  target_include_directories(library_ranks PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(library_ranks PRIVATE sog2d sog2d_core MPI::MPI_CXX GTest::gmock GTest::gtest)
  add_test_on_ranks(library.ranks library_ranks 2 3)
endif()

if(NOT TARGET sog2dplugin)
  return()
elseif(NOT SOG2D_MPI)
  message(WARNING "Only the core is tested. The tests of the styles run on several ranks, so they need MPI.")
elseif(NOT TARGET sog2d_liblammps)
  message(WARNING "Only the core is tested. To test the styles too, pass -DLAMMPS_BUILD_DIR=/path/to/lammps/build, "
    "a build with BUILD_SHARED_LIBS=on.")
elseif(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/lammps/CMakeLists.txt)
  add_subdirectory(lammps)
endif()
