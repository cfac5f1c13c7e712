cmake_minimum_required(VERSION 3.25)
project(Smelt VERSION 0.1.0 LANGUAGES C CXX ASM)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# Designated initialisers leave the other members at their defaults on purpose.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # g++ spends a tenth of its time on these passes and on collecting its own garbage.
  string(APPEND CMAKE_CXX_FLAGS " -fno-schedule-insns2 -fno-ipa-icf -fno-devirtualize"
                                " -fno-tree-vectorize --param ggc-min-heapsize=700000")
endif()

option(SMELT_CHECKED "Check every index, as the tests do" OFF)
if(SMELT_CHECKED)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -D_GLIBCXX_ASSERTIONS")
  # Only under the compiler that CI uses. Each other one has false reports of its own.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_compile_options(-Werror)
  endif()
endif()

set(SMELT_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize takes them")
if(SMELT_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -D_GLIBCXX_ASSERTIONS")
  # Other compilers and other inlining bring other warnings, which the ordinary build judges.
  string(APPEND CMAKE_CXX_FLAGS " -w -fsanitize=${SMELT_SANITIZE} -fno-sanitize-recover=all")
  set(SMELT_JEMALLOC OFF CACHE BOOL "")
endif()

find_package(Threads REQUIRED)
find_package(absl REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

# Files of one folder share their templates, so compiling them in groups takes half the time. A group
# never spans folders, so a new file disturbs only its neighbours.
function(smelt_compile_in_groups target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE folder)
    cmake_path(GET folder PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} folder)
    list(LENGTH files_${folder} count)
    list(APPEND files_${folder} ${source})
    math(EXPR group "${count} / 12")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder}_${group})
  endforeach()
endfunction()

add_subdirectory(core)
add_subdirectory(runtime)

# These mostly wait for the system and the compiler, and their headers take long to optimise.
block()
  string(REPLACE -O2 -O1 CMAKE_CXX_FLAGS_RELEASE ${CMAKE_CXX_FLAGS_RELEASE})
  add_subdirectory(protocol)
  add_subdirectory(server)
  add_subdirectory(clients/cli)
endblock()

include(clients/cmake/Packaging.cmake)

option(SMELT_TESTS "Build the unit tests" ON)
if(SMELT_TESTS)
  add_subdirectory(tests/unit EXCLUDE_FROM_ALL)
  add_subdirectory(tests/fuzz EXCLUDE_FROM_ALL)
endif()
