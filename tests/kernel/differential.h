/* Random rules and packets, through the kernel and the virtual dataplane alike. */
#ifndef TESTS_KERNEL_DIFFERENTIAL_H
#define TESTS_KERNEL_DIFFERENTIAL_H

#include <stdbool.h>
#include <stdint.h>

/* Explains a difference in TAP comments. */
bool dataplanes_agree(const char *box_name, uint64_t seed);

#endif
