# What every compiled program links with: start-up, the collector, and the C behind the Basis.
file(GLOB settings CONFIGURE_DEPENDS settings/*.c)
file(GLOB sources CONFIGURE_DEPENDS *.c gc/*.c profile/*.c system/*.c x64/*.S)
add_library(smelt_runtime STATIC ${sources} ${settings})
target_include_directories(smelt_runtime PRIVATE ${PROJECT_SOURCE_DIR})
# It also goes into libraries, each of which keeps its copy to itself. Programs are never linked with
# the sanitizers that may check the daemon.
target_compile_options(smelt_runtime PRIVATE -O2 -fPIC -fvisibility=hidden -fno-sanitize=all
                                             -ffunction-sections)
set_target_properties(
  smelt_runtime
  PROPERTIES OUTPUT_NAME smelt-runtime
             C_STANDARD 17
             ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/smelt)

# The part that the daemon uses too.
add_library(smelt_settings STATIC ${settings})
target_include_directories(smelt_settings PUBLIC ${PROJECT_SOURCE_DIR})
set_target_properties(smelt_settings PROPERTIES C_STANDARD 17)
