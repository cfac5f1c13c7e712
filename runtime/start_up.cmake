# Gathers what an executable needs of the C toolchain besides shared libraries, so that Smelt can
# write one where there is no toolchain: the entry point, the few functions that the C library keeps
# out of libc.so, and whatever the runtime uses of the compiler's own library. No linker takes part.
#
# Usage: cmake -D{COMPILER,AR,NM,RUNTIME,OUTPUT}=... -P start_up.cmake
cmake_minimum_required(VERSION 3.25)
set(folder ${OUTPUT}.parts)
file(REMOVE_RECURSE ${folder})
file(MAKE_DIRECTORY ${folder})

function(run result)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE text OUTPUT_STRIP_TRAILING_WHITESPACE
                  ERROR_VARIABLE errors RESULT_VARIABLE status WORKING_DIRECTORY ${folder})
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${ARGN}: ${errors}")
  endif()
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

run(entry ${COMPILER} -print-file-name=Scrt1.o)
run(unshared ${COMPILER} -print-file-name=libc_nonshared.a)
run(helpers ${COMPILER} -print-libgcc-file-name)
file(COPY_FILE ${entry} ${folder}/Scrt1.o)
run(ignored ${AR} x ${unshared})

# Each line is `ARCHIVE[MEMBER]: SYMBOL KIND ...`.
run(offered ${NM} --portability --print-file-name --extern-only --defined-only ${helpers})
file(GLOB unread ${folder}/*)
list(APPEND unread ${RUNTIME})
while(unread)
  run(wanted ${NM} --portability --undefined-only ${unread})
  string(REGEX MATCHALL "[A-Za-z0-9_]+ U" wanted "${wanted}")
  list(REMOVE_DUPLICATES wanted)
  list(TRANSFORM wanted REPLACE " U$" "")
  set(unread)
  foreach(symbol IN LISTS wanted)
    string(FIND "${offered}" ": ${symbol} " found)
    if(found GREATER_EQUAL 0 AND offered MATCHES "\\[([^]\n]+)\\]: ${symbol} ")
      set(member ${CMAKE_MATCH_1})
      if(NOT EXISTS ${folder}/${member})
        run(ignored ${AR} x ${helpers} ${member})
        list(APPEND unread ${folder}/${member})
      endif()
    endif()
  endforeach()
endwhile()

file(GLOB members RELATIVE ${folder} ${folder}/*)
run(ignored ${AR} rcsD new.a ${members})
file(RENAME ${folder}/new.a ${OUTPUT})
file(REMOVE_RECURSE ${folder})
