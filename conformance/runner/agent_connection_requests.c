/* Requests, and what their replies mean for the scenario. The oracle has judged them by now. */
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/agent_connection.h"
#include "conformance/runner/runner_ops.h"

/* `other_agent`, unless NULL, names the agent whose secrets a step copies. */
static struct sender sender_of(struct agent_connection *agent, const char *other_agent)
{
    const struct agent_connection *other =
        other_agent ? execution_find_agent(agent->execution, other_agent) : NULL;
    struct sender sender = {&agent->client.next_tid,
                            agent->client.credentials,
                            {agent->client.challenge.data, agent->client.challenge.size},
                            &agent->client.token,
                            .own = agent->own};
    if (other) {
        sender.other_own = other->own;
        sender.other_challenge = buffer_span(&other->client.challenge);
        sender.other_token = buffer_span(&other->client.token);
        sender.other_middlebox_token = buffer_span(&other->client.middlebox_token);
    }
    return sender;
}

/* The bytes may hold any number of requests, which then share the expectation. */
static void await_each(struct agent_connection *agent, struct span requests, struct awaited awaited)
{
    const struct codec *codec = agent->execution->context->codec;
    for (size_t size = 1; size && requests.size; requests = span_from(requests, size)) {
        struct message_header header = {0};
        size = codec->measure(requests);
        awaited.has_tid = codec_read_header(agent->execution->context->protocol, requests, &header);
        awaited.tid = header.tid;
        awaited.type = header.type;
        awaited.unsent = codec->datagrams ? size : 0;
        awaited.has_tid &= !codec->datagrams;
        if (size || awaited.has_tid)
            *VECTOR_PUSH(agent->awaited) = awaited;
    }
}

static void forget_name(struct agent_connection *agent, const struct step *step)
{
    if (step_text(step, "name"))
        environment_name_rule(&agent->execution->environment, step_text(step, "name"), NULL);
}

void agent_connection_prepare(struct agent_connection *agent, struct values *values)
{
    struct sender sender = sender_of(agent, step_text(values->step, "copy"));
    size_t start = agent->outgoing.size;
    request_build(values, &sender, &agent->outgoing);
    agent_connection_activate(agent);
    struct awaited awaited = {.step = values->step, .expectation = request_expectation(values)};
    if (!agent_connection_state(agent).mid_message)
        await_each(agent, span_from(buffer_span(&agent->outgoing), start), awaited);
    forget_name(agent, values->step);
}

void agent_connection_ask(struct agent_connection *agent, struct span requests,
                          void (*take)(struct agent_connection *agent, struct span reply))
{
    buffer_append(&agent->outgoing, requests.data, requests.size);
    agent_connection_activate(agent);
    await_each(agent, requests, (struct awaited){.expectation.expected = EXPECT_ANY, .take = take});
}

void agent_connection_ask_for_step(struct agent_connection *agent, struct values *values)
{
    struct awaited *awaited = &agent->awaited.items[agent->awaited.count - 1];
    awaited->step = values->step;
    awaited->expectation = request_expectation(values);
    forget_name(agent, values->step);
}

static struct awaited take_awaited(struct agent_connection *agent, uint32_t tid)
{
    const struct execution *execution = agent->execution;
    for (size_t i = 0; i < agent->awaited.count; i++) {
        struct awaited found = agent->awaited.items[i];
        if (!found.has_tid || found.tid != tid)
            continue;
        memmove(&agent->awaited.items[i], &agent->awaited.items[i + 1],
                (--agent->awaited.count - i) * sizeof(found));
        return found;
    }
    /* A request whose last octets a <raw> step sent belongs to that step. */
    struct awaited completed = {.expectation.expected = EXPECT_ANY};
    if (execution->phase == EXECUTION_STEPS) {
        struct values values = {.environment = &execution->environment,
                                .step =
                                    &execution->attempt.scenario->steps.items[execution->position]};
        if (values.step->kind == STEP_RAW)
            completed =
                (struct awaited){tid, true, values.step, request_expectation(&values), NULL};
        values_free(&values);
    }
    return completed;
}

void agent_connection_opened(struct agent_connection *agent,
                             const struct capabilities *capabilities)
{
    struct execution *execution = agent->execution;
    struct suite *suite = execution->context->suite;
    struct features *features = &suite->features;
    execution->had_session = true;
    agent->expendable = false; /* a close is no longer a refusal */
    if (agent->role == ROLE_ADMIN || !suite->has_features)
        execution->context->admin_may_disable = capabilities->disable_rules;
    if (suite->has_features)
        return;
    features->capabilities = *capabilities;
    features->challenges = agent->client.challenge.data != NULL;
    features->authentication =
        features->challenges && credentials_can_answer(agent->client.credentials);
    features->fresh_tokens =
        features->challenges && credentials_are_fresh(agent->client.credentials);
    suite->has_features = true;
    execution->features = *features;
}

static bool same_class(const struct expectation *expectation, uint16_t reply)
{
    for (size_t i = 0; i < expectation->type_count; i++)
        if (expectation->codec->class_of(expectation->types[i]) ==
            expectation->codec->class_of(reply))
            return true;
    return expectation->codec->class_of(reply) == MESSAGE_NOTIFICATION &&
           expectation->expected != EXPECT_SUCCESS;
}

