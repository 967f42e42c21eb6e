# The program behind the accuracy studies in docs/validation.md.

file(GLOB study_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tools/validation/*.cpp)
if(study_sources)
  add_executable(sog2d-studies ${study_sources})
  target_link_libraries(sog2d-studies PRIVATE sog2d_core)
  if(NOT SOG2D_TESTS)
    set_target_properties(sog2d-studies PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endif()

# What tools/benchmark preloads to time one rank of many.
if(TARGET MPI::MPI_CXX AND EXISTS ${PROJECT_SOURCE_DIR}/tools/benchmarking/tape.cpp)
  add_library(sog2d_tape MODULE ${PROJECT_SOURCE_DIR}/tools/benchmarking/tape.cpp)
  target_link_libraries(sog2d_tape PRIVATE MPI::MPI_CXX)
  if(NOT SOG2D_TESTS)
    set_target_properties(sog2d_tape PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endif()
