/* The connection of one agent of a running scenario. Private to the runner and the steps. */
#ifndef CONFORMANCE_RUNNER_AGENT_CONNECTION_H
#define CONFORMANCE_RUNNER_AGENT_CONNECTION_H

#include "conformance/runner/steps.h"
#include "sim/midcom/client/client.h"

/* A request that has had no reply yet. */
struct awaited {
    uint32_t tid;
    bool has_tid;            /* if not, no reply can be for it */
    const struct step *step; /* NULL for the runner's own requests */
    struct expectation expectation;
    void (*take)(struct agent_connection *agent, struct span reply);
    uint16_t type; /* 0 if it has none */
    size_t unsent; /* the size of its datagram, while that is in `outgoing` */
};

/* A notification of a rule's new lifetime. */
struct rule_event {
    uint32_t pid, lifetime;
};

struct agent_connection {
    struct client client;
    struct credentials credentials; /* borrows from the role's in the profile */
    struct dialer *dialer;
    struct execution *execution;
    const char *name;
    enum role role;
    bool for_teardown;   /* it was opened after the steps */
    bool expendable;     /* a <fill> is opening it, so silence or a close is a refusal */
    void *in_oracle;     /* the oracle's connection */
    void *own;           /* the protocol's */
    unsigned connection; /* its number in the transcript; 0 if no marks are kept */

    struct buffer outgoing;   /* queued, or being written */
    struct buffer shown;      /* the same with tokens zeroed */
    struct buffer unfinished; /* the start of a message whose end no step has sent yet */
    size_t written, pieces;   /* octets and writes of `outgoing` so far */
    struct split split;
    struct timer writer, deadline;
    VECTOR(struct awaited) awaited;
    bool is_active;                   /* it is in the execution's `active` */
    bool pipelined;                   /* its latest write held several requests */
    sim_time waiting_since;           /* its latest write or reply */
    sim_time replied_at;              /* its latest reply */
    sim_time ending_since;            /* the latest message that left its session ended */
    struct connection_probe *control; /* see agent_connection_deadline.c; or NULL */

    struct datagram_requests *datagrams; /* see agent_connection_datagrams.c; or NULL */

    bool counted;      /* in the `connections` of the execution and the context */
    bool beyond_limit; /* it was dialled while the execution had all that the target serves */
    enum { REOPEN_NO, REOPEN_DIAL, REOPEN_SESSION } reopen; /* after an idle close */

    bool has_received;
    bool last_step_worked; /* its latest reply was positive, and answered a step */
    size_t replies, refusals;
    sim_time last_written;
    size_t explained, unexplained; /* unsolicited messages, for the flood limit */
    VECTOR(struct rule_event) events;
};

/* Starts to connect. The execution owns the result. `name` is borrowed. */
struct agent_connection *agent_connection_dial(struct execution *execution, const char *name,
                                               enum role role);
/* The same towards another middlebox than the testbed's. */
struct agent_connection *agent_connection_dial_through(struct execution *execution,
                                                       struct dialer *dialer, const char *name,
                                                       enum role role);
void agent_connection_free(struct agent_connection *agent);

/* The latest connection of that name, or NULL. */
struct agent_connection *execution_find_agent(const struct execution *execution, const char *name);

/* The step's agent if it is still connected; else stops the scenario and returns NULL. */
struct agent_connection *execution_step_agent(struct execution *execution, const struct step *step);

/* As the oracle sees it. */
struct connection_state agent_connection_state(const struct agent_connection *agent);
/* What its deadline is for. */
struct wait agent_connection_wait(const struct agent_connection *agent);
/* It is connecting, or waiting for a reply. */
bool agent_connection_awaits_target(const struct agent_connection *agent);
/* It is connecting, writing, or waiting for a reply. */
bool agent_connection_busy(const struct agent_connection *agent);
/* It has a connection whose session has not ended. */
bool agent_connection_connected(const struct agent_connection *agent);

/* In an open session, and between messages. */
bool agent_connection_ready(const struct agent_connection *agent);

/* Queues the step's request. */
void agent_connection_prepare(struct agent_connection *agent, struct values *values);

/* Queues requests of the runner's own. `take`, unless NULL, gets each reply, and may send more. */
void agent_connection_ask(struct agent_connection *agent, struct span requests,
                          void (*take)(struct agent_connection *agent, struct span reply));

/* Makes what was queued last a request of the step, with its `expect`, `checks` and `name`. */
void agent_connection_ask_for_step(struct agent_connection *agent, struct values *values);

/* Records that a session has opened; the first one gives the suite its features. */
void agent_connection_opened(struct agent_connection *agent,
                             const struct capabilities *capabilities);

/* Answers the middlebox's challenge. If no token can be made, stops the scenario and fails. */
bool agent_connection_authenticate(struct agent_connection *agent);

/* Sends what is queued, in one write unless `split` is given. */
void agent_connection_send(struct agent_connection *agent, const struct split *split);
/* The object stays valid. Closing it again is harmless. */
void agent_connection_close(struct agent_connection *agent, enum stream_ending ending);

/* Puts it into the execution's `active`. */
void agent_connection_activate(struct agent_connection *agent);

/*
 * If the target closed the connection for being idle and the step needs it, takes one step towards
 * a new one and returns true.
 */
bool agent_connection_reopen(struct agent_connection *agent, const struct step *step);

/* Restart the deadline on a reply or a write. Notifications do not extend it. */
void agent_connection_restart_deadline(struct agent_connection *agent);
void agent_connection_stop_deadline(struct agent_connection *agent);
void agent_connection_on_deadline(struct timer *timer);
/* Tells the run's patience how long the reply took that has just come. */
void agent_connection_time_reply(struct agent_connection *agent);
/* Closes it, and stops the scenario because of the missing reply that `what` describes. */
void agent_connection_give_up(struct agent_connection *agent, const char *what);

/* Judges and takes one message. `tid` is that of struct exchange for a datagram, and else 0. */
void agent_connection_receive(struct agent_connection *agent, struct span frame, uint32_t tid);

/* agent_connection_send() for a protocol of datagrams. */
void agent_connection_send_datagrams(struct agent_connection *agent);
/* Whether a request has been sent too few times for loss to be ruled out. */
bool agent_connection_may_have_lost(const struct agent_connection *agent);
/* Stops all retransmission, and closes the requests' sockets. */
void agent_connection_close_datagrams(struct agent_connection *agent);

/* These add to the transcript, with secrets zeroed. */
void agent_connection_record(struct agent_connection *agent, enum entry_kind kind,
                             struct span frame);
void agent_connection_record_outgoing(struct agent_connection *agent);
void agent_connection_mark(struct agent_connection *agent, enum mark_kind kind, struct span octets);
/* Marks the connection's end, after any octets that came and made no whole message. */
void agent_connection_mark_end(struct agent_connection *agent, enum mark_kind kind);

/* Compares a judged reply with what its step needs or asserts. */
void agent_connection_take_reply(struct agent_connection *agent, struct span frame,
                                 const struct exchange *exchange);

/* Stops the scenario if a request that needed a reply has got none. */
void agent_connection_conclude(struct agent_connection *agent);

#endif
