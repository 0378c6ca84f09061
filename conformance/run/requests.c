/* Requests, and what their replies mean for the scenario. The oracle has judged them by now. */
#include <stdlib.h>
#include <string.h>

#include "conformance/run/actor.h"
#include "sim/wire/simco3_print.h"

static struct sender sender_of(struct actor *actor, const char *other_name)
{
    const struct actor *other = other_name ? actor_named(actor->execution, other_name) : NULL;
    struct sender sender = {&actor->agent.next_tid,
                            actor->agent.credentials,
                            {actor->challenge.data, actor->challenge.size},
                            &actor->token};
    if (other) {
        sender.other_challenge = buffer_span(&other->challenge);
        sender.other_token = buffer_span(&other->token);
        sender.other_middlebox_token = buffer_span(&other->middlebox_token);
    }
    return sender;
}

void actor_prepare(struct actor *actor, struct values *values)
{
    struct sender sender = sender_of(actor, step_text(values->step, "copy"));
    size_t start = actor->outgoing.size;
    request_build(values, &sender, &actor->outgoing);
    struct awaited awaited = {.step = values->step, .expectation = request_expectation(values)};
    /* Raw bytes may hold any number of requests; they share the step's expectation. */
    for (size_t at = start; at + SIMCO3_HEADER_SIZE <= actor->outgoing.size;
         at += (size_t)SIMCO3_HEADER_SIZE + load_u16(actor->outgoing.data + at + 2)) {
        awaited.tid = load_u32(actor->outgoing.data + at + 4);
        if (!oracle_mid_message(actor->judged))
            *VECTOR_PUSH(actor->awaited) = awaited;
    }
    if (step_text(values->step, "name"))
        environment_name_rule(&actor->execution->environment, step_text(values->step, "name"),
                              NULL);
}

void actor_ask(struct actor *actor, struct simco3_message request,
               void (*take)(struct actor *actor, const struct simco3_message *reply))
{
    request.tid = actor->agent.next_tid++;
    simco3_encode(&actor->outgoing, &request);
    *VECTOR_PUSH(actor->awaited) =
        (struct awaited){.tid = request.tid, .expectation.expected = EXPECT_ANY, .take = take};
}

void actor_ask_authentication(struct actor *actor)
{
    struct sender sender = sender_of(actor, NULL);
    struct values values = {.step = &(struct step){.kind = STEP_SA}};
    *VECTOR_PUSH(actor->awaited) =
        (struct awaited){.tid = actor->agent.next_tid, .expectation.expected = EXPECT_ANY};
    request_build_authentication(&values, &sender, &actor->outgoing);
    if (!execution_values_ok(actor->execution, &values))
        buffer_clear(&actor->outgoing);
    values_free(&values);
}

static struct awaited take_awaited(struct actor *actor, uint32_t tid)
{
    const struct execution *execution = actor->execution;
    for (size_t i = 0; i < actor->awaited.count; i++) {
        struct awaited found = actor->awaited.items[i];
        if (found.tid != tid)
            continue;
        memmove(&actor->awaited.items[i], &actor->awaited.items[i + 1],
                (--actor->awaited.count - i) * sizeof(found));
        return found;
    }
    /* A request that raw bytes have completed is that step's. */
    struct awaited completed = {.expectation.expected = EXPECT_ANY};
    if (execution->act == ACT_STEPS) {
        struct values values = {.environment = &execution->environment,
                                .step =
                                    &execution->attempt.scenario->steps.items[execution->position]};
        if (values.step->kind == STEP_RAW)
            completed = (struct awaited){tid, values.step, request_expectation(&values), NULL};
        values_free(&values);
    }
    return completed;
}

static void learn_from(struct actor *actor, const struct simco3_message *reply)
{
    struct execution *execution = actor->execution;
    struct suite *suite = execution->stage->suite;
    if (reply->type == SIMCO3_SA_REPLY && simco3_has(reply, SIMCO3_CHALLENGE)) {
        buffer_clear(&actor->challenge);
        buffer_extend(&actor->challenge, 0);
        buffer_append(&actor->challenge, reply->challenge.data, reply->challenge.size);
    }
    if (reply->type == SIMCO3_SA_REPLY)
        buffer_append(&actor->middlebox_token, reply->token.data, reply->token.size);
    if (reply->type != SIMCO3_SE_REPLY || !simco3_has(reply, SIMCO3_CAPABILITIES))
        return;
    execution->had_session = true;
    if (actor->role == ROLE_ADMIN)
        execution->stage->admin_may_disable = reply->capabilities.disable_rules;
    if (!suite->has_features) {
        struct features *features = &suite->features;
        features->capabilities = reply->capabilities;
        features->challenges = actor->challenge.data != NULL;
        features->authentication =
            features->challenges && credentials_can_answer(actor->agent.credentials);
        features->fresh_tokens =
            features->challenges && credentials_are_fresh(actor->agent.credentials);
        suite->has_features = true;
        execution->stage->admin_may_disable = reply->capabilities.disable_rules;
        execution->features = *features;
    }
}

