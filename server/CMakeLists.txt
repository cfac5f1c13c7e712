find_package(spdlog REQUIRED)
find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(smeltd ${sources})
target_include_directories(smeltd SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(smeltd PRIVATE smelt_pipeline smelt_ide smelt_generate smelt_protocol
                                     smelt_settings spdlog::spdlog)
target_precompile_headers(smeltd PRIVATE <nlohmann/json.hpp> <fmt/format.h> <filesystem>
                          ${PROJECT_SOURCE_DIR}/core/base/containers.hpp)
smelt_compile_in_groups(smeltd ${sources})
set_source_files_properties(process/event_loop.cpp process/log.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

option(SMELT_JEMALLOC "Allocate with jemalloc, in huge pages (turn off for sanitizers)" ON)
if(SMELT_JEMALLOC)
  find_library(JEMALLOC_LIBRARY jemalloc REQUIRED)
  target_link_libraries(smeltd PRIVATE ${JEMALLOC_LIBRARY})
  target_compile_definitions(smeltd PRIVATE SMELT_JEMALLOC)
endif()

# The daemon finds these beside its own folder, here as when installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/lib/smelt)
foreach(folder basis include libraries)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/runtime/${folder} ${PROJECT_BINARY_DIR}/lib/smelt/${folder}
       SYMBOLIC)
endforeach()
add_dependencies(smeltd smelt_runtime smelt_start_up)
