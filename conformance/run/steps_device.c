/* The steps that act on the device as a whole, and those that only knock on its door. */
#include "conformance/run/actor.h"
#include "conformance/scenario/verify.h"
#include "sim/wire/simco3_diagnose.h"

#define POLL_INTERVAL (50 * MILLISECOND)
#define DIAGNOSIS_TIME (500 * MILLISECOND)

static const uint8_t plain_se[] = {1, 1, 0, 8, 0, 0, 0, 1, 0, 1, 0, 4, 3, 0, 0, 0};

static void on_knock_finished(struct knock *knock)
{
    execution_wake(knock->context);
}

static void knock_as_owner(struct execution *execution, enum transport transport,
                           struct span greeting, sim_time patience)
{
    const struct testbed *testbed = execution->stage->testbed;
    struct calling calling = execution->stage->profile->agents[ROLE_OWNER].calling;
    calling.transport = transport;
    execution->knock.finished = on_knock_finished;
    execution->knock.context = execution;
    knock_start(&execution->knock, testbed->scheduler, testbed->dialer, &calling, greeting,
                execution_now(execution) + patience);
}

static void knock_with_se(struct execution *execution, enum transport transport)
{
    knock_as_owner(execution, transport, (struct span){plain_se, sizeof(plain_se)},
                   execution->stage->profile->timeout);
}

static bool was_welcomed(const struct knock *knock)
{
    return knock->answer.size >= SIMCO3_HEADER_SIZE && knock->answer.data[0] == SIMCO3_POSITIVE;
}

/* A TLS stack may refuse in any way it likes, so all that is judged is that no session starts. */
enum progress step_knock(struct execution *execution, struct values *values)
{
    enum transport transport =
        value_keyword(values, "transport", knock_transports, 0, TRANSPORT_PLAIN);
    const char *name = transport == TRANSPORT_PLAIN ? "plain TCP" : "TLS 1.1";
    if (execution->phase++ == 0)
        knock_with_se(execution, transport);
    if (!execution->knock.done)
        return WAITING;
    bool welcomed = was_welcomed(&execution->knock);
    execution_log(execution, "knock", "SE over %s is %s", name,
                  welcomed ? "accepted" : "not accepted");
    if (!welcomed || transport == TRANSPORT_OLD_TLS)
        execution_proved(execution, step_text(values->step, "checks"), PROOF_EXERCISED);
    if (!welcomed)
        return DONE;
    struct finding *finding =
        execution_disproved(execution, values->step, "SE over %s was accepted", name);
    finding_show_frame(finding, (struct span){execution->knock.answer.data, SIMCO3_HEADER_SIZE});
    if (transport == TRANSPORT_PLAIN) {
        finding->acceptable = memory_copy_text(
            "0x0326 transport not secure enough, then closing\nany refusal by the TLS layer");
        execution_fail(execution, finding);
    } else {
        finding->kind = FINDING_NOTE;
        finding->ruling = 29;
        execution->scope.report(&execution->scope, finding);
    }
    return DONE;
}

enum progress diagnose_target(struct execution *execution)
{
    static const uint8_t swapped_se[] = {1, 1, 8, 0, 1, 0, 0, 0, 1, 0, 4, 0, 3, 0, 0, 0};
    struct knock *knock = &execution->knock;
    struct finding *cause = execution->result.cause;
    enum { TRY_TLS = 1, TRY_TEXT, TRY_LITTLE_ENDIAN };
    if (execution->inner_phase && !knock->done)
        return WAITING;
    cause->hint = execution->inner_phase ? simco3_diagnose(buffer_span(&knock->answer))
                                         : execution->trouble->hint;
    if (execution->inner_phase == TRY_TLS && knock->connected)
        cause->hint = execution->stage->profile->tls.enabled
                          ? NULL
                          : "a TLS server is on this port; try --tls";
    if (cause->hint || execution->trouble->kind != FINDING_VIOLATION ||
        execution->inner_phase == TRY_LITTLE_ENDIAN || *execution->stage->testbed->interruptions)
        return DONE;
    if (++execution->inner_phase == TRY_TLS)
        knock_as_owner(execution, TRANSPORT_ANY_TLS, (struct span){0}, DIAGNOSIS_TIME);
    else if (execution->inner_phase == TRY_TEXT)
        knock_as_owner(execution, TRANSPORT_USUAL, span_of_text("hello\r\n\r\n"), DIAGNOSIS_TIME);
    else
        knock_as_owner(execution, TRANSPORT_USUAL, (struct span){swapped_se, sizeof(swapped_se)},
                       DIAGNOSIS_TIME);
    return WAITING;
}

static enum progress poll_later(struct execution *execution, const char *what)
{
    if (execution_now(execution) >= execution->until) {
        execution_give_up(execution, VERDICT_ERROR, "%s within the profile's time for commands",
                          what);
        return DONE;
    }
    execution_reached(execution, execution_now(execution) + POLL_INTERVAL);
    return WAITING;
}

/* DONE when the order has been carried out, or the scenario stopped. */
static enum progress carry_out(struct execution *execution, enum order order)
{
    struct testbed *testbed = execution->stage->testbed;
    const char *name = order == ORDER_RESTART ? "restart" : "end-sessions";
    bool begin = execution->phase++ == 0;
    struct buffer how = {0};
    if (begin) {
        execution->until = execution_now(execution) + execution->stage->profile->command_timeout;
        execution_log(execution, "device", "%s", name);
    }
    enum command_state state = testbed->order(testbed, order, begin, &how);
    if (state == COMMAND_FAILED)
        execution_give_up(execution, VERDICT_ERROR, "the %s command %s", name, buffer_text(&how));
    buffer_free(&how);
    return state == COMMAND_RUNNING ? poll_later(execution, "the command did not end") : DONE;
}

enum progress step_restart(struct execution *execution, struct values *values)
{
    enum { NOT_KNOCKED, KNOCKING, PAUSING };
    (void)values;
    VECTOR_EACH (struct actor *, actor, execution->actors)
        actor_close(*actor, STREAM_FINISH);
    if (!execution->features.capabilities.persistent)
        oracle_doubt_rules(&execution->scope);
    if (carry_out(execution, ORDER_RESTART) != DONE || execution->act != ACT_STEPS)
        return WAITING;
    if (execution->inner_phase != KNOCKING) {
        execution->inner_phase = KNOCKING;
        knock_with_se(execution, TRANSPORT_USUAL);
    }
    if (!execution->knock.done || was_welcomed(&execution->knock))
        return execution->knock.done ? DONE : WAITING;
    execution->inner_phase = PAUSING;
    return poll_later(execution, "the target did not come back");
}

enum progress step_end_sessions(struct execution *execution, struct values *values)
{
    (void)values;
    execution->sessions_may_end = true;
    if (carry_out(execution, ORDER_END_SESSIONS) != DONE || execution->act != ACT_STEPS)
        return WAITING;
    if (execution->inner_phase++ == 0)
        execution->until = execution_now(execution) + execution->stage->profile->timeout;
    VECTOR_EACH (struct actor *, actor, execution->actors)
        if (actor_ready(*actor))
            return poll_later(execution, "the end-sessions command ended no session");
    execution->sessions_may_end = false;
    return DONE;
}

enum progress step_configure(struct execution *execution, struct values *values)
{
    configure_box(values, execution->stage->testbed->box);
    execution_log(execution, "device", "configured");
    return DONE;
}
