// A CPU timer fires only at the kernel's tick, which is too seldom for a short run. So where the
// system allows it, a `perf` event adds more samples of user code. Neither can interrupt a call
// that waits. Each sample is charged the CPU time since the one before, so the rate may change, and
// the total is exact.
#define _GNU_SOURCE
#include "runtime/profile/timer.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/perf_event.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#include "runtime/profile/sampler.h"
#include "runtime/profile/samples.h"
#include "runtime/profile/table.h"

// In nanoseconds. On a virtual machine each of the event's interrupts can take 40 microseconds. Its
// period is out of step with the ticks.
enum {
  firstPeriod = 470 * 1000,
  middlePeriod = 2300 * 1000,
  lastPeriod = 4700 * 1000,
  tickPeriod = 4 * 1000 * 1000,
  second = 1000 * 1000 * 1000
};
enum {
  samplesBeforeMiddle = 64,
  samplesBeforeLast = 256,
  // A long run is sampled ever less often, so that the samples take little memory.
  samplesPerDoubling = 1 << 15,
  // Out of the way of the numbers that a program expects to get.
  firstHighDescriptor = 200
};

static int event = -1;
static int64_t eventSamples;
// The thread's CPU time, as far as samples have been charged with it.
static int64_t charged;
static volatile bool isPaused;
static volatile bool isCollecting;
static _Atomic uint64_t collectorTime;

static int64_t cpuTime(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * second + time.tv_nsec;
}

// The time that this signal stands for, or zero.
static int64_t timeFor(const siginfo_t* info, const greg_t* registers) {
  const int64_t due = cpuTime() - charged;
  // Only ticks see a system call, so it gets all of theirs, and the next samples that much less.
  // The `syscall` instruction leaves its return address in rcx.
  if (info->si_code == SI_TIMER && event >= 0 && registers[REG_RCX] == registers[REG_RIP]) {
    return (int64_t)tickPeriod * (1 + info->si_overrun);
  }
  if (info->si_code != SI_TIMER) {
    ++eventSamples;
    if (eventSamples == samplesBeforeMiddle || eventSamples == samplesBeforeLast) {
      const uint64_t period = eventSamples == samplesBeforeLast ? lastPeriod : middlePeriod;
      ioctl(event, PERF_EVENT_IOC_PERIOD, &period);
    }
  }
  return due > charged / samplesPerDoubling ? due : 0;
}

static void takeSample(const siginfo_t* info, const greg_t* registers) {
  const int64_t time = timeFor(info, registers);
  charged += time;
  if (isCollecting) {
    collectorTime += (uint64_t)time;
  } else if (time != 0) {
    // NOLINTBEGIN(performance-no-int-to-ptr)
    smelt_walk_interrupted(&smelt_interrupt_samples.walker, (Word)registers[REG_RIP],
                           (const Word*)registers[REG_RSP], (const Word*)registers[REG_RBP]);
    // NOLINTEND(performance-no-int-to-ptr)
    smelt_samples_add(&smelt_interrupt_samples, (uint64_t)time, 0);
  }
}

static void onSignal(int number, siginfo_t* info, void* interrupted) {
  const int error = errno;
  if (info->si_code != SI_TIMER && (info->si_code != POLL_IN || info->si_fd != event)) {
    if (smelt_timer_chosen != SIG_DFL && smelt_timer_chosen != SIG_IGN) {
      smelt_timer_chosen(number);
    }
  } else if (!isPaused) {
    takeSample(info, ((const ucontext_t*)interrupted)->uc_mcontext.gregs);
  }
  errno = error;
}

static void startEvent(int signal, pid_t thread) {
  struct perf_event_attr wanted = {.type = PERF_TYPE_SOFTWARE,
                                   .size = sizeof wanted,
                                   .config = PERF_COUNT_SW_TASK_CLOCK,
                                   .sample_period = firstPeriod,
                                   .exclude_kernel = 1,
                                   .exclude_hv = 1,
                                   .wakeup_events = 1};
  const int opened = (int)syscall(SYS_perf_event_open, &wanted, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
  if (opened < 0) {
    return;
  }
  event = fcntl(opened, F_DUPFD_CLOEXEC, firstHighDescriptor);
  close(opened);
  const struct f_owner_ex receiver = {F_OWNER_TID, thread};
  if (event >= 0 && (fcntl(event, F_SETOWN_EX, &receiver) != 0 ||
                     fcntl(event, F_SETSIG, signal) != 0 || fcntl(event, F_SETFL, O_ASYNC) != 0)) {
    close(event);
    event = -1;
  }
}

static void startTicks(int signal, pid_t thread) {
  struct sigevent notice = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = signal};
  notice._sigev_un._tid = thread;
  const struct itimerspec ticks = {{0, tickPeriod}, {0, tickPeriod}};
  timer_t timer = NULL;
  if (timer_create(CLOCK_THREAD_CPUTIME_ID, &notice, &timer) == 0) {
    timer_settime(timer, 0, &ticks, NULL);
  }
}

// `SIGPROF` is the program's, for `MLton.Itimer`. `SIGURG` is seldom used, and harms no program
// that meets it after an `exec`.
void smelt_timer_start(void) {
  struct sigaction action = {.sa_sigaction = onSignal,
                             .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
  struct sigaction inherited = {0};
  sigfillset(&action.sa_mask);
  sigaction(SIGURG, &action, &inherited);
  smelt_timer_chosen = inherited.sa_handler;
  sigset_t own;
  sigemptyset(&own);
  sigaddset(&own, SIGURG);
  sigprocmask(SIG_UNBLOCK, &own, NULL);
  smelt_timer_signal = SIGURG;

  isPaused = true;
  startEvent(SIGURG, gettid());
  startTicks(SIGURG, gettid());
  smelt_timer_resume();
}

void smelt_timer_pause(void) {
  isPaused = true;
  const int64_t rest = smelt_timer_signal != 0 ? cpuTime() - charged : 0;
  if (rest > 0) {
    smelt_interrupt_samples.walker.stack = (Stack){1, {smeltRuntimeNode}};
    smelt_samples_add(&smelt_interrupt_samples, (uint64_t)rest, 0);
  }
}

void smelt_timer_resume(void) {
  charged = cpuTime();
  isPaused = false;
}

// The stack cannot be read while the collector moves its watermarks.
void smelt_timer_collection_begins(void) { isCollecting = true; }

void smelt_timer_collection_ends(const Context* context) {
  isCollecting = false;
  if (collectorTime != 0) {
    smelt_walk_context(&smelt_direct_samples.walker, smeltCollectorNode, context);
    smelt_samples_add(&smelt_direct_samples, atomic_exchange(&collectorTime, 0), 0);
  }
}
