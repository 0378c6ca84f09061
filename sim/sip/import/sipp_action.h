/* Arithmetic on a scenario's variables, which counts its loops and times its pauses. */
#ifndef SIM_SIP_IMPORT_SIPP_ACTION_H
#define SIM_SIP_IMPORT_SIPP_ACTION_H

enum sipp_operation {
    SIPP_FORGET, /* the value comes from a message, a file or the like */
    SIPP_ASSIGN,
    SIPP_ADD,
    SIPP_SUBTRACT,
    SIPP_MULTIPLY,
    SIPP_DIVIDE,
    SIPP_TEST,
};
enum { SIPP_LESS = 1, SIPP_EQUAL = 2, SIPP_GREATER = 4 };

struct sipp_action {
    enum sipp_operation operation;
    unsigned target, left; /* variables */
    unsigned right;        /* a variable, or 0 for `value` */
    double value;
    unsigned true_if; /* of a test: a set of SIPP_LESS and so on */
};

/* The target's new value. `values` is by variable, and NAN is a value that is not known. */
double sipp_action_result(const struct sipp_action *action, const double *values);

#endif
