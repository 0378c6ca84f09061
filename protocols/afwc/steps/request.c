/* A <pinhole> or <close> is a whole exchange: Start, Offer, Request and Response. */
#include <inttypes.h>
#include <string.h>

#include "protocols/afwc/steps/steps.h"

enum { MOST_EXTRA_WAIT = 60 };

static void take_offer(struct agent_connection *agent, struct span reply)
{
    struct afwc_agent *own = afwc_agent_of(agent);
    struct message_header header;
    if (codec_read_header(agent->execution->context->protocol, reply, &header) &&
        header.type == AFWC_OFFER)
        *VECTOR_PUSH(own->offers.fresh) = own->offers.latest;
}

/* NULL if the step's agent was not opened. */
static struct afwc_agent *agent_of_step(struct execution *execution, const struct step *step)
{
    struct agent_connection *agent = execution_find_agent(execution, step_agent(step));
    return agent ? afwc_agent_of(agent) : NULL;
}

/* Sends a Start for each of the steps that needs one. */
static void fetch_offers(struct execution *execution, const struct step *first, size_t count,
                         uint32_t repeats)
{
    for (const struct step *step = first; step < first + count; step++) {
        struct afwc_agent *own = agent_of_step(execution, step);
        if (own)
            own->offers.fresh.count = own->offers.taken = own->wanted = 0;
    }
    for (const struct step *step = first; step < first + count; step++) {
        struct values values = {.environment = &execution->environment, .step = step};
        struct agent_connection *agent = NULL;
        if (afwc_needs_start(&values) && values_condition(&values, step_text(step, "if"), NULL))
            agent = execution_step_agent(execution, step);
        for (uint32_t i = 0; agent && i < repeats; i++, afwc_agent_of(agent)->wanted++)
            afwc_ask_start(agent, take_offer);
        values_free(&values);
    }
    VECTOR_EACH (struct agent_connection *, agent, execution->active)
        agent_connection_send(*agent, NULL);
}

static bool has_offers(struct execution *execution, const struct step *first, size_t count)
{
    for (const struct step *step = first; step < first + count; step++) {
        const struct afwc_agent *own = agent_of_step(execution, step);
        if (own && own->offers.fresh.count < own->wanted)
            execution_give_up(execution, VERDICT_INCONCLUSIVE, "a Start got no Offer");
    }
    return execution->phase == EXECUTION_STEPS;
}

/* Skips the scenario if the target's authorizations are not as the step assumes. */
static bool fits_authorizations(struct execution *execution, const struct step *step)
{
    const struct agent_connection *agent = execution_find_agent(execution, step_agent(step));
    struct values values = {.environment = &execution->environment, .step = step};
    struct afwc_message request = afwc_message_make(execution->context->protocol, AFWC_REQUEST, 0);
    if (agent && step->kind == STEP_REQUEST && step->verb == AFWC_STEP_PINHOLE &&
        afwc_oracle_offer(agent->in_oracle)->elements.count &&
        afwc_step_exceeds(&values) != AFWC_ANY_HOLDER &&
        values_condition(&values, step_text(step, "if"), NULL)) {
        enum afwc_name exceeds = afwc_step_exceeds(&values);
        afwc_step_traffic(&values, &request);
        bool has_edge = afwc_step_overstep(&values, afwc_oracle_offer(agent->in_oracle), &request);
        struct afwc_authority authority =
            afwc_authority_for(afwc_oracle_offer(agent->in_oracle), &request);
        if (!values.problem.size && exceeds && (!has_edge || authority.lacking != exceeds))
            execution_give_up(execution, VERDICT_SKIP,
                              "needs a target whose %s exclude this traffic",
                              keyword_name(afwc_names, exceeds));
        else if (!values.problem.size && !exceeds && !authority.is_sure)
            execution_give_up(execution, VERDICT_SKIP,
                              "needs a target whose authorizations include this traffic");
    }
    afwc_message_free(&request);
    values_free(&values);
    return execution->phase == EXECUTION_STEPS;
}

enum progress afwc_step_request(struct execution *execution, struct values *values)
{
    if (execution->routine_state++ == 0) {
        fetch_offers(execution, values->step, 1, 1);
        return PROGRESS_AGAIN;
    }
    if (!execution->step_state &&
        !(has_offers(execution, values->step, 1) && fits_authorizations(execution, values->step)))
        return PROGRESS_AGAIN;
    return step_request(execution, values);
}

/* The Starts are sent first, so that the Requests can share one write. */
enum progress afwc_step_pipeline(struct execution *execution, struct values *values)
{
    const struct step *step = values->step;
    uint32_t left = pipeline_iterations(execution, values) - execution->step_state;
    if (left && execution->routine_state++ % 2 == 0) {
        fetch_offers(execution, step + 1, step->children,
                     MIN_OF(left, MAX_OF(pipeline_iterations_per_write(execution, step),
                                         (uint32_t)PIPELINE_ITERATIONS_PER_WRITE)));
        return PROGRESS_AGAIN;
    }
    bool ready = !left || has_offers(execution, step + 1, step->children);
    for (size_t i = 1; ready && !execution->step_state && i <= step->children; i++)
        ready = fits_authorizations(execution, step + i);
    return ready ? step_pipeline(execution, values) : PROGRESS_AGAIN;
}

/* The duration asked for is a minimum (6.1.3), so the target may grant much more. */
enum progress afwc_step_wait(struct execution *execution, struct values *values)
{
    const char *name = step_text(values->step, "expiry");
    const struct known_rule *rule = name ? values_rule(values, name) : NULL;
    if (!rule || rule->granted <= (uint64_t)rule->requested + MOST_EXTRA_WAIT)
        return step_wait(execution, values);
    execution_give_up(execution, VERDICT_INCONCLUSIVE,
                      "the target granted %" PRIu32 " s, which is too long to wait", rule->granted);
    return PROGRESS_DONE;
}

static const struct afwc_element *epoch_of(const struct agent_connection *agent)
{
    return afwc_find(afwc_oracle_offer(agent->in_oracle), AFWC_EPOCH);
}

enum progress afwc_step_epoch(struct execution *execution, struct values *values)
{
    const struct step *step = values->step;
    bool same = step_text(step, "same-as") != NULL;
    const char *name = step_text(step, same ? "same-as" : "differs-from");
    const struct agent_connection *agent = execution_find_agent(execution, step_agent(step));
    const struct agent_connection *other = execution_find_agent(execution, name);
    if (!agent || !other)
        values_fail(values, "the agent \"%s\" was not opened", other ? step_agent(step) : name);
    else if (!epoch_of(agent) || !epoch_of(other))
        execution_give_up(execution, VERDICT_SKIP, "needs a target whose Offers have an EPOCH");
    else
        execution_assert(
            execution, step,
            same == (memcmp(epoch_of(agent)->epoch, epoch_of(other)->epoch, AFWC_EPOCH_SIZE) == 0),
            "the EPOCH has %s", same ? "changed" : "stayed the same");
    return PROGRESS_DONE;
}
