/* Simulator only: more boxes on the path (9, 11.3), and their discovery. */
#include <stdlib.h>
#include <string.h>

#include "conformance/config/box_file.h"
#include "conformance/config/xml.h"
#include "conformance/scenario/verify.h"
#include "protocols/afwc/protocol.h"
#include "protocols/afwc/steps/steps.h"

#define DISCOVERY_TIME (50 * MILLISECOND)

enum { DISCOVERY_PORT = 49152 };

static const char own_name[] = "target";

enum progress afwc_step_on(struct execution *execution, struct values *values)
{
    const char *name = value_text(values, "box", true);
    if (strcmp(execution->context->testbed->box->name, name) != 0)
        execution_give_up(execution, VERDICT_SKIP, "runs on the built-in box %s only", name);
    return PROGRESS_DONE;
}

/* The box under test is number 0. */
static struct ip_address address_of(size_t number)
{
    return ip_add((struct ip_address){IP_V4, {192, 0, 2, 1}}, (uint32_t)number);
}

/* Each box is farther from the target than the earlier ones on its side. */
static void lay_path(struct execution *execution)
{
    struct afwc_steps *steps = afwc_steps_of(execution);
    VECTOR(struct dataplane *) boxes = {0};
    for (size_t i = steps->nested.count; i-- > 0;)
        if (steps->nested.items[i]->side == SIDE_INSIDE)
            *VECTOR_PUSH(boxes) = &steps->nested.items[i]->device.middlebox.dataplane;
    *VECTOR_PUSH(boxes) = execution->context->testbed->dataplane;
    VECTOR_EACH (struct afwc_nested *const, nested, steps->nested)
        if ((*nested)->side == SIDE_OUTSIDE)
            *VECTOR_PUSH(boxes) = &(*nested)->device.middlebox.dataplane;
    execution->context->testbed->dataplane->address = address_of(0);
    steps->path = packets_lay_path(execution, boxes.items, boxes.count);
    free(boxes.items);
}

enum progress afwc_step_nest(struct execution *execution, struct values *values)
{
    struct afwc_steps *steps = afwc_steps_of(execution);
    struct scheduler *scheduler = execution->context->testbed->scheduler;
    struct afwc_nested *nested = memory_new(sizeof(*nested));
    uint64_t seed = random_next(&execution->random);
    nested->name = step_text(values->step, "as");
    nested->side = value_keyword(values, "side", side_names, 0, SIDE_OUTSIDE);
    if (!box_load(&nested->box, value_text(values, "box", true), execution->context->protocol,
                  &values->problem) ||
        !nested->name) {
        values_fail(values, "<nest> needs the attribute \"as\"");
        box_definition_free(&nested->box);
        free(nested);
        return PROGRESS_DONE;
    }
    device_init(&nested->device, &nested->box, NULL, scheduler, seed);
    device_start(&nested->device);
    pipe_network_init(&nested->network, scheduler, nested->device.acceptor,
                      (struct link_quality){.delay = MILLISECOND}, seed);
    nested->network.secure = nested->box.requires_tls;
    *VECTOR_PUSH(steps->nested) = nested;
    nested->device.middlebox.dataplane.address = address_of(steps->nested.count);
    lay_path(execution);
    return PROGRESS_DONE;
}

void afwc_free_nested(struct afwc_steps *steps)
{
    VECTOR_EACH (struct afwc_nested *, nested, steps->nested) {
        device_free(&(*nested)->device);
        pipe_network_free(&(*nested)->network);
        box_definition_free(&(*nested)->box);
        free(*nested);
    }
    free(steps->nested.items);
}

