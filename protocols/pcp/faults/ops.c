#include "protocols/pcp/faults/hooks.h"
#include "sim/midcom/faults/fault_ops.h"

static void decode(struct transit *transit, struct span frame)
{
    transit->decoding = (int)pcp_decode(frame, transit->message);
    transit->type = pcp_type_of(transit->message);
}

/* Hooks change the `bytes` of what could not be read to its options. */
static bool encode(const struct transit *transit, struct buffer *out)
{
    bool readable = transit->decoding == PCP_DECODED || transit->decoding == PCP_BAD_OPTIONS;
    if (readable)
        pcp_encode(out, transit->message);
    return readable;
}

static enum removal_cause removal_cause(const struct transit *request)
{
    return pcp_deletes(request) ? REMOVAL_DELETION : REMOVAL_OTHER;
}

/* Hooks do not see what the server must drop, unless their deviation is about that. */
static bool admit_request(struct transit *request)
{
    return request->layer->deviation->flags & PCP_SEES_DROPPED ||
           (pcp_is_inside(request->engine->box, &request->connection->relay.source) &&
            request->connection->request_bytes.size >= PCP_HEADER_SIZE &&
            !message_of(request)->response);
}

const struct fault_ops pcp_fault_ops = {
    .tables =
        (const struct deviation *const[]){pcp_response_faults, pcp_check_faults, pcp_option_faults,
                                          pcp_mapping_faults, pcp_history_faults,
                                          pcp_dataplane_faults, pcp_variants, NULL},
    .random_label = "deviations",
    .message_size = sizeof(struct pcp_message),
    .decode = decode,
    .encode = encode,
    .removal_cause = removal_cause,
    .admit_request = admit_request,
};
