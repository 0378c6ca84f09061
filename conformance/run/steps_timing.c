/* The steps that wait, and those that assert something of what has happened. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/files/xml.h"
#include "conformance/run/actor.h"

/* Attempts shift their trigger by steps of this, so that no timer of the target's keeps step with
 * it. */
#define KEEP_STAGGER (300 * MILLISECOND)

enum progress settle(struct execution *execution)
{
    if (execution->inner_phase == 0) {
        VECTOR_EACH (struct actor *, actor, execution->actors) {
            if (actor_ready(*actor))
                actor_ask(*actor, (struct simco3_message){.type = SIMCO3_PRL}, NULL);
            actor_send(*actor, NULL);
        }
        execution->inner_phase = 1;
        return AGAIN;
    }
    if (execution->inner_phase == 1)
        execution->until = execution_now(execution) + execution->stage->profile->tolerances.grace;
    execution->inner_phase = 2;
    sim_time owed = oracle_owed_until(&execution->scope);
    if (!execution_reached(execution, MAX_OF(execution->until, owed)))
        return WAITING;
    execution->inner_phase = 0;
    oracle_settle(&execution->scope);
    return DONE;
}

enum progress step_settle(struct execution *execution, struct values *values)
{
    (void)values;
    return settle(execution);
}

enum progress step_wait(struct execution *execution, struct values *values)
{
    const char *name = step_text(values->step, "expiry");
    if (!name) {
        if (execution->phase++ == 0)
            execution->until = execution_now(execution) + value_duration(values, "seconds", 0);
        execution->waited_until = MAX_OF(execution->waited_until, execution->until);
        return execution_reached(execution, execution->until) ? DONE : WAITING;
    }
    const struct known_rule *rule = execution->awaited_expiry = values_rule(values, name);
    if (!rule || rule->end != RULE_LIVES)
        return DONE;
    /* The oracle ends the rule when the ARE comes, or when the tolerance has run out. */
    execution->waited_until = MAX_OF(execution->waited_until, rule->latest_end);
    return WAITING;
}

enum progress step_keep(struct execution *execution, struct values *values)
{
    if (execution->phase++ == 0)
        execution->until = execution_now(execution) + execution->attempt.number % 3 * KEEP_STAGGER;
    if (!execution_reached(execution, execution->until))
        return WAITING;
    execution->keep = values->step;
    return DONE;
}

static bool has_heard(const struct actor *actor, uint32_t pid, struct values *values)
{
    bool any_lifetime = !step_text(values->step, "lifetime");
    uint32_t lifetime = value_number(values, "lifetime", UINT32_MAX, 0);
    sim_time tolerance = actor->execution->stage->profile->tolerances.lifetime;
    VECTOR_EACH (const struct rule_event, event, actor->events) {
        bool remains = event->lifetime && event->lifetime < lifetime &&
                       (lifetime - event->lifetime) * SECOND <= tolerance;
        if (event->pid == pid && (any_lifetime || event->lifetime == lifetime || remains))
            return true;
    }
    return false;
}

static bool excused_by_note(const struct execution *execution)
{
    VECTOR_EACH (struct finding *const, note, execution->result.notes)
        if ((*note)->ruling == 25)
            return true;
    return false;
}

enum progress step_are(struct execution *execution, struct values *values)
{
    enum progress progress = settle(execution);
    const struct actor *actor = actor_named(execution, step_agent(values->step));
    const struct known_rule *rule = values_rule(values, step_text(values->step, "rule"));
    if (progress != DONE || !actor || !rule)
        return progress;
    bool wanted = value_keyword(values, "heard", flag_names, 0, true);
    if (has_heard(actor, rule->pid, values) == wanted)
        execution_proved(execution, step_text(values->step, "checks"), PROOF_EXERCISED);
    else if (!(wanted && actor->role == rule->owner && excused_by_note(execution)))
        execution_fail(execution,
                       execution_disproved(execution, values->step,
                                           "the agent \"%s\" got %s ARE for pid %" PRIu32,
                                           actor->name, wanted ? "no such" : "an", rule->pid));
    return DONE;
}

enum progress step_check(struct execution *execution, struct values *values)
{
    bool equal_wanted = step_text(values->step, "equals") != NULL;
    char *value = memory_copy_text(value_text(values, "value", true));
    const char *other = value_text(values, equal_wanted ? "equals" : "differs", true);
    if (execution_values_ok(execution, values) && (strcmp(value, other) == 0) != equal_wanted)
        execution_fail(execution,
                       execution_disproved(execution, values->step, "%s is %s, and must %sbe %s",
                                           step_text(values->step, "value"), value,
                                           equal_wanted ? "" : "not ", other));
    execution_proved(execution, step_text(values->step, "checks"), PROOF_EXERCISED);
    free(value);
    return DONE;
}
