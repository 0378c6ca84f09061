#include "cli/run_inputs.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/files/box_file.h"
#include "reports/output_file.h"

static bool load_box(struct run_inputs *inputs, const char *argument, struct buffer *error)
{
    struct box_definition *box = VECTOR_PUSH(inputs->boxes);
    *VECTOR_PUSH(inputs->box_arguments) = argument;
    if (!box_load(box, argument, error))
        return false;
    for (const struct box_definition *other = inputs->boxes.items; other < box; other++) {
        if (strcmp(other->name, box->name) == 0) {
            buffer_printf(error, "two boxes are named \"%s\"", box->name);
            return false;
        }
    }
    return true;
}

static bool check_target(const char *target, struct buffer *error)
{
    struct buffer host = {0};
    uint16_t port = SIMCO3_PORT;
    bool valid = host_port_parse(target, &host, &port) && port;
    if (!valid)
        buffer_printf(error, "--target \"%s\" is not HOST, HOST:PORT or [IPV6]:PORT", target);
    buffer_free(&host);
    return valid;
}

static bool choose_middleboxes(struct run_inputs *inputs, const struct options *options,
                               struct buffer *error)
{
    inputs->target = options->given[OPTION_TARGET];
    if (inputs->target && options->boxes.count) {
        buffer_print(error,
                     "--box runs a built-in middlebox and --target a real one; give one of them");
        return false;
    }
    if (!inputs->target && !options->boxes.count)
        inputs->target = inputs->profile.target;
    if (inputs->target)
        return check_target(inputs->target, error);
    size_t count = options->boxes.count ? options->boxes.count : BUILT_IN_BOX_COUNT;
    for (size_t i = 0; i < count; i++)
        if (!load_box(inputs, options->boxes.count ? options->boxes.items[i] : built_in_boxes[i],
                      error))
            return false;
    return true;
}

bool run_inputs_load(struct run_inputs *inputs, const struct options *options, struct buffer *error)
{
    const char *profile = options->given[OPTION_PROFILE];
    const char *junit = options->given[OPTION_JUNIT];
    *inputs = (struct run_inputs){0};
    profile_init(&inputs->profile);
    bool loaded =
        catalogue_load(&inputs->catalogue, error) &&
        (!profile || profile_load(&inputs->profile, profile, error)) &&
        choose_middleboxes(inputs, options, error) &&
        selection_load_sanity(&inputs->catalogue, &inputs->sanity, error) &&
        selection_load(&options->selection, &inputs->catalogue, &inputs->scenarios, error) &&
        (!junit || output_check(junit, error));
    if (options->timeout)
        inputs->profile.timeout = options->timeout;
    return loaded;
}

void run_inputs_free(struct run_inputs *inputs)
{
    VECTOR_EACH (struct box_definition, box, inputs->boxes)
        box_definition_free(box);
    free(inputs->boxes.items);
    free(inputs->box_arguments.items);
    profile_free(&inputs->profile);
    scenario_list_free(&inputs->scenarios);
    scenario_list_free(&inputs->sanity);
    catalogue_free(&inputs->catalogue);
}
