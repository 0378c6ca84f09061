#include "sim/sip/import/leg.h"

static bool same_kind(const struct observation *a, const struct observation *b)
{
    return a->from == b->from && a->message.status / 100 == b->message.status / 100 &&
           message_has_method(&a->message, b->message.method);
}

static struct observation *kept_of_kind(const struct seen_call *call,
                                        const struct observation *like)
{
    VECTOR_EACH (struct observation, seen, call->observations)
        if (seen->kept && same_kind(seen, like))
            return seen;
    return NULL;
}

static void keep_once(struct seen_call *call, struct observation *seen)
{
    for (struct observation *earlier = call->observations.items; earlier < seen; earlier++) {
        if (!earlier->kept || !observation_repeats(earlier, seen))
            continue;
        if (!earlier->sdp.size)
            buffer_append(&earlier->sdp, seen->sdp.data, seen->sdp.size);
        return;
    }
    seen->kept = true;
}

/* A B2BUA numbers each side itself, so a response from another hop may need the leg's CSeq. */
static uint32_t cseq_on_leg(const struct seen_call *call, const struct observation *response)
{
    uint32_t cseq = response->message.cseq;
    for (const struct observation *seen = call->observations.items; seen < response; seen++)
        if (seen->kept && seen->from != response->from &&
            message_is_request(&seen->message, response->message.method))
            cseq = seen->message.cseq;
    return cseq;
}

/* The 2xx that sets the call up, from the leg if it has one; NULL if no hop has. */
static struct observation *keep_answer(struct seen_call *call)
{
    struct observation *first = NULL;
    uint32_t cseq = 0;
    VECTOR_EACH (struct observation, seen, call->observations) {
        if (!message_accepts_invite(&seen->message))
            continue;
        if (!first) {
            first = seen;
            cseq = seen->kept ? seen->message.cseq : cseq_on_leg(call, seen);
        }
        if (seen->kept && seen->from == first->from && seen->message.cseq == cseq)
            return seen;
    }
    if (first) {
        first->kept = true;
        first->message.cseq = cseq;
    }
    return first;
}

static bool acknowledges_refusal(const struct seen_call *call, const struct observation *ack)
{
    for (const struct observation *seen = call->observations.items; seen < ack; seen++)
        if (message_refuses_invite(&seen->message) && seen->message.cseq == ack->message.cseq &&
            seen->message.to.hash == ack->message.to.hash)
            return true;
    return false;
}

/* Behind a forking proxy, the callees that lose are cancelled or refuse, yet the call goes on. */
static void drop_losing_forks(struct seen_call *call, const struct observation *answer)
{
    VECTOR_EACH (struct observation, seen, call->observations) {
        const struct message *message = &seen->message;
        if (message->cseq != answer->message.cseq ||
            observation_asked_by_caller(seen) != observation_asked_by_caller(answer))
            continue;
        bool other_peer =
            !endpoint_equal(observation_end(seen, CALLEE), observation_end(answer, CALLEE));
        if (message_refuses_invite(message) ||
            (message_has_method(message, "CANCEL") && other_peer && answer->on_leg) ||
            (message_is_request(message, "ACK") && message->to.hash != answer->message.to.hash &&
             acknowledges_refusal(call, seen)))
            seen->kept = false;
    }
}

static bool is_acknowledged(const struct seen_call *call, const struct observation *answer)
{
    VECTOR_EACH (const struct observation, seen, call->observations)
        if (seen->kept && seen->from != answer->from && message_is_request(&seen->message, "ACK") &&
            seen->message.cseq == answer->message.cseq)
            return true;
    return false;
}

static void borrow_ack(struct seen_call *call, struct observation *answer)
{
    if (is_acknowledged(call, answer))
        return;
    const struct observation *end = call->observations.items + call->observations.count;
    for (struct observation *seen = answer; seen < end; seen++) {
        if (seen->on_leg || seen->from == answer->from ||
            !message_is_request(&seen->message, "ACK") || acknowledges_refusal(call, seen))
            continue;
        if (cseq_on_leg(call, answer) == answer->message.cseq &&
            seen->time - answer->time <= 32 * SECOND) {
            seen->kept = true;
            seen->message.cseq = answer->message.cseq;
        }
        return;
    }
}

/* The last one, since earlier ones may only have dismissed other forks. */
static void borrow_bye(struct seen_call *call)
{
    struct observation *bye = NULL;
    VECTOR_EACH (struct observation, seen, call->observations) {
        if (seen->kept && message_has_method(&seen->message, "BYE"))
            return;
        if (message_is_request(&seen->message, "BYE"))
            bye = seen;
    }
    if (!bye)
        return;
    bye->kept = true;
    VECTOR_EACH (struct observation, seen, call->observations)
        if (seen > bye && seen->message.status && seen->message.cseq == bye->message.cseq &&
            message_has_method(&seen->message, "BYE"))
            keep_once(call, seen);
}

/* For a party without any SDP on the leg. The answering callee's is preferred to another fork's. */
static void borrow_sdp(struct seen_call *call, enum party party, struct observation *answer)
{
    const struct observation *donor = NULL;
    VECTOR_EACH (const struct observation, seen, call->observations) {
        if (seen->from != party || !seen->sdp.size)
            continue;
        if (seen->kept)
            return;
        if (!donor || (party == CALLEE && donor->message.status / 100 == 1))
            donor = seen;
    }
    if (!donor)
        return;
    struct observation *taker = donor->message.status / 100 == 1 ? NULL : kept_of_kind(call, donor);
    if (!taker)
        taker = answer->from == party ? answer : call->observations.items;
    if (taker->from == party)
        buffer_append(&taker->sdp, donor->sdp.data, donor->sdp.size);
}

void leg_select(struct seen_call *call)
{
    VECTOR_EACH (struct observation, seen, call->observations)
        if (seen->on_leg)
            keep_once(call, seen);
    struct observation *answer = keep_answer(call);
    if (!answer)
        return;
    drop_losing_forks(call, answer);
    borrow_ack(call, answer);
    borrow_bye(call);
    borrow_sdp(call, CALLER, answer);
    borrow_sdp(call, CALLEE, answer);
}
