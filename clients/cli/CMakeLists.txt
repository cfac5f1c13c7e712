find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(smelt ${sources})
target_link_libraries(smelt PRIVATE smelt_protocol CLI11::CLI11 fmt::fmt Threads::Threads)
target_precompile_headers(smelt PRIVATE <nlohmann/json.hpp> <fmt/format.h> <filesystem>)
smelt_compile_in_groups(smelt ${sources})
# What `smelt exec` puts on PATH.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/lib/smelt/bin)
foreach(tool mlton mllex mlyacc ml-lex ml-yacc)
  file(CREATE_LINK ../../../bin/smelt ${PROJECT_BINARY_DIR}/lib/smelt/bin/${tool} SYMBOLIC)
endforeach()
# Takes long to optimise. With no optimisation at all, its copies of the standard library's inline
# functions would slow the whole command.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -Og
                                                        SKIP_PRECOMPILE_HEADERS ON
                                                        SKIP_UNITY_BUILD_INCLUSION ON)
