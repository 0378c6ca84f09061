/*
 * Gives a box of tests/mutants/boxes what the simulator otherwise lacks, or reaches only after
 * billions of requests, so that the code for it runs:
 *
 * - The box's agent-share holds until a restart, as on a real port.
 * - Each new connection sets the counters of identifiers to just before they wrap.
 * - If the box has at most 1,000 rules, all its keys have the same hash.
 * - If it lists a certificate, each agent but the monitor presents one. Its name is the address.
 *   Otherwise the denied agent comes from an address that the box does not list.
 */
#ifndef TESTS_MUTANTS_SURROUNDINGS_H
#define TESTS_MUTANTS_SURROUNDINGS_H

#include "conformance/runner/testbed.h"

/* They hold from the testbed's next renewal on. Only one testbed can have them at a time. */
void surroundings_start(struct simulated_testbed *testbed);

/* Call it after the testbed was freed. */
void surroundings_end(void);

#endif
