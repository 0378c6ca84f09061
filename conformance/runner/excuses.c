/* Records the functions that worked and the excuses, and grades those by what the scenario did. */
#include "conformance/runner/excuses.h"

#include "conformance/runner/agent_connection.h"
#include "conformance/runner/runner_ops.h"

/* A rule or session that ends later than this after its last use may have timed out as idle. */
#define IDLE_TIME SECOND

/* A middlebox may end a session for abuse, or for its length, once it has had this many. */
enum { TOLERATED_REFUSALS = 2, LONG_SESSION = 8 };

/* A gap in these counts only through the requirements that need them. */
static const parameter_set never_required =
    PARAMETERS_OPTIONAL | PARAMETER_OVERLAP | PARAMETER_SHORT_LIFETIME;

static struct transaction_evidence *entry_for(struct execution *execution,
                                              const struct function *function)
{
    return function->valid ? evidence_entry(&execution->result.evidence, function->request) : NULL;
}

static bool has_worked(struct execution *execution, const struct function *function)
{
    const struct transaction_evidence *entry = entry_for(execution, function);
    return entry && !((PARAMETER_TRANSACTION | function->parameters) & ~entry->worked);
}

/* No limit covers a transaction as a whole. */
static void record_excused(struct execution *execution, const struct function *function,
                           enum excuse_grade grade)
{
    struct transaction_evidence *entry = entry_for(execution, function);
    if (entry && (grade > GRADE_LIMIT || execution->attempt.scenario->shipped))
        entry->excused |= PARAMETER_TRANSACTION |
                          (grade > GRADE_LIMIT ? function->parameters & ~never_required : 0);
}

size_t excuses_count_held(const struct execution *execution, enum resource resource)
{
    size_t count = 0;
    /* The target may not have noticed yet that a connection is closed. */
    if (resource == RESOURCE_SESSION)
        return MIN_OF(execution->agents.count - 1, (size_t)ENOUGH_HELD);
    LIST_EACH (const struct known_rule, rule, execution->scope.rules, of_scope)
        if (rule->end == RULE_LIVES && rule->is_group == (resource == RESOURCE_GROUP) &&
            ++count == ENOUGH_HELD)
            break;
    return count;
}

/* The other requests of the same step: they may hold resources, or fill a queue. */
static size_t count_pipelined(const struct execution *execution)
{
    const struct excuses *excuses = &execution->excuses;
    size_t count = excuses->position == execution->position ? excuses->replies_at_position : 0;
    VECTOR_EACH (struct agent_connection *const, agent, execution->agents)
        if ((count += (*agent)->awaited.count) >= ENOUGH_HELD)
            break;
    return count;
}

/* A target with room for the control rule may still lack a certain port, or have a quota. */
static enum excuse_grade grade_shortage(const struct excuse *excuse, size_t held)
{
    enum excuse_grade grade = excuse->grade;
    if (grade == GRADE_FALSE)
        return held >= ENOUGH_HELD ? GRADE_PLAUSIBLE : grade;
    if (held >= ENOUGH_HELD)
        return GRADE_LIMIT;
    return held && !excuse->like_control ? MIN_OF(grade, GRADE_PLAUSIBLE) : grade;
}

/* Only the shipped scenarios are known to ask for nothing that a sound policy refuses. */
static enum excuse_grade grade_by_origin(const struct execution *execution,
                                         const struct awaited *awaited, enum excuse_grade grade)
{
    /* A few generated rules can hold all the ports of a small target. */
    if (!awaited->step || execution->generated)
        return MIN_OF(grade, GRADE_PLAUSIBLE);
    if (execution->attempt.scenario->shipped || grade == GRADE_FALSE)
        return grade;
    return awaited->expectation.expected == EXPECT_SUCCESS ? MIN_OF(grade, GRADE_PLAUSIBLE)
                                                           : GRADE_LIMIT;
}

/* Makes it the attempt's excuse, and returns true, if it is the most severe so far. */
static bool keep_if_worst(struct execution *execution, const struct excuse_record *record)
{
    struct excuses *excuses = &execution->excuses;
    if (record->excuse.grade <= excuses->worst.excuse.grade)
        return false;
    excuses->worst = *record;
    finding_free(excuses->finding);
    excuses->finding = NULL;
    excuses->step = NULL;
    return true;
}

static struct excuse_record record_of(const struct execution *execution,
                                      const struct exchange *exchange)
{
    return (struct excuse_record){exchange->excuse,      exchange->function,
                                  exchange->requirement, exchange->reply_type,
                                  execution->position,   execution->excuses.replies};
}

