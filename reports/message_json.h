/* A reply or notification as a JSON object. The keys are a contract: see docs/send.md. */
#ifndef REPORTS_MESSAGE_JSON_H
#define REPORTS_MESSAGE_JSON_H

#include <jansson.h>

#include "sim/wire/simco3.h"

/* The caller releases it. Challenges and tokens are left out. */
json_t *message_json(const struct simco3_message *message);

#endif
