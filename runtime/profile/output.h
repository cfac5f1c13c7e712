// Writes the samples as a profile.
#pragma once

// It warns if it cannot. A signal handler may call it.
void smelt_profile_write(const char* path);