/* As in "the PER request for TCP was answered with 0x0342 no resources". */
static const struct finding *describe(struct agent_connection *agent, struct span frame,
                                      const char *verb)
{
    const struct run_context *context = agent->execution->context;
    struct excuses *excuses = &agent->execution->excuses;
    const struct excuse_record *record = &excuses->worst;
    const char *request = context->codec->type_name(record->function.request);
    struct buffer text = {0};
    buffer_printf(&text, "the %s", request ? request : "request");
    for (const struct keyword *parameter = parameter_names; parameter->name; parameter++)
        if (record->function.valid && record->function.parameters & parameter->value)
            buffer_printf(&text, " %s", parameter_phrase(parameter->value));
    buffer_printf(&text, " %s ", verb);
    context->codec->print_type(&text, record->message_type);
    excuses->finding = finding_new(FINDING_FREEDOM, record->requirement, "%s", buffer_text(&text));
    finding_show_frame(excuses->finding, context->protocol, frame);
    if (record->excuse.grade >= GRADE_UNSUPPORTED)
        execution_locate(agent->execution, excuses->finding, &excuses->place);
    excuses->agent = agent;
    buffer_free(&text);
    return excuses->finding;
}

/* A step may provoke a refusal that the oracle knows only as an excuse. */
static bool is_provoked(const struct agent_connection *agent, const struct awaited *awaited,
                        const struct exchange *exchange)
{
    const struct expectation *expectation = &awaited->expectation;
    if (agent->execution->filling || (expectation->expected == EXPECT_TYPES &&
                                      expectation_met(expectation, exchange->reply_type)))
        return true;
    return exchange->function.valid &&
           exchange->reply_type == agent->execution->context->runner_ops->authentication_failed &&
           (expectation->expected != EXPECT_SUCCESS ||
            !credentials_can_answer(agent->client.credentials));
}

/* Then the steps end, even if they could go on, so that the control meets the same state. */
static bool is_under_test(const struct execution *execution)
{
    const struct excuse_record *tested = &execution->attempt.tested;
    const struct excuse_record *now = &execution->excuses.worst;
    return now->excuse.grade >= GRADE_UNSUPPORTED && tested->excuse.grade >= GRADE_UNSUPPORTED &&
           now->position == tested->position && now->message_type == tested->message_type;
}

static void take_refusal(struct agent_connection *agent, const struct awaited *awaited,
                         struct span frame, const struct exchange *exchange)
{
    struct execution *execution = agent->execution;
    struct excuse_record record = record_of(execution, exchange);
    struct excuse *excuse = &record.excuse;
    parameter_set declared = exchange->function.parameters & execution->context->profile->limits;
    size_t held = excuses_count_held(execution, excuse->resource);
    if (excuse->kind == EXCUSE_SHORTAGE)
        excuse->grade = grade_shortage(excuse, held + count_pipelined(execution));
    excuse->grade = declared ? GRADE_LIMIT : grade_by_origin(execution, awaited, excuse->grade);
    /* A request of the runner itself is not tested, so it may be chance or a full target. */
    bool may_be_full =
        excuse->kind == EXCUSE_SHORTAGE && held && execution->phase == EXECUTION_STEPS;
    if (!awaited->step)
        excuse->grade = MIN_OF(excuse->grade, may_be_full ? GRADE_LIMIT : GRADE_CHANCE);
    execution->excuses.declared |= declared;
    record_excused(execution, &exchange->function, excuse->grade);
    if (execution->phase != EXECUTION_STEPS || !keep_if_worst(execution, &record))
        return;
    const struct finding *described = describe(agent, frame, "was answered with");
    execution->excuses.step = awaited->step;
    execution->excuses.held = held;
    execution->excuses.had_worked = has_worked(execution, &exchange->function);
    if (is_under_test(execution)) {
        struct finding *finding = finding_new(FINDING_FREEDOM, NULL, "%s", described->summary);
        finding_show_frame(finding, execution->context->protocol, frame);
        execution_stop(execution, VERDICT_INCONCLUSIVE, finding);
    }
}

void excuses_take_reply(struct agent_connection *agent, const struct awaited *awaited,
                        struct span frame, const struct exchange *exchange)
{
    struct execution *execution = agent->execution;
    struct excuses *excuses = &execution->excuses;
    bool positive = execution->context->codec->class_of(exchange->reply_type) == MESSAGE_POSITIVE;
    struct transaction_evidence *entry = entry_for(execution, &exchange->function);
    if (entry && positive && exchange->judgement <= JUDGED_TOLERATED)
        entry->worked |= PARAMETER_TRANSACTION | exchange->function.parameters;
    if (entry && positive && exchange->rule && !exchange->rule->made_by.valid)
        exchange->rule->made_by = exchange->function;
    if (exchange->judgement == JUDGED_FREEDOM && exchange->excuse.grade &&
        execution->phase != EXECUTION_SETTLE && !is_provoked(agent, awaited, exchange))
        take_refusal(agent, awaited, frame, exchange);
    agent->refusals += !positive;
    if (execution->phase == EXECUTION_REMOVE_RULES)
        excuse_removal_take_reply(execution, exchange);
    if (execution->phase != EXECUTION_STEPS) {
        excuse_control_take_reply(execution, awaited, exchange);
    } else if (awaited->step) {
        excuses->replies++;
        excuses->replies_at_position =
            excuses->position == execution->position ? excuses->replies_at_position + 1 : 1;
        excuses->position = execution->position;
    }
}

