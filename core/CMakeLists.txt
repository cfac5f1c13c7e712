# One library a folder. Which folder may include which is in `.ci/layers.py`.
function(smelt_component name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(smelt_${name} STATIC ${sources})
  smelt_compile_in_groups(smelt_${name} ${sources})
  if(NOT name STREQUAL base)
    target_precompile_headers(smelt_${name} REUSE_FROM smelt_base)
  endif()
  target_include_directories(smelt_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(smelt_${name} PUBLIC ${ARGN})
endfunction()

smelt_component(base absl::flat_hash_map absl::flat_hash_set absl::inlined_vector fmt::fmt xxhash
                Threads::Threads)
# Parsing these is a third of the cost of a typical file. The inlined vector is not among them,
# because g++ forgets the pragmas around a precompiled header.
target_precompile_headers(
  smelt_base PRIVATE base/abseil.hpp <absl/container/flat_hash_map.h> <absl/container/flat_hash_set.h>
  <fmt/format.h> <algorithm> <array> <atomic> <chrono> <deque>
  <functional> <map> <memory> <mutex> <numeric> <optional> <ranges> <set> <span> <string> <variant>
  <vector>)
smelt_component(memo smelt_base)
smelt_component(syntax smelt_memo)
smelt_component(generate smelt_syntax)
smelt_component(typed smelt_base)
find_package(ZLIB REQUIRED)
smelt_component(profile smelt_typed ZLIB::ZLIB)
smelt_component(elaborate smelt_generate smelt_typed gmp)
smelt_component(mono smelt_typed smelt_memo)
smelt_component(specialize smelt_elaborate smelt_mono smelt_profile)
smelt_component(cps smelt_specialize)
smelt_component(flow smelt_cps)
smelt_component(reach smelt_flow)
smelt_component(ssa smelt_memo)
smelt_component(closure smelt_reach smelt_ssa)
smelt_component(optimize smelt_ssa)
smelt_component(backend smelt_ssa Zydis)
smelt_component(pipeline smelt_closure smelt_optimize smelt_backend)
smelt_component(ide smelt_elaborate)

# A request spends little time in these, and they take long to optimise.
foreach(name generate profile pipeline ide)
  target_compile_options(smelt_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
