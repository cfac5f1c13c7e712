#include <stdint.h>

int32_t callback(int32_t number);

int32_t call(int32_t number) { return callback(number); }