static enum excuse_grade grade_session_end(struct agent_connection *agent,
                                           const struct exchange *exchange)
{
    struct execution *execution = agent->execution;
    enum excuse_grade grade = exchange->excuse.grade;
    if (exchange->excuse.resource == RESOURCE_SESSION)
        grade = grade_shortage(&exchange->excuse, excuses_count_held(execution, RESOURCE_SESSION));
    if (!exchange->function.request)
        return execution_now(execution) - agent->last_written >= IDLE_TIME ? GRADE_LIMIT : grade;
    bool worked = has_worked(execution, &exchange->function);
    /* The runner's own requests, as for a group's members, are not tested, and may be many. */
    bool of_runner = agent->awaited.count && !agent->awaited.items->step;
    if (count_pipelined(execution) > ENOUGH_HELD ||
        ((worked || of_runner) && agent->replies >= LONG_SESSION))
        return GRADE_CHANCE;
    if (agent->refusals >= TOLERATED_REFUSALS || worked)
        return MIN_OF(grade, GRADE_PLAUSIBLE);
    return agent->awaited.count ? grade_by_origin(execution, agent->awaited.items, grade) : grade;
}

void excuses_take_session_end(struct agent_connection *agent, struct span frame,
                              const struct exchange *exchange)
{
    struct execution *execution = agent->execution;
    struct excuse_record record = record_of(execution, exchange);
    if (execution->sessions_may_end)
        return;
    record.excuse.grade = grade_session_end(agent, exchange);
    record_excused(execution, &record.function, record.excuse.grade);
    if (!execution->excuses.stage && keep_if_worst(execution, &record)) {
        describe(agent, frame, "got no reply, but");
        execution->excuses.held = excuses_count_held(execution, record.excuse.resource);
    }
}

void excuses_take_event(struct execution *execution, struct finding *violation)
{
    struct excuse_record record = {{GRADE_FALSE, EXCUSE_EVENT},
                                   .requirement = violation->requirement};
    if (execution->excuses.stage || !keep_if_worst(execution, &record)) {
        finding_free(violation);
        return;
    }
    execution->excuses.finding = violation;
    execution_locate(execution, violation, &execution->excuses.place);
}

void excuses_take_rule_end(struct execution *execution, const struct known_rule *rule)
{
    struct excuse_record record = {{GRADE_PLAUSIBLE, EXCUSE_EVENT},
                                   .earlier_replies = execution->excuses.replies};
    sim_time age = execution_now(execution) - (rule->earliest_end - rule->granted * SECOND);
    struct transaction_evidence *entry = entry_for(execution, &rule->made_by);
    if (excuses_count_held(execution, RESOURCE_RULE) >= ENOUGH_HELD) {
        record.excuse.grade = GRADE_LIMIT; /* it may have made room for another */
    } else if (entry && age < IDLE_TIME) {
        /* A grant that is taken back at once does not show that the request works. */
        entry->worked &= ~(PARAMETER_TRANSACTION | rule->made_by.parameters);
        record_excused(execution, &rule->made_by, record.excuse.grade);
    }
    execution->excuses.transient = true;
    if (!execution->excuses.stage)
        keep_if_worst(execution, &record);
}

void excuses_lower(struct execution *execution, enum excuse_grade grade)
{
    struct excuse *excuse = &execution->excuses.worst.excuse;
    excuse->grade = MIN_OF(excuse->grade, grade);
    EVIDENCE_EACH (struct transaction_evidence, entry, execution->result.evidence)
        entry->excused &= grade > GRADE_LIMIT ? entry->excused : PARAMETER_TRANSACTION;
}

void excuses_conclude(struct execution *execution)
{
    struct result *result = &execution->result;
    struct buffer limits = {0};
    excuse_control_conclude(execution);
    if (execution->exceeded_limit && result->verdict == VERDICT_INCONCLUSIVE)
        excuses_lower(execution, GRADE_LIMIT);
    if (result->verdict != VERDICT_INCONCLUSIVE || !execution->excuses.declared ||
        execution->excuses.worst.excuse.grade > GRADE_LIMIT)
        return;
    parameters_print(&limits, execution->excuses.declared);
    finding_free(result->cause);
    result->cause = finding_new(FINDING_FREEDOM, NULL, "the profile declares a limit of policy: %s",
                                buffer_text(&limits));
    result->verdict = VERDICT_SKIP;
    buffer_free(&limits);
}

void excuses_free(struct execution *execution)
{
    finding_free(execution->excuses.finding);
    result_free(&execution->excuses.place);
}
