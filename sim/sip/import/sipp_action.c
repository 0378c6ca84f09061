#include "sim/sip/import/sipp_action.h"

#include <math.h>

double sipp_action_result(const struct sipp_action *action, const double *values)
{
    double old = values[action->target];
    double left = values[action->left];
    double right = action->right ? values[action->right] : action->value;
    unsigned order = left < right ? SIPP_LESS : left > right ? SIPP_GREATER : SIPP_EQUAL;
    switch (action->operation) {
    case SIPP_ASSIGN:
        return right;
    case SIPP_ADD:
        return (isnan(old) ? 0 : old) + right; /* counters are seldom initialised */
    case SIPP_SUBTRACT:
        return old - right;
    case SIPP_MULTIPLY:
        return old * right;
    case SIPP_DIVIDE:
        return right != 0 ? old / right : NAN;
    case SIPP_TEST:
        return isnan(left) || isnan(right) ? NAN : (double)((order & action->true_if) != 0);
    default:
        return NAN;
    }
}
