// What happens to signals. A set of them is a word with bit n - 1 for signal n.
#define _GNU_SOURCE
#include "runtime/system/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/time.h>
#include <unistd.h>

#include "runtime/start.h"
#include "runtime/system/stack_faults.h"

enum { SignalCount = 64 };

volatile bool smelt_interrupt_due;
int32_t smelt_atomic_depth;
// The signals whose handlers have yet to run. `MLton.Thread` reads it too.
_Atomic uint64_t smelt_pending_signals;

static void doNothing(int signal) { (void)signal; }

// Unlike an ignored signal, one that is caught gets its default back in the programs that this one
// starts. A library leaves the choice to its host.
void smelt_survive_closed_pipes(void) {
  static bool done = false;
  if (done || isLibrary()) {
    return;
  }
  done = true;
  struct sigaction current;
  if (sigaction(SIGPIPE, NULL, &current) == 0 && current.sa_handler == SIG_DFL) {
    const struct sigaction action = {.sa_handler = doNothing, .sa_flags = SA_RESTART | SA_ONSTACK};
    sigaction(SIGPIPE, &action, NULL);
  }
}

static sigset_t setOf(uint64_t signals) {
  sigset_t set;
  sigemptyset(&set);
  for (int signal = 1; signal <= SignalCount; signal++) {
    if ((signals >> (signal - 1) & 1) != 0) {
      sigaddset(&set, signal);
    }
  }
  return set;
}

// `how` is SIG_BLOCK, SIG_UNBLOCK or SIG_SETMASK. Returns the set that was blocked before.
uint64_t smelt_signal_mask(int how, uint64_t signals) {
  const sigset_t wanted = setOf(signals);
  sigset_t previous;
  sigemptyset(&previous);
  sigprocmask(how, &wanted, &previous);
  uint64_t blocked = 0;
  for (int signal = 1; signal <= SignalCount; signal++) {
    blocked |= (uint64_t)(sigismember(&previous, signal) == 1) << (signal - 1);
  }
  return blocked;
}

void smelt_signal_suspend(uint64_t blocked) {
  const sigset_t set = setOf(blocked);
  sigsuspend(&set);
}

// 1 if it is ignored, 0 if not, and -1 if there is no such signal.
int smelt_signal_is_ignored(int signal) {
  struct sigaction action;
  return smelt_signal_action(signal, NULL, &action) != 0 ? -1 : action.sa_handler == SIG_IGN;
}

static void markPending(int signal) {
  atomic_fetch_or(&smelt_pending_signals, (uint64_t)1 << (signal - 1));
  smelt_interrupt_due = true;
}

// `choice` is 0 for the default action, 1 to ignore the signal, and 2 to handle it at a poll. A
// system call is never restarted here, so that the handler can run first.
int smelt_signal_choose(int signal, int choice) {
  // Once this has run, a later write leaves the program's own choice alone.
  smelt_survive_closed_pipes();
  void (*const handlers[])(int) = {SIG_DFL, SIG_IGN, markPending};
  const struct sigaction action = {.sa_handler = handlers[choice], .sa_flags = SA_ONSTACK};
  return smelt_signal_action(signal, &action, NULL);
}

void smelt_signals_release(void) {
  for (int number = 1; number <= SignalCount; number++) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == markPending) {
      (void)signal(number, SIG_DFL);
    }
  }
}

bool smelt_signals_wait(void) { return smelt_pending_signals != 0; }
uint64_t smelt_signals_take(void) { return atomic_exchange(&smelt_pending_signals, 0); }

void smelt_atomic_end(void) {
  if (--smelt_atomic_depth == 0 && smelt_pending_signals != 0) {
    smelt_interrupt_due = true;
  }
}

// The parent's signals are not the child's.
int smelt_fork(void) {
  const uint64_t blocked = smelt_signal_mask(SIG_BLOCK, UINT64_MAX);
  const int child = fork();
  if (child == 0) {
    smelt_pending_signals = 0;
  }
  smelt_signal_mask(SIG_SETMASK, blocked);
  return child;
}

// `timer` is ITIMER_REAL or one of its kind. The times are in nanoseconds.
int smelt_set_timer(int timer, int64_t interval, int64_t value) {
  // A time below a microsecond must not become zero, which stops the timer.
  const int64_t every = interval / 1000 + (interval % 1000 != 0);
  const int64_t first = value / 1000 + (value % 1000 != 0);
  const struct itimerval setting = {{every / 1000000, every % 1000000},
                                    {first / 1000000, first % 1000000}};
  return setitimer(timer, &setting, NULL);
}
