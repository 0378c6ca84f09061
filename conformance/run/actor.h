/* An agent of a running scenario, with its connection. Private to the runner. */
#ifndef CONFORMANCE_RUN_ACTOR_H
#define CONFORMANCE_RUN_ACTOR_H

#include "conformance/run/steps.h"

struct awaited {
    uint32_t tid;
    const struct step *step; /* NULL for the runner's own requests */
    struct expectation expectation;
    void (*take)(struct actor *actor, const struct simco3_message *reply);
};

struct rule_event {
    uint32_t pid, lifetime;
};

struct actor {
    struct simco3_agent agent;
    struct execution *execution;
    const char *name;
    enum role role;
    struct oracle_connection *judged;
    unsigned connection; /* its number in the transcript; 0 if no marks are kept */

    struct buffer outgoing;
    struct buffer shown;      /* the same with tokens zeroed */
    struct buffer unfinished; /* the start of a message whose end no step has sent yet */
    size_t written, pieces;
    struct split split;
    struct timer writer, deadline;
    VECTOR(struct awaited) awaited;

    bool has_heard;
    size_t replies;
    uint16_t last_reply;
    struct buffer challenge; /* data is NULL without one */
    struct buffer token, middlebox_token;
    VECTOR(struct rule_event) events;
};

struct actor *actor_dial(struct execution *execution, const char *name, enum role role);
void actor_free(struct actor *actor);

/* The latest of that name, or NULL. */
struct actor *actor_named(const struct execution *execution, const char *name);

/* The step's agent if its connection can still be used; otherwise the scenario is stopped. */
struct actor *actor_of_step(struct execution *execution, const struct step *step);

bool actor_busy(const struct actor *actor);
bool actor_connected(const struct actor *actor);

/* In an open session, and between messages. */
bool actor_ready(const struct actor *actor);

/* Queues the step's request. */
void actor_prepare(struct actor *actor, struct values *values);

/* Queues a request of the runner's own. `take`, unless NULL, gets the reply. */
void actor_ask(struct actor *actor, struct simco3_message request,
               void (*take)(struct actor *actor, const struct simco3_message *reply));

/* Queues the SA request that answers the middlebox's SA reply. */
void actor_ask_authentication(struct actor *actor);

/* Sends what is queued, in one write unless `split` is given. */
void actor_send(struct actor *actor, const struct split *split);
void actor_close(struct actor *actor, enum stream_ending ending);

void actor_record(struct actor *actor, enum entry_kind kind, struct span frame);
void actor_record_outgoing(struct actor *actor);
void actor_mark(struct actor *actor, enum mark_kind kind, struct span octets);
/* Marks the connection's end, after any octets that came and made no whole message. */
void actor_mark_end(struct actor *actor, enum mark_kind kind);

/* Compares a judged reply with what its step needs or asserts. */
void actor_take_reply(struct actor *actor, struct span frame, const struct exchange *exchange);

/* Stops the scenario if a request that needed a reply has got none. */
void actor_conclude(struct actor *actor);

#endif
