find_package(spdlog REQUIRED)
find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(smeltd ${sources})
target_include_directories(smeltd SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(smeltd PRIVATE smelt_pipeline smelt_ide smelt_protocol spdlog::spdlog)
# Most of a file's cost is the JSON header, so they are compiled in groups.
set_target_properties(smeltd PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
set_source_files_properties(event_loop.cpp log.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

option(SMELT_JEMALLOC "Allocate with jemalloc, in huge pages (turn off for sanitizers)" ON)
if(SMELT_JEMALLOC)
  find_library(JEMALLOC_LIBRARY jemalloc REQUIRED)
  target_link_libraries(smeltd PRIVATE ${JEMALLOC_LIBRARY})
  set_source_files_properties(huge_pages.cpp memory.cpp
                              PROPERTIES COMPILE_DEFINITIONS SMELT_JEMALLOC)
endif()

# The daemon finds these beside its own folder, here as when installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/lib/smelt)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/runtime/basis ${PROJECT_BINARY_DIR}/lib/smelt/basis SYMBOLIC)
add_dependencies(smeltd smelt_runtime)
