// Starting other programs. A list of strings arrives as their count and their text, each string
// with its terminator; a negative count for the environment means the present one.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime/profile/sampler.h"

enum { StandardStreams = 3 };

char** smelt_environment(void) { return environ; }

static char** unpack(char** table, char* text, int64_t count) {
  for (int64_t i = 0; i < count; i++) {
    *table++ = text;
    text += strlen(text) + 1;
  }
  *table++ = NULL;
  return table;
}

// The arguments and then the variables, in one allocation. Null if there is no memory.
static char** makeTables(char* arguments, int64_t count, char* variables, int64_t size,
                         char*** environment) {
  char** table = (char**)calloc((size_t)(count + (size > 0 ? size : 0) + 2), sizeof(char*));
  if (table != NULL) {
    char** second = unpack(table, arguments, count);
    unpack(second, variables, size);
    *environment = size < 0 ? environ : second;
  }
  return table;
}

int smelt_exec(const char* path, int search, char* arguments, int64_t count, char* variables,
               int64_t size) {
  char** environment = NULL;
  char** table = makeTables(arguments, count, variables, size, &environment);
  if (table != NULL) {
    smelt_sampler_save();
    (search ? execvpe : execve)(path, table, environment);
    free((void*)table);
  }
  return -1;
}

// `streams` become descriptors 0, 1 and 2. Returns the new process, or -1.
int smelt_spawn(const char* path, int search, char* arguments, int64_t count, char* variables,
                int64_t size, const int* streams) {
  char** environment = NULL;
  char** table = makeTables(arguments, count, variables, size, &environment);
  if (table == NULL) {
    return -1;
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  // A source may itself be one of the three targets, so each is first copied out of their way.
  int copies[StandardStreams];
  int error = 0;
  for (int i = 0; i < StandardStreams; i++) {
    copies[i] = fcntl(streams[i], F_DUPFD_CLOEXEC, StandardStreams);
    if (copies[i] >= 0) {
      error = error != 0 ? error : posix_spawn_file_actions_adddup2(&actions, copies[i], i);
    } else if (streams[i] != i || errno != EBADF) {
      error = errno;
    }
  }
  pid_t child = -1;
  if (error == 0) {
    error = (search ? posix_spawnp : posix_spawn)(&child, path, &actions, NULL, table, environment);
  }
  for (int i = 0; i < StandardStreams; i++) {
    if (copies[i] >= 0) {
      close(copies[i]);
    }
  }
  posix_spawn_file_actions_destroy(&actions);
  free((void*)table);
  errno = error;
  return error == 0 ? child : -1;
}
