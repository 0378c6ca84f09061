/* The classic first mistakes, recognised in what a target sent. */
#ifndef SIM_WIRE_SIMCO3_DIAGNOSE_H
#define SIM_WIRE_SIMCO3_DIAGNOSE_H

#include "sim/wire/simco3.h"

extern const char simco3_little_endian_hint[], simco3_tls_hint[];

/* Takes a whole or partial message. Returns a sentence, or NULL if nothing is recognised. */
const char *simco3_diagnose(struct span bytes);

#endif