/* Whether the scenario can go on as it was written. */
static bool reply_suits_step(const struct agent_connection *agent, const struct awaited *awaited,
                             const struct exchange *exchange)
{
    const struct expectation *expectation = &awaited->expectation;
    uint16_t reply = exchange->reply_type;
    if (awaited->step->kind == STEP_OPEN && agent_connection_state(agent).phase == PHASE_NOAUTH &&
        expectation->codec->class_of(reply) == MESSAGE_POSITIVE)
        return true;
    /* A step that takes any reply still counts on its rule, which some excuses end. */
    if (exchange->judgement == JUDGED_FREEDOM && expectation->expected != EXPECT_TYPES)
        return expectation->expected == EXPECT_ANY &&
               !(exchange->rule && exchange->rule->end == RULE_DELETED);
    return expectation_met(expectation, reply) ||
           (exchange->judgement == JUDGED_TOLERATED && same_class(expectation, reply));
}

/* As in "the PER request". The caller frees it. */
static char *name_request(const struct agent_connection *agent, const struct awaited *awaited)
{
    const struct codec *codec = agent->execution->context->codec;
    const char *name =
        codec->class_of(awaited->type) == MESSAGE_REQUEST ? codec->type_name(awaited->type) : NULL;
    if (!name)
        return memory_copy_text("the request");
    return text_format("the %s%s", name, strstr(name, "equest") ? "" : " request");
}

static void take_unsuitable(struct agent_connection *agent, const struct awaited *awaited,
                            struct span frame, const struct exchange *exchange)
{
    struct execution *execution = agent->execution;
    char *request = name_request(agent, awaited);
    bool asserted = awaited->expectation.stated && exchange->judgement == JUDGED_CORRECT &&
                    !exchange->uncertain;
    bool lacks_credentials =
        exchange->reply_type == execution->context->runner_ops->authentication_failed &&
        !credentials_can_answer(agent->client.credentials);
    struct buffer text = {0};
    execution->context->codec->print_type(&text, exchange->reply_type);
    struct finding *finding =
        asserted
            ? execution_violation(execution, awaited->step, "%s was answered with %s", request,
                                  buffer_text(&text))
            : finding_new(
                  FINDING_FREEDOM, NULL, "%s was answered with %s%s", request, buffer_text(&text),
                  lacks_credentials ? "; give the agent a token or secret in a profile" : "");
    buffer_clear(&text);
    if (asserted) {
        expectation_print(&text, &awaited->expectation);
        finding->acceptable = buffer_take(&text);
    }
    finding_show_frame(finding, execution->context->protocol, frame);
    if (asserted)
        execution_fail(execution, finding);
    else
        execution_stop(execution, VERDICT_INCONCLUSIVE, finding);
    buffer_free(&text);
    free(request);
}

static void note_first_grant(const struct agent_connection *agent)
{
    struct run_context *context = agent->execution->context;
    sim_time delay = MAX_OF(agent->replied_at - agent->waiting_since, 1);
    agent->execution->had_rule = true;
    if (!context->quickest_grant || delay < context->quickest_grant)
        context->quickest_grant = delay;
}

void agent_connection_take_reply(struct agent_connection *agent, struct span frame,
                                 const struct exchange *exchange)
{
    struct execution *execution = agent->execution;
    struct awaited awaited = take_awaited(agent, exchange->tid);
    bool positive = execution->context->codec->class_of(exchange->reply_type) == MESSAGE_POSITIVE;
    agent->replies++;
    agent->last_step_worked = positive && awaited.step;
    if (!execution->had_rule && positive && exchange->rule && exchange->rule->action == RULE_ENABLE)
        note_first_grant(agent);
    excuses_take_reply(agent, &awaited, frame, exchange);
    if (awaited.take)
        awaited.take(agent, frame);
    if (!awaited.step || execution->phase != EXECUTION_STEPS)
        return;
    const char *name = step_text(awaited.step, "name");
    execution->environment.reply = exchange->reply_type;
    if (name && positive)
        environment_name_rule(&execution->environment, name, exchange->rule);
    execution->saw_freedom |= exchange->judgement == JUDGED_FREEDOM;
    if (!reply_suits_step(agent, &awaited, exchange))
        take_unsuitable(agent, &awaited, frame, exchange);
    else if (exchange->judgement != JUDGED_FREEDOM || awaited.expectation.expected == EXPECT_TYPES)
        execution_pass_step(execution, awaited.step);
}

static void give_up_unanswered(struct agent_connection *agent, const struct awaited *awaited)
{
    char *request = name_request(agent, awaited);
    execution_give_up(agent->execution, VERDICT_INCONCLUSIVE,
                      "the session ended before %s was answered", request);
    free(request);
}

void agent_connection_conclude(struct agent_connection *agent)
{
    bool mid_message =
        agent_connection_connected(agent) && agent_connection_state(agent).mid_message;
    VECTOR_EACH (const struct awaited, awaited, agent->awaited) {
        enum expected expected = awaited->expectation.expected;
        if (expected == EXPECT_NO_REPLY)
            execution_pass_step(agent->execution, awaited->step);
        else if (expected != EXPECT_ANY && !mid_message)
            give_up_unanswered(agent, awaited);
    }
    agent->awaited.count = 0;
}
