file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(smelt_protocol STATIC ${sources})
target_include_directories(smelt_protocol PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(smelt_protocol PUBLIC nlohmann_json::nlohmann_json xxhash)
target_compile_definitions(smelt_protocol PRIVATE SMELT_VERSION="${PROJECT_VERSION}")
smelt_compile_in_groups(smelt_protocol ${sources})

find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
target_include_directories(smelt_protocol SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
# Reads a few lines, and takes long to optimise.
set_source_files_properties(project_file.cpp PROPERTIES COMPILE_OPTIONS -O0
                                                        SKIP_UNITY_BUILD_INCLUSION ON)
