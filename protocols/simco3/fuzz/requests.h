/* The fuzzer's generator for SIMCO 3.0. */
#ifndef PROTOCOLS_SIMCO3_FUZZ_REQUESTS_H
#define PROTOCOLS_SIMCO3_FUZZ_REQUESTS_H

#include "fuzz/generator.h"
#include "protocols/simco3/codec/message.h"

/* The `request` of struct generator. */
struct step *simco3_generate_request(struct sequence *sequence, const struct fuzz_agent *agent);

/* Sets both endpoints. If `like` is not NULL, copies its IP protocol and port range. */
void simco3_add_endpoints(struct sequence *sequence, struct step *step,
                          const struct known_rule *like);
/* Whether the endpoint on that side must not get a port wildcard that the target would grant. */
bool simco3_needs_port(const struct sequence *sequence, enum side side);
const char *simco3_any_protocol(struct sequence *sequence); /* except UDP */

/* Gives a valid request an undefined or unsupported value, or a wrong structure. */
void simco3_add_defect(struct sequence *sequence, struct step *request);

/* "$host4", "$peer6" and so on: an address on that side, in an IP version that the target has. */
const char *simco3_announced_address(const struct sequence *sequence, enum side side);

extern const struct fuzz_action simco3_actions[], simco3_final_actions[];

#endif
