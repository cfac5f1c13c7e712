// Samples of the CPU time of the thread that runs Standard ML code.
#pragma once

void smelt_timer_start(void);
// In between, no sample is added. A pause charges the time that no sample has yet had.
void smelt_timer_pause(void);
void smelt_timer_resume(void);
