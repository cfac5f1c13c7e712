# What every compiled program links with: start-up, the collector, and the C behind the Basis.
file(GLOB settings CONFIGURE_DEPENDS settings/*.c)
file(GLOB sources CONFIGURE_DEPENDS *.c gc/*.c gc/major/*.c profile/*.c system/*.c x64/*.S)
add_library(smelt_runtime STATIC ${sources} ${settings})
target_include_directories(smelt_runtime PRIVATE ${PROJECT_SOURCE_DIR})
# It also goes into libraries, each of which keeps its copy to itself. Programs are never linked with
# the sanitizers that may check the daemon.
target_compile_options(smelt_runtime PRIVATE -O2 -fPIC -fvisibility=hidden -fno-sanitize=all
                                             -ffunction-sections -mpopcnt)
set_target_properties(
  smelt_runtime
  PROPERTIES OUTPUT_NAME smelt-runtime
             C_STANDARD 17
             ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/smelt)

set(start_up ${PROJECT_BINARY_DIR}/lib/smelt/libsmelt-start.a)
add_custom_command(
  OUTPUT ${start_up}
  COMMAND
    ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_C_COMPILER} -DAR=${CMAKE_AR} -DNM=${CMAKE_NM}
    -DRUNTIME=$<TARGET_FILE:smelt_runtime> -DOUTPUT=${start_up} -P
    ${CMAKE_CURRENT_SOURCE_DIR}/start_up.cmake
  DEPENDS smelt_runtime start_up.cmake
  VERBATIM)
add_custom_target(smelt_start_up DEPENDS ${start_up})

# The part that the daemon uses too.
add_library(smelt_settings STATIC ${settings})
target_include_directories(smelt_settings PUBLIC ${PROJECT_SOURCE_DIR})
set_target_properties(smelt_settings PROPERTIES C_STANDARD 17)
