/*
 * Tests a lack of resources that keeps the teardown from removing a rule. A full target cannot give
 * a control rule, and the rules that stay would spoil a second attempt. So the removal is asked for
 * again until the `release` tolerance has passed. A busy target recovers by then.
 */
#include "conformance/runner/agent_connection.h"

#define RETRY_PAUSE (250 * MILLISECOND)

void excuse_removal_take_reply(struct execution *execution, const struct exchange *exchange)
{
    struct refused_removal *removal = &execution->excuses.removal;
    if (!(exchange->function.parameters & PARAMETER_DELETION))
        return;
    if (exchange->excuse.grade != GRADE_FALSE || exchange->excuse.kind != EXCUSE_SHORTAGE) {
        *removal = (struct refused_removal){0};
        return;
    }
    if (!removal->requirement)
        removal->since = execution_now(execution);
    removal->requirement = exchange->requirement;
    removal->reply_type = exchange->reply_type;
    removal->retry_at = execution_now(execution) + RETRY_PAUSE;
}

static void report_refusal(struct execution *execution)
{
    const struct refused_removal *removal = &execution->excuses.removal;
    struct buffer text = {0};
    execution->context->codec->print_type(&text, removal->reply_type);
    buffer_print(&text, " for ");
    text_print_seconds(&text, execution->context->profile->tolerances.release);
    struct finding *finding =
        finding_new(FINDING_VIOLATION, removal->requirement,
                    "each deletion was answered with %s s, though a deletion takes no resources",
                    buffer_text(&text));
    finding->acceptable = memory_copy_text("a positive reply");
    execution->context->refuses_removal = !execution->context->testbed->renew;
    execution_stop(execution, VERDICT_FAIL, finding);
    buffer_free(&text);
}

enum progress excuse_removal_advance(struct execution *execution)
{
    const struct run_context *context = execution->context;
    struct refused_removal *removal = &execution->excuses.removal;
    if (!removal->requirement || !removal->retry_at || context->refuses_removal ||
        execution->result.verdict == VERDICT_FAIL || *context->testbed->interruptions)
        return PROGRESS_DONE;
    if (removal->retry_at - removal->since > context->profile->tolerances.release + RETRY_PAUSE) {
        report_refusal(execution);
        return PROGRESS_DONE;
    }
    if (!execution_reached(execution, removal->retry_at))
        return PROGRESS_WAITING;
    removal->retry_at = 0;
    return PROGRESS_AGAIN;
}
