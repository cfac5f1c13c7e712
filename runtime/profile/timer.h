// Samples of the CPU time of the thread that runs Standard ML code.
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

void smelt_timer_start(void);
// In between, no sample is added. A pause charges the time that no sample has yet had.
void smelt_timer_pause(void);
void smelt_timer_resume(void);

// The timer's signal, or zero. The program must not block it, and what the program chooses for it
// goes here instead, to be applied to the signals that are not the timer's.
extern int smelt_timer_signal;
extern void (*volatile smelt_timer_chosen)(int);
