/* What a target can do, as the words of `needs` and `if`. */
#ifndef CONFORMANCE_SCENARIO_FEATURES_H
#define CONFORMANCE_SCENARIO_FEATURES_H

#include "sim/core/midcom.h"

struct features {
    struct capabilities capabilities;
    bool authentication; /* it challenges the owner */
};

/* False if no feature has that name. */
bool feature_lookup(const struct features *features, const char *name, bool *present);
void feature_offer_names(struct suggestion *suggestion);

#endif
