#include "cli/run_inputs.h"

#include <stdlib.h>
#include <string.h>

#include "cli/run_reports.h"
#include "conformance/files/box_file.h"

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

static bool wants_tls(const struct options *options)
{
    for (enum option_id id = OPTION_TLS; id <= OPTION_TLS_NAME; id++)
        if (options->given[id])
            return true;
    return false;
}

static const char *either(const char *option, const char *from_profile)
{
    return option ? option : from_profile;
}

static bool set_up_tls(struct run_inputs *inputs, const struct options *options,
                       struct buffer *error)
{
    struct tls_profile *tls = &inputs->profile.tls;
    const char *const *given = options->given;
    struct tls_settings settings = {
        either(given[OPTION_TLS_CA], tls->ca), either(given[OPTION_TLS_CERT], tls->certificate),
        either(given[OPTION_TLS_KEY], given[OPTION_TLS_CERT] ? NULL : tls->key),
        either(given[OPTION_TLS_NAME], tls->name), given[OPTION_INSECURE] || tls->unverified};
    tls->enabled |= wants_tls(options);
    for (size_t role = 0; role < ROLE_COUNT; role++)
        tls->enabled |= inputs->profile.agents[role].calling.certificate != NULL;
    return !tls->enabled || tls_init_client(&inputs->tls, &settings, error);
}

static bool choose_middleboxes(struct run_inputs *inputs, const struct options *options,
                               const char *usual_box, struct buffer *error)
{
    inputs->target = options->given[OPTION_TARGET];
    bool built_in = options->boxes.count || inputs->quirk;
    if (inputs->target && built_in) {
        buffer_print(
            error,
            "--box, --fault and --variant run a built-in middlebox, and --target a real one");
        return false;
    }
    if (!inputs->target && !built_in)
        inputs->target = inputs->profile.target;
    if (inputs->target)
        return check_target(inputs->target, error) && set_up_tls(inputs, options, error);
    if (wants_tls(options)) {
        buffer_print(error, "the TLS options need a --target");
        return false;
    }
    if (!options->boxes.count && inputs->quirk && inputs->quirk->box)
        return load_box(inputs, inputs->quirk->box, error);
    if (!options->boxes.count && usual_box)
        return load_box(inputs, usual_box, error);
    size_t count = options->boxes.count ? options->boxes.count : BUILT_IN_BOX_COUNT;
    for (size_t i = 0; i < count; i++)
        if (!load_box(inputs, options->boxes.count ? options->boxes.items[i] : built_in_boxes[i],
                      error))
            return false;
    return true;
}

bool run_inputs_load_middleboxes(struct run_inputs *inputs, const struct options *options,
                                 const char *usual_box, struct buffer *error)
{
    const char *profile = options->given[OPTION_PROFILE];
    *inputs = (struct run_inputs){0};
    profile_init(&inputs->profile);
    bool loaded = (!profile || profile_load(&inputs->profile, profile, error)) &&
                  options_quirk(options, &inputs->quirk, error) &&
                  choose_middleboxes(inputs, options, usual_box, error);
    if (options->timeout)
        inputs->profile.timeout = options->timeout;
    return loaded;
}

bool run_inputs_load(struct run_inputs *inputs, const struct options *options, struct buffer *error)
{
    const char *baseline = options->given[OPTION_BASELINE];
    return run_inputs_load_middleboxes(inputs, options, NULL, error) &&
           catalogue_load(&inputs->catalogue, error) &&
           (!baseline || baseline_load(&inputs->baseline, baseline, &inputs->catalogue, error)) &&
           selection_load_sanity(&inputs->catalogue, &inputs->sanity, error) &&
           selection_load(&options->selection, &inputs->catalogue, &inputs->scenarios, error) &&
           run_reports_check(options, error);
}

void run_inputs_free(struct run_inputs *inputs)
{
    VECTOR_EACH (struct box_definition, box, inputs->boxes)
        box_definition_free(box);
    free(inputs->boxes.items);
    free(inputs->box_arguments.items);
    profile_free(&inputs->profile);
    tls_release(&inputs->tls);
    baseline_free(&inputs->baseline);
    scenario_list_free(&inputs->scenarios);
    scenario_list_free(&inputs->sanity);
    catalogue_free(&inputs->catalogue);
}
