/* Finds and describes the reason to skip a scenario. */
#include <string.h>

#include "conformance/runner/probes.h"
#include "conformance/runner/suite_run_parts.h"
#include "conformance/scenario/selection.h"

static void describe_need(struct buffer *unmet_need, const char *need, bool simulated)
{
    if (strcmp(need, "simulated") == 0)
        buffer_print(unmet_need, "runs on the built-in boxes only");
    else if (strcmp(need, "dataplane") == 0)
        buffer_print(unmet_need, "needs real packets: use the lab, or put probes in a profile");
    else if (strcmp(need, "inside-hosts") == 0)
        buffer_print(unmet_need, "needs inside hosts of its own: use the lab");
    else if (text_has_word("restart end-sessions", need))
        buffer_printf(unmet_need, "needs <commands %s=\"...\"/> in a profile", need);
    else if (strcmp(need, "tls-required") == 0 && !simulated)
        buffer_print(unmet_need, "needs a target that requires TLS");
    else if (need[0] == '!' && !strchr(need, '|'))
        buffer_printf(unmet_need, "needs a target without %s", need + 1);
    else
        buffer_printf(unmet_need, "needs a target with %s", need);
}

static bool has_failure(const struct suite *suite, bool by_silence)
{
    VECTOR_EACH (const struct result, result, suite->results)
        if (result->verdict == VERDICT_FAIL &&
            (!by_silence ||
             (result->cause->received && strcmp(result->cause->received, "nothing") == 0)))
            return true;
    return false;
}

/* An endurance scenario would make and delete fewer than 256 rules in its time. */
static bool is_too_slow_to_endure(const struct measurements *measured)
{
    return measured->service_time >= 50 * MILLISECOND || measured->round_trip >= 500 * MILLISECOND;
}

/* Why the scenario is not worth its cost in this run, or NULL. */
static const char *find_excess_cost(const struct suite *suite, const struct scenario *scenario)
{
    if (suite->simulated)
        return scenario->needs_naming
                   ? "takes long, so a built-in box runs it only when it is named"
                   : NULL;
    if (scenario->needs_speed && !suite->features.fast)
        return "would take long on this target, so --quick leaves it out";
    if (scenario->needs_naming && is_too_slow_to_endure(&suite->features.measured))
        return "would not get far on this target; select it by itself";
    if (scenario->alone && scenario->shipped && scenario_has_tag(scenario, "history") &&
        has_failure(suite, true))
        return "a message is known to be missing, and this would wait for it again";
    return scenario->generated && has_failure(suite, false) ? "the run has failed already" : NULL;
}

void suite_run_find_unmet_need(const struct run_context *context, const struct scenario *scenario,
                               struct buffer *unmet_need)
{
    const struct capabilities *can = &context->suite->features.capabilities;
    struct features features = run_context_features(context, scenario);
    struct environment environment = {.features = &features};
    struct values values = {.environment = &environment};
    struct buffer unmet = {0};
    if (!values_condition(&values, scenario->implied_need, &unmet) ||
        !values_condition(&values, scenario->needs, &unmet))
        describe_need(unmet_need, buffer_text(&unmet), features.simulated);
    else if (scenario->sends_packets && context->testbed->probes &&
             context->testbed->probes->path_is_broken)
        buffer_print(unmet_need, "needs packets to cross the target; see sanity/first");
    else if (scenario->ip && !(scenario->ip & can->internal_versions & can->external_versions))
        buffer_printf(unmet_need, "needs %s on both sides",
                      keyword_name(ip_version_names, scenario->ip));
    for (unsigned role = 0; role < ROLE_COUNT && !unmet_need->size; role++)
        if (scenario->roles[role] && !context->profile->has_role[role] && !features.inside_hosts)
            buffer_printf(
                unmet_need,
                "needs a second identity: put <agent role=\"%s\" source=\"...\"/> in a profile",
                keyword_name(role_names, role));
    const char *cost = unmet_need->size ? NULL : find_excess_cost(context->suite, scenario);
    if (cost)
        buffer_print(unmet_need, cost);
    values_free(&values);
    buffer_free(&unmet);
}
