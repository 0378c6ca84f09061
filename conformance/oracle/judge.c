#include "conformance/oracle/judge.h"

const struct judge *judge_of(enum dialect dialect)
{
    static const struct judge *const judges[] = {
#define X(NAME, name) &name##_judge,
        DIALECTS(X)
#undef X
    };
    return judges[dialect];
}
