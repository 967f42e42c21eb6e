cmake_minimum_required(VERSION 3.20)
project(sog2d VERSION 1.0.0 LANGUAGES C CXX)

option(SOG2D_TESTS "Build the tests" OFF)
option(SOG2D_WERROR "Treat compiler warnings as errors" OFF)
set(LAMMPS_SOURCE_DIR "" CACHE PATH "The src folder of the LAMMPS that will load the plugin")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${SOG2D_WERROR}>:-Werror>)

include(cmake/Core.cmake)
include(cmake/Plugin.cmake)

if(SOG2D_TESTS)
  enable_testing()
  add_subdirectory(unittest)
endif()
