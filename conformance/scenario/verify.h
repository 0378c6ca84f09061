/* Finds a scenario's mistakes without running it, and what it needs in order to run. */
#ifndef CONFORMANCE_SCENARIO_VERIFY_H
#define CONFORMANCE_SCENARIO_VERIFY_H

#include "conformance/scenario/values.h"

enum { MOST_REPEATS = 1000000 };

/* Sets `roles` and `touches_rules`, and `alone` where the steps call for it. */
bool scenario_verify(struct scenario *scenario, const struct catalogue *catalogue,
                     struct buffer *error);

extern const struct keyword knock_transports[];

/* Applies a <configure> step. */
void configure_box(struct values *values, struct box_definition *box);

/* The role of a <connect> or <open>: as given, else the agent's name if that is one, else owner. */
enum role step_role(struct values *values);

#endif
