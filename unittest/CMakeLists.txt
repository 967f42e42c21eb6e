find_package(GTest REQUIRED)
include(GoogleTest)

if(SOG2D_WHEELS)  # the core is the same in every host
  add_subdirectory(lammps)
  return()
endif()

file(GLOB core_test_sources CONFIGURE_DEPENDS core/*.cpp reference/*.cpp)
add_executable(core_tests ${core_test_sources})
target_include_directories(core_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(core_tests PRIVATE sog2d_core GTest::gmock GTest::gtest GTest::gtest_main)
gtest_discover_tests(core_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)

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
