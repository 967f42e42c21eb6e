# Whole runs through the LAMMPS library, with the built plugin. Each test_TOPIC.cpp is a program.

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.cpp)
add_library(lammps_harness STATIC ${harness_sources})
target_include_directories(lammps_harness PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(lammps_harness PUBLIC sog2d_core sog2d_liblammps GTest::gtest)
target_compile_definitions(lammps_harness
  PUBLIC LAMMPS_LIB_MPI SOG2D_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures"
  PRIVATE SOG2D_PLUGIN="$<TARGET_FILE:${SOG2D_TESTED_PLUGIN}>")
add_dependencies(lammps_harness sog2dplugin)

# Open MPI is asked to run as root, with more ranks than cores, and to start quickly on one machine.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
  OMP_NUM_THREADS=1)

# Runs test_TOPIC.cpp on each of the rank counts that follow.
function(add_lammps_test topic)
  add_executable(lammps_${topic} test_${topic}.cpp)
  target_link_libraries(lammps_${topic} PRIVATE lammps_harness)
  # These files only assemble scripts, and compile several times faster unoptimised.
  target_compile_options(lammps_${topic} PRIVATE -O0)
  foreach(ranks IN LISTS ARGN)
    add_test(NAME lammps.${topic}.np${ranks}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS}
        $<TARGET_FILE:lammps_${topic}> ${MPIEXEC_POSTFLAGS} --gtest_brief=1)
    set_tests_properties(lammps.${topic}.np${ranks} PROPERTIES
      ENVIRONMENT "${mpi_environment}" PROCESSORS ${ranks} TIMEOUT 1200)
  endforeach()
endfunction()

add_lammps_test(accuracy 1)
add_lammps_test(changing_system 1 2)
add_lammps_test(dispersion 1 2)
add_lammps_test(electrode 1 3)
add_lammps_test(electrode_runs 1 3)
add_lammps_test(energy_differences 1 2)
add_lammps_test(files 3)
add_lammps_test(group_group 1 2)
add_lammps_test(kspace_modify 2)
add_lammps_test(other_pair_styles 2)
if(SOG2D_WHEELS)  # the LAMMPS that tools/build compiles has too few packages
  add_lammps_test(package_parity 1 2)
  add_lammps_test(packages 1 2)
endif()
add_lammps_test(pair_list 1 4)
add_lammps_test(pair_style 1 2)
add_lammps_test(parallel 3 4)
add_lammps_test(physics 1 4)
add_lammps_test(plugin 1 2)
add_lammps_test(precision 1 2)
add_lammps_test(refusals 1 3)
add_lammps_test(regression 1 2 3 4)
add_lammps_test(replanning 1 2)
add_lammps_test(run_modes 2)
add_lammps_test(stock_accuracy 1)
add_lammps_test(stock_parity 1 2)
add_lammps_test(suffix 1 2)
add_lammps_test(tip4p 1 4)
add_lammps_test(walls 1 2)
add_lammps_test(warnings 2)