enum progress afwc_step_open_at(struct execution *execution, struct values *values)
{
    const struct afwc_steps *steps = afwc_steps_of(execution);
    const char *name = step_text(values->step, "at");
    if (execution->step_state)
        return step_open(execution, values);
    for (unsigned i = 0; i < steps->nested.count; i++) {
        if (strcmp(steps->nested.items[i]->name, name) != 0)
            continue;
        struct agent_connection *agent =
            agent_connection_dial_through(execution, &steps->nested.items[i]->network.dialer,
                                          step_agent(values->step), step_role(values));
        afwc_oracle_set_device(agent->in_oracle, i + 1);
        execution->step_state++;
        return PROGRESS_AGAIN;
    }
    values_fail(values, "no earlier <nest> is named \"%s\"", name);
    return PROGRESS_DONE;
}

static void on_datagram(struct path *path, const struct path_event *event)
{
    struct execution *execution = packets_execution_of(path);
    struct afwc_steps *steps = afwc_steps_of(execution);
    struct message_header header = {0};
    if (event->verdict.disposition != PACKET_FORWARDED)
        return;
    steps->arrivals++;
    packet_record(execution, ENTRY_PACKET_ARRIVED, event->position ? SIDE_OUTSIDE : SIDE_INSIDE,
                  event->bytes);
    codec_read_header(execution->context->protocol, event->packet.payload, &header);
    for (size_t i = 0; header.tid == PROBE_TID && i <= steps->nested.count; i++) {
        struct ip_address address = address_of(i);
        if (!ip_equal(&address, &event->packet.source.address))
            continue;
        buffer_separate(&steps->found, " ");
        buffer_print(&steps->found, i ? steps->nested.items[i - 1]->name : own_name);
    }
}

static struct endpoint endpoint_of(struct values *values, const char *name, enum side side,
                                   uint16_t usual_port)
{
    struct tuple tuple = value_tuple(values, name, side);
    return (struct endpoint){tuple.address, tuple.port ? tuple.port : usual_port};
}

static void send_start(struct execution *execution, struct values *values)
{
    enum side side = value_keyword(values, "side", side_names, 0, SIDE_OUTSIDE);
    struct buffer start = {0};
    struct buffer bytes = {0};
    struct afwc_message message =
        afwc_message_make(execution->context->protocol, AFWC_REQUEST, PROBE_TID);
    afwc_step_encode(values, &message, &start);
    afwc_message_free(&message);
    if (value_keyword(values, "damaged", flag_names, 0, false))
        start.data[AFWC_ELEMENT_HEADER - 1]++; /* the Length */
    packet_build(&bytes,
                 &(struct packet){endpoint_of(values, "from", side, DISCOVERY_PORT),
                                  endpoint_of(values, "to", side_opposite(side), AFWC_PORT),
                                  (uint8_t)value_keyword(values, "protocol", ip_protocol_names, 0,
                                                         IP_PROTOCOL_UDP),
                                  64, .payload = buffer_span(&start)});
    lay_path(execution);
    buffer_clear(&afwc_steps_of(execution)->found);
    afwc_steps_of(execution)->arrivals = 0;
    afwc_steps_of(execution)->path->report = on_datagram;
    execution->until = execution_now(execution) + DISCOVERY_TIME;
    packet_record(execution, ENTRY_PACKET_SENT, side, buffer_span(&bytes));
    path_send(afwc_steps_of(execution)->path, side, buffer_span(&bytes));
    buffer_free(&start);
    buffer_free(&bytes);
}

enum progress afwc_step_discover(struct execution *execution, struct values *values)
{
    if (execution->step_state++ == 0)
        send_start(execution, values);
    if (!execution_reached(execution, execution->until))
        return PROGRESS_WAITING;
    const char *found = buffer_text(&afwc_steps_of(execution)->found);
    const char *wanted = value_text(values, "finds", true);
    execution_log(execution, "packet", "a Start to the host was answered by: %s [simulated]",
                  found);
    execution->result.packets++;
    if (strcmp(wanted, "nothing") == 0)
        execution_assert(execution, values->step, !afwc_steps_of(execution)->arrivals,
                         "the box forwarded or answered a packet that is no part of discovery");
    else
        execution_assert(execution, values->step, strcmp(found, wanted) == 0,
                         "discovery found \"%s\", not \"%s\"", found, wanted);
    return PROGRESS_DONE;
}
