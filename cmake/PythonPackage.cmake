# What the Python package holds beside its sources and the library: the plugins, and the examples.

# pip installs no C++ libraries, so fetch any that are missing. If that fails, the search for them says so.
set(libraries ${PROJECT_BINARY_DIR}/libraries)
foreach(header IN ITEMS fftw3.h hwy/highway.h Eigen/Cholesky)
  find_path(header_folder ${header} PATH_SUFFIXES eigen3)
  if(NOT header_folder AND NOT EXISTS ${libraries}/unpacked)
    message(STATUS "sog2d: ${header} is not installed; fetching the system's packages into ${libraries}")
    execute_process(COMMAND bash ${PROJECT_SOURCE_DIR}/tools/fetch-libraries ${libraries})
  endif()
  unset(header_folder CACHE)
endforeach()
list(APPEND CMAKE_PREFIX_PATH ${libraries}/usr)

include(${CMAKE_CURRENT_LIST_DIR}/Core.cmake)
if(NOT SOG2D_WHEELS STREQUAL "none")
  include(${CMAKE_CURRENT_LIST_DIR}/Wheels.cmake)
endif()

# The Python package brings the shared libraries that a user's machine may lack.
foreach(library IN ITEMS ${SOG2D_HIGHWAY_LIBRARY} ${sog2d_fftw_library})
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE description)
  if(description MATCHES "SONAME +([^\n]+)")
    file(REAL_PATH ${library} library)
    install(FILES ${library} DESTINATION sog2d/lib RENAME ${CMAKE_MATCH_1})
  endif()
endforeach()
install(DIRECTORY examples DESTINATION sog2d USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE PATTERN log.* EXCLUDE)
