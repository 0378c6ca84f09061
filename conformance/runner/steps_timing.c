/* The steps <settle>, <wait>, <keep> and <check>, and the effect of a rule that ends. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/agent_connection.h"
#include "conformance/runner/runner_ops.h"

/* Each attempt delays <keep> differently, so that no timer of the target matches them all. */
#define KEEP_STAGGER (300 * MILLISECOND)

/* Some protocols grant more than is asked for. <wait each="..."> allows this many seconds. */
enum { MOST_EXTRA_LIFETIME = 5 };

/* Which ends of rules the scenario's steps have planned for, and which they forbid. */
struct rule_plan {
    const struct step *keep;                 /* the latest <keep> */
    const struct known_rule *awaited_expiry; /* of the latest <wait expiry="..."> */
    sim_time waited_until;                   /* the end of all waits so far */
};

static struct rule_plan *plan_of(struct execution *execution)
{
    if (!execution->rule_plan)
        execution->rule_plan = memory_new(sizeof(struct rule_plan));
    return execution->rule_plan;
}

/* Fills and generated sequences are many and run in turn, so they look less long for a surplus. */
static sim_time grace_of(const struct execution *execution)
{
    sim_time grace = execution->context->profile->tolerances.grace;
    bool ends_fill = execution->fill && execution->phase == EXECUTION_SETTLE;
    if (!(execution->attempt.step_generator || ends_fill) || execution->context->testbed->renew)
        return grace;
    return MIN_OF(grace, 4 * execution->features.measured.round_trip);
}

/*
 * On a slow target, a session can do without the last round trip if a step has just worked on it
 * and a rule is about to be removed through it. The oracle judges all that comes until then.
 */
static bool needs_round_trip(const struct agent_connection *agent)
{
    const struct execution *execution = agent->execution;
    sim_time since_reply = execution_now(execution) - agent->replied_at;
    if (!agent_connection_ready(agent))
        return false;
    return execution->features.fast || execution->phase != EXECUTION_SETTLE ||
           execution->result.verdict != VERDICT_PASS || execution->failed_assertion ||
           !agent->last_step_worked || since_reply >= execution->features.measured.round_trip / 4 ||
           !execution_will_remove_through(agent);
}

enum progress execution_settle(struct execution *execution)
{
    if (execution->routine_state == 0) {
        VECTOR_EACH (struct agent_connection *, agent, execution->agents) {
            if (needs_round_trip(*agent))
                execution->context->runner_ops->ask_round_trip(*agent);
            agent_connection_send(*agent, NULL);
        }
        execution->routine_state = 1;
        return PROGRESS_AGAIN;
    }
    if (execution->routine_state == 1)
        execution->until = execution_now(execution) + grace_of(execution);
    execution->routine_state = 2;
    if (!execution_await_expected(execution) || !execution_reached(execution, execution->until))
        return PROGRESS_WAITING;
    execution->routine_state = 0;
    execution->context->oracle_ops->settle(&execution->scope);
    return PROGRESS_DONE;
}

enum progress step_settle(struct execution *execution, struct values *values)
{
    (void)values;
    return execution_settle(execution);
}

/*
 * A request could make the target notice an expiry that it had missed. So while no other scenario
 * sends any, the notifications of an expiry must come without one.
 */
static enum progress await_notifications(struct execution *execution)
{
    const struct oracle_ops *ops = execution->context->oracle_ops;
    if (!execution->attempt.alone && !execution->attempt.overlaps)
        return PROGRESS_DONE;
    if (!execution_await_expected(execution))
        return PROGRESS_WAITING;
    if (ops->expected_until(&execution->scope))
        ops->settle(&execution->scope);
    return PROGRESS_DONE;
}

static enum progress wait_for_each(struct execution *execution, const char *name)
{
    struct named_rule *named = environment_rule(&execution->environment, name);
    while (named->all.count && named->all.items[named->all.count - 1]->end != RULE_LIVES)
        named->all.count--;
    if (!named->all.count)
        return await_notifications(execution);
    const struct known_rule *rule = named->all.items[named->all.count - 1];
    if (rule->granted > (uint64_t)rule->requested + MOST_EXTRA_LIFETIME)
        execution_give_up(execution, VERDICT_INCONCLUSIVE,
                          "the target granted %" PRIu32 " s, which is too long to wait",
                          rule->granted);
    plan_of(execution)->waited_until = MAX_OF(plan_of(execution)->waited_until, rule->latest_end);
    return PROGRESS_WAITING;
}

