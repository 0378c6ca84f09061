/* What replies do to groups and bindings (5.3, 5.4): identifiers, timeouts and ends. */
#include "protocols/simco1/oracle/expect.h"

static void judge_timeout(const struct simco1_judging *judging, const struct simco1_record *group)
{
    uint32_t granted = judging->reply.timeout;
    bool within_maximum = granted <= judging->connection->capabilities.timeout;
    simco1_require(judging, REQ_TIMEOUT, granted <= judging->request->message.timeout,
                   "the timeout is longer than was asked for");
    if (group) {
        simco1_require(judging, REQ_MAX_TIMEOUT, within_maximum,
                       "the timeout is longer than the MAX_TO of the 222");
        simco1_require(judging, REQ_GROUP_CAP, granted <= group->rule.granted || group->raced,
                       "the binding's timeout is longer than its group's");
    } else if (!within_maximum) {
        simco1_report(judging, REQ_MAX_TIMEOUT, RULING_LONG_GROUP,
                      "the group's timeout is longer than the MAX_TO of the 222");
    }
    if (!granted)
        simco1_freedom(judging->connection->scope, judging->frame,
                       "the target granted a timeout of 0");
}

static void judge_echo(const struct simco1_judging *judging, const struct simco1_id *asked,
                       const struct simco1_id *reported)
{
    if (!simco1_id_is_zero(asked))
        simco1_require(judging, REQ_IDENTIFIERS, simco1_id_equal(asked, reported),
                       "the reply names another GID or BID than the request");
}

/* A refusal on another session may only mean that the session has no access. */
static void apply_unknown(const struct simco1_judging *judging, struct simco1_record *record)
{
    const struct simco1_connection *connection = judging->connection;
    if (!record || record->rule.end != RULE_LIVES || record->rule.owner != connection->role ||
        (record->creator != connection && record->creator->phase == PHASE_OPEN))
        return;
    bool expired = simco1_may_have_expired(record);
    simco1_end(record, expired ? RULE_EXPIRED : RULE_ENDED_EARLY,
               record->group ? REQ_UNKNOWN_BINDING : REQ_UNKNOWN_GROUP, connection);
    if (expired)
        oracle_rule_ended(&record->rule);
}

struct simco1_record *simco1_judge_group(const struct simco1_judging *judging)
{
    const struct simco1_message *reply = &judging->reply;
    struct simco1_record *group = judging->group;
    if (reply->type == SIMCO1_NO_SUCH_GROUP)
        apply_unknown(judging, group);
    if (reply->type != SIMCO1_GROUP_GRANTED && reply->type != SIMCO1_GROUP_REMOVED)
        return group;
    judge_echo(judging, &judging->request->message.gid, &reply->gid);
    if (reply->type == SIMCO1_GROUP_REMOVED) {
        if (group)
            simco1_apply_removal(judging, group, REQ_GROUP_REMOVE);
        return group;
    }
    judge_timeout(judging, NULL);
    if (!group && !(group = simco1_add_record(judging, NULL)))
        return NULL;
    LIST_EACH (struct simco1_record, member, group->members, of_group) {
        if (member->rule.end != RULE_LIVES)
            continue;
        member->rule.doubtful |= simco1_may_have_expired(member) &&
                                 judging->request->sent_at >= member->rule.earliest_end;
        simco1_renew(member, judging);
    }
    simco1_renew(group, judging);
    return group;
}

/* Example (d) removes a binding by its parameters, with BID 0. */
static void judge_removal_without_bid(const struct simco1_judging *judging)
{
    struct simco1_record *named =
        simco1_find(judging->connection->scope, false, &judging->reply.bid);
    if (!named || simco1_presence(named, judging) != PRESENT)
        return;
    if (simco1_require(judging, REQ_IDENTIFIERS,
                       simco1_is_unchanged(named, &judging->request->message),
                       "the BID is that of another active binding"))
        simco1_report(judging, REQ_ZERO_TIMEOUT, RULING_EXAMPLE_FORM,
                      "a request with BID 0 removed a binding, which only example (d) shows");
    simco1_end(named, RULE_DELETED, REQ_REMOVE, judging->connection);
}

static void apply_refusal(const struct simco1_judging *judging)
{
    struct simco1_record *binding = judging->binding;
    uint16_t type = judging->reply.type;
    if (type == SIMCO1_NO_SUCH_GROUP && (!binding || binding->group == judging->group))
        apply_unknown(judging, judging->group);
    /* The request of an agent without access has no effect (ruling 111). */
    enum role role = judging->connection->role;
    if (!binding || type < SIMCO1_NO_SUCH_BINDING ||
        (role == ROLE_STRANGER && binding->rule.owner != role && !binding->raced))
        return;
    bool plain = binding->group == judging->group && binding->creator == judging->connection &&
                 judging->request->decoding == SIMCO1_DECODED &&
                 judging->request->message.type >= binding->asked.type; /* no resv for a full one */
    if (type == SIMCO1_NO_SUCH_BINDING) {
        if (binding->group == judging->group)
            apply_unknown(judging, binding);
    } else if (plain) {
        simco1_end(binding, RULE_DELETED, REQ_FAILURE_REMOVES, judging->connection);
    } else {
        binding->rule.doubtful = true;
    }
}

struct simco1_record *simco1_judge_binding(const struct simco1_judging *judging)
{
    const struct simco1_message *request = &judging->request->message;
    const struct simco1_message *reply = &judging->reply;
    struct simco1_record *binding = judging->binding;
    if (reply->type < SIMCO1_RESERVED || reply->type > SIMCO1_BINDING_REMOVED) {
        apply_refusal(judging);
        return binding;
    }
    if (!reply->unofficial)
        judge_echo(judging, &request->gid, &reply->gid);
    judge_echo(judging, &request->bid, &reply->bid);
    if (reply->type == SIMCO1_BINDING_REMOVED && binding)
        simco1_apply_removal(judging, binding, REQ_REMOVE);
    else if (reply->type == SIMCO1_BINDING_REMOVED)
        judge_removal_without_bid(judging);
    if (reply->type == SIMCO1_BINDING_REMOVED || !request->timeout || !judging->group)
        return binding;
    judge_timeout(judging, judging->group);
    if (!binding && !(binding = simco1_add_record(judging, judging->group)))
        return NULL;
    if (binding->group != judging->group) {
        list_remove(&binding->group->members, &binding->of_group);
        binding->group = judging->group;
        list_append(&binding->group->members, &binding->of_group);
        binding->rule.doubtful = true;
    }
    simco1_judge_sets(judging, binding,
                      !judging->binding || binding->raced ||
                          !simco1_is_unchanged(binding, request));
    simco1_renew(binding, judging);
    return binding;
}
