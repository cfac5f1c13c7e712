#define _GNU_SOURCE
#include "runtime/system/stack_faults.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "runtime/gc/stack_memory.h"
#include "runtime/profile/sampler.h"

// The kernel's set of signals has bit n - 1 for signal n.
static const uint64_t faultBit = (uint64_t)1 << (SIGSEGV - 1);
enum { firstRealTimeSignal = 32 };

static bool isCaught;
static pthread_t mainThread;
// What the program believes of the signal.
static void (*volatile chosen)(int);
static volatile bool isBlocked;
static volatile bool isPending;

static void endBy(int number) {
  (void)signal(number, SIG_DFL);
  (void)raise(number);
}

static void onFault(int number, siginfo_t* info, void* unused) {
  (void)unused;
  const bool wasSent = info->si_code <= 0;
  if (wasSent && isBlocked) {
    isPending = true;
  } else if (wasSent && chosen != SIG_DFL) {
    if (chosen != SIG_IGN) {
      chosen(number);
    }
  } else if (wasSent || !smelt_is_below_stack(info->si_addr)) {
    endBy(number);
  } else if (!smelt_stack_grow(info->si_addr)) {
    static const char message[] = "Out of memory: the stack has overflowed.\n";
    const ssize_t ignored = write(STDERR_FILENO, message, sizeof message - 1);
    (void)ignored;
    smelt_sampler_save();
    _exit(1);
  }
}

static int changeMask(int how, const sigset_t* set, sigset_t* previous) {
  const bool ownsStack = isCaught && pthread_equal(pthread_self(), mainThread);
  uint64_t wanted = 0;
  if (set != NULL) {
    memcpy(&wanted, set, sizeof wanted);
  }
  const bool isNamed = (wanted & faultBit) != 0;
  // The C library keeps the first real-time signals for itself.
  const uint64_t reserved = ((uint64_t)1 << (SIGRTMIN - firstRealTimeSignal)) - 1;
  wanted &= ~(reserved << (firstRealTimeSignal - 1) | (ownsStack ? faultBit : 0));
  wanted &= ~(smelt_timer_signal != 0 ? (uint64_t)1 << (smelt_timer_signal - 1) : 0);
  uint64_t before = 0;
  if (syscall(SYS_rt_sigprocmask, how, set != NULL ? &wanted : NULL, &before, sizeof before) != 0) {
    return -1;
  }
  before |= ownsStack && isBlocked ? faultBit : 0;
  if (ownsStack && set != NULL && (isNamed || how == SIG_SETMASK)) {
    isBlocked = isNamed && how != SIG_UNBLOCK;
  }
  if (previous != NULL) {
    memcpy(previous, &before, sizeof before);
  }
  if (ownsStack && isPending && !isBlocked) {
    isPending = false;
    (void)raise(SIGSEGV);
  }
  return 0;
}

// These replace the C library's, for the Basis and for all C code that is linked into the program.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
__attribute__((weak, visibility("hidden"))) int sigprocmask(int how, const sigset_t* set,
                                                            sigset_t* previous) {
  return changeMask(how, set, previous);
}

__attribute__((weak, visibility("hidden"))) int pthread_sigmask(int how, const sigset_t* set,
                                                                sigset_t* previous) {
  return changeMask(how, set, previous) == 0 ? 0 : errno;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

void smelt_catch_stack_faults(void) {
  static char handlerStack[1 << 16];
  const stack_t alternate = {.ss_sp = handlerStack, .ss_size = sizeof handlerStack};
  const struct sigaction action = {.sa_sigaction = onFault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  struct sigaction inherited = {0};
  sigaltstack(&alternate, NULL);
  sigaction(SIGSEGV, &action, &inherited);
  chosen = inherited.sa_handler == SIG_IGN ? SIG_IGN : SIG_DFL;

  sigset_t fault;
  sigset_t blocked;
  sigemptyset(&fault);
  sigemptyset(&blocked);
  sigaddset(&fault, SIGSEGV);
  changeMask(SIG_UNBLOCK, &fault, &blocked);
  isBlocked = sigismember(&blocked, SIGSEGV) == 1;
  mainThread = pthread_self();
  isCaught = true;
}

int smelt_signal_action(int signal, const struct sigaction* action, struct sigaction* previous) {
  const bool isTimer = signal != 0 && signal == smelt_timer_signal;
  if (!isTimer && (!isCaught || signal != SIGSEGV)) {
    return sigaction(signal, action, previous);
  }
  void (*volatile * handler)(int) = isTimer ? &smelt_timer_chosen : &chosen;
  if (previous != NULL) {
    *previous = (struct sigaction){.sa_handler = *handler};
  }
  if (action != NULL) {
    *handler = action->sa_handler;
  }
  return 0;
}
