// All that a program has of the sampler if it does not sample itself.
#include "runtime/profile/sampler.h"

bool smelt_samples_allocation;
int smelt_timer_signal;
void (*volatile smelt_timer_chosen)(int);
