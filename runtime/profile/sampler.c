// When sampling starts, and when the profile is written: at an exit, before an `exec`, and when a
// signal would end the program. Only the process that began writes it.
#define _GNU_SOURCE
#include "runtime/profile/sampler.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/gc/heap.h"
#include "runtime/profile/allocations.h"
#include "runtime/profile/output.h"
#include "runtime/profile/table_parts.h"
#include "runtime/profile/timer.h"

static pid_t owner;
static char path[2 * PATH_MAX];

// The program may change its folder later.
static void choosePath(void) {
  static const char variable[] = "SMELT_PROFILE_OUTPUT";
  const char* name = getenv(variable);
  name = name != NULL && *name != '\0' ? name : "mlmon.out";
  char folder[PATH_MAX];
  const bool isRelative = *name != '/' && getcwd(folder, sizeof folder) != NULL;
  (void)snprintf(path, sizeof path, "%s%s%s", isRelative ? folder : "", isRelative ? "/" : "",
                 name);
  unsetenv(variable);
}

void smelt_sampling_save(void) {
  if (owner == 0 || getpid() != owner) {
    return;
  }
  smelt_timer_pause();
  smelt_profile_write(path);
  smelt_timer_resume();
}

static void saveAtExit(void) {
  smelt_allocations_settle(smelt_heap_statistics().allocatedBytes);
  smelt_sampler_save();
}

static void saveAndEnd(int number) {
  smelt_sampler_save();
  (void)signal(number, SIG_DFL);
  (void)raise(number);
}

static void saveBefore(int number) {
  struct sigaction action;
  if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
    action = (struct sigaction){.sa_handler = saveAndEnd, .sa_flags = SA_ONSTACK};
    sigfillset(&action.sa_mask);
    sigaction(number, &action, NULL);
  }
}

void smelt_sampling_start(void) {
  if (smelt_sampling == NULL) {
    return;
  }
  owner = getpid();
  choosePath();
  (void)atexit(saveAtExit);
  saveBefore(SIGHUP);
  saveBefore(SIGINT);
  saveBefore(SIGTERM);
  if (smelt_sampling->samplesAllocation != 0) {
    smelt_allocations_start();
  }
  if (smelt_sampling->samplesTime != 0) {
    smelt_timer_start();
  }
}