static bool same_polarity(const struct expectation *expectation, uint16_t reply)
{
    for (size_t i = 0; i < expectation->type_count; i++)
        if (simco3_basic_type(expectation->types[i]) == simco3_basic_type(reply))
            return true;
    return reply == SIMCO3_BFM && expectation->expected != EXPECT_SUCCESS;
}

/* Whether the scenario can go on as it was written. */
static bool suits(const struct awaited *awaited, const struct exchange *exchange)
{
    const struct expectation *expectation = &awaited->expectation;
    uint16_t reply = exchange->reply_type;
    if (awaited->step->kind == STEP_OPEN && reply == SIMCO3_SA_REPLY)
        return true;
    if (exchange->standing == STANDING_FREEDOM && expectation->expected != EXPECT_TYPES)
        return expectation->expected == EXPECT_ANY;
    return expectation_met(expectation, reply) ||
           (exchange->standing == STANDING_TOLERATED && same_polarity(expectation, reply));
}

static void take_unsuitable(struct actor *actor, const struct awaited *awaited, struct span frame,
                            const struct exchange *exchange)
{
    struct execution *execution = actor->execution;
    const char *step = keyword_name(step_names, awaited->step->kind);
    bool asserted =
        awaited->expectation.stated && exchange->standing == STANDING_RIGHT && !exchange->uncertain;
    bool lacks_credentials = exchange->reply_type == SIMCO3_AUTHENTICATION_FAILED &&
                             !credentials_can_answer(actor->agent.credentials);
    struct buffer text = {0};
    simco3_print_type(&text, exchange->reply_type);
    struct finding *finding =
        asserted
            ? execution_disproved(execution, awaited->step, "<%s> was answered with %s", step,
                                  buffer_text(&text))
            : finding_new(
                  FINDING_FREEDOM, NULL, "<%s> was answered with %s%s", step, buffer_text(&text),
                  lacks_credentials ? "; give the agent a token or secret in a profile" : "");
    buffer_clear(&text);
    if (asserted) {
        expectation_print(&text, &awaited->expectation);
        finding->acceptable = buffer_take(&text);
    }
    finding_show_frame(finding, frame);
    if (exchange->if_repeated && !execution->charge) {
        execution->charge = finding_new(FINDING_VIOLATION, exchange->if_repeated,
                                        "%s in each attempt", finding->summary);
        finding_show_frame(execution->charge, frame);
    }
    if (asserted)
        execution_fail(execution, finding);
    else
        execution_stop(execution, VERDICT_INCONCLUSIVE, finding);
    buffer_free(&text);
}

void actor_take_reply(struct actor *actor, struct span frame, const struct exchange *exchange)
{
    struct execution *execution = actor->execution;
    struct awaited awaited = take_awaited(actor, exchange->tid);
    struct simco3_message reply;
    simco3_decode(frame, &reply, NULL);
    actor->replies++;
    actor->last_reply = reply.type;
    learn_from(actor, &reply);
    execution->had_rule |= reply.type == SIMCO3_PER_REPLY && exchange->rule;
    if (awaited.take)
        awaited.take(actor, &reply);
    if (!awaited.step || execution->act != ACT_STEPS)
        return;
    const char *name = step_text(awaited.step, "name");
    if (name && simco3_basic_type(reply.type) == SIMCO3_POSITIVE)
        environment_name_rule(&execution->environment, name, exchange->rule);
    execution->saw_freedom |= exchange->standing == STANDING_FREEDOM;
    if (!suits(&awaited, exchange))
        take_unsuitable(actor, &awaited, frame, exchange);
    else if (exchange->standing != STANDING_FREEDOM || awaited.expectation.expected == EXPECT_TYPES)
        execution_proved(execution, step_text(awaited.step, "checks"), PROOF_EXERCISED);
}

void actor_conclude(struct actor *actor)
{
    bool mid_message = actor_connected(actor) && oracle_mid_message(actor->judged);
    VECTOR_EACH (const struct awaited, awaited, actor->awaited) {
        enum expected expected = awaited->expectation.expected;
        if (expected == EXPECT_NO_REPLY)
            execution_proved(actor->execution, step_text(awaited->step, "checks"), PROOF_EXERCISED);
        else if (expected != EXPECT_ANY && !mid_message)
            execution_give_up(actor->execution, VERDICT_INCONCLUSIVE,
                              "the session ended before <%s> was answered",
                              keyword_name(step_names, awaited->step->kind));
    }
    actor->awaited.count = 0;
}
