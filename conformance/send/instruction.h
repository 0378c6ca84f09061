/* One line of `simcolab send`, turned into a step of the scenario language. See docs/send.md. */
#ifndef CONFORMANCE_SEND_INSTRUCTION_H
#define CONFORMANCE_SEND_INSTRUCTION_H

#include "conformance/scenario/values.h"
#include "sim/wire/simco3.h"

enum instruction_kind { INSTRUCTION_REQUEST, INSTRUCTION_CAPABILITIES, INSTRUCTION_WATCH };

struct instruction {
    enum instruction_kind kind;
    struct step step;
    sim_time duration; /* of a watch; 0 is no limit */
    uint32_t events;   /* likewise */
};

/* Checks the verb and the keys. `count` is at least 1. Free the instruction whatever the result. */
bool instruction_parse(struct instruction *instruction, const char *const *words, size_t count,
                       struct buffer *error);
void instruction_free(struct instruction *instruction);

/* The request of `values->step`, without a TID. False if `values` has a problem. */
bool instruction_request(struct values *values, struct simco3_message *request);

#endif