enum progress step_wait(struct execution *execution, struct values *values)
{
    struct rule_plan *plan = plan_of(execution);
    const char *name = step_text(values->step, "expiry");
    if (step_text(values->step, "each"))
        return wait_for_each(execution, step_text(values->step, "each"));
    if (!name) {
        if (execution->step_state++ == 0)
            execution->until = execution_now(execution) + value_duration(values, "seconds", 0);
        plan->waited_until = MAX_OF(plan->waited_until, execution->until);
        return execution_reached(execution, execution->until) ? PROGRESS_DONE : PROGRESS_WAITING;
    }
    const struct known_rule *rule = plan->awaited_expiry = values_rule(values, name);
    if (!rule || rule->end != RULE_LIVES)
        return await_notifications(execution);
    /* The oracle ends the rule when the notification comes, or when the tolerance has run out. */
    plan->waited_until = MAX_OF(plan->waited_until, rule->latest_end);
    return PROGRESS_WAITING;
}

enum progress step_keep(struct execution *execution, struct values *values)
{
    if (execution->step_state++ == 0)
        execution->until = execution_now(execution) + execution->attempt.number % 3 * KEEP_STAGGER;
    if (!execution_reached(execution, execution->until))
        return PROGRESS_WAITING;
    plan_of(execution)->keep = values->step;
    return PROGRESS_DONE;
}

static bool is_kept(struct execution *execution, const struct known_rule *rule)
{
    const struct step *keep = plan_of(execution)->keep;
    VECTOR_EACH (const struct named_rule, named, execution->environment.rules) {
        if (!keep || !text_has_word(step_text(keep, "rules"), named->name))
            continue;
        for (size_t i = 0; i < named->all.count; i++)
            if (named->all.items[i] == rule)
                return true;
    }
    return false;
}

static const char *noun_for(const struct execution *execution, const struct known_rule *rule)
{
    return rule->is_group ? "group" : execution->context->codec->rule_noun;
}

static void on_early_end(struct execution *execution, const struct known_rule *rule)
{
    if (is_kept(execution, rule))
        excuses_take_event(
            execution,
            execution_violation(execution, plan_of(execution)->keep,
                                "%s %" PRIu32
                                " ended long before its time, at the same point in each attempt",
                                noun_for(execution, rule), rule->pid));
    else
        excuses_take_rule_end(execution, rule);
    execution_give_up(execution, VERDICT_INCONCLUSIVE, "the target ended %s %" PRIu32 " early",
                      noun_for(execution, rule), rule->pid);
}

void rule_plan_on_end(struct oracle_scope *scope, const struct known_rule *rule)
{
    struct execution *execution = CONTAINER_OF(scope, struct execution, scope);
    const struct rule_plan *plan = plan_of(execution);
    /* When the rule would have ended, had all that was asked for been granted. */
    sim_time planned_end =
        rule->earliest_end + ((sim_time)rule->requested - rule->granted) * SECOND;
    bool planned = rule == plan->awaited_expiry || planned_end <= plan->waited_until;
    /* The first rules of a <fill> may expire while the last are still being shortened. */
    planned |= execution->fill && rule->granted >= rule->requested;
    if (rule->end == RULE_ENDED_EARLY && execution->phase <= EXECUTION_SETTLE)
        on_early_end(execution, rule);
    else if (rule->end == RULE_EXPIRED && !planned &&
             (execution->phase == EXECUTION_STEPS ||
              (execution->failed_assertion && execution->phase == EXECUTION_SETTLE)))
        execution_give_up(execution, VERDICT_INCONCLUSIVE,
                          "%s %" PRIu32 ", granted for %" PRIu32 " s, expired while it was needed",
                          noun_for(execution, rule), rule->pid, rule->granted);
    execution_wake(execution);
}

void rule_plan_conclude(struct execution *execution)
{
    const struct step *keep = plan_of(execution)->keep;
    if (keep)
        execution_pass_step(execution, keep);
}

enum progress step_check(struct execution *execution, struct values *values)
{
    bool equal_wanted = step_text(values->step, "equals") != NULL;
    char *value = memory_copy_text(value_text(values, "value", true));
    const char *other = value_text(values, equal_wanted ? "equals" : "differs", true);
    if (execution_values_ok(execution, values))
        execution_assert(execution, values->step, (strcmp(value, other) == 0) == equal_wanted,
                         "%s is %s, and must %sbe %s", step_text(values->step, "value"), value,
                         equal_wanted ? "" : "not ", other);
    free(value);
    return PROGRESS_DONE;
}
