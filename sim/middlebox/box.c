#include "sim/middlebox/box.h"

#include <stdlib.h>

void box_definition_free(struct box_definition *box)
{
    VECTOR_EACH (struct agent_definition, agent, box->agents) {
        free(agent->name);
        free(agent->secret);
    }
    free(box->agents.items);
    free(box->pools.items);
    free(box->name);
    free(box->secret);
    *box = (struct box_definition){0};
}
