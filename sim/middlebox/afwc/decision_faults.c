/* Faults in what is granted, refused and closed. */
#include "sim/dataplane/filter.h"
#include "sim/middlebox/afwc/layer.h"
#include "sim/middlebox/rules.h"

enum { STRANGERS_HOST = 12, MONITORS_HOST = 14, DENIED_HOST = 15 };

/* Conditions 1 and 2 of section 10 look at the inner address, and not at its mask. */
static bool contains_as_printed(const struct selector *outer, const struct selector *inner)
{
    struct selector point = *inner;
    uint8_t version = inner->source.address.version;
    point.source.mask = point.destination.mask = mask_of_length(version, ip_bits(version));
    return selector_contains(outer, &point);
}

static bool contains_first_port(const struct selector *outer, const struct selector *inner)
{
    struct selector first = *inner;
    first.destination.last_port = first.destination.first_port;
    return selector_contains(outer, &first);
}

static bool contains_any_protocol(const struct selector *outer, const struct selector *inner)
{
    struct selector same = *inner;
    same.protocol = inner->protocol ? inner->protocol : outer->protocol;
    return selector_contains(outer, &same);
}

static bool contains_any_label(const struct selector *outer, const struct selector *inner)
{
    struct selector open = *outer;
    open.flow_label = 0;
    return selector_contains(&open, inner);
}

static bool contains_everything(const struct selector *outer, const struct selector *inner)
{
    return outer->source.address.version == inner->source.address.version;
}

static void keep_first(struct afwc_passing *passing)
{
    struct afwc_message *message = passing->message;
    const struct afwc_element *first = afwc_find(message, (enum afwc_name)passing->value);
    size_t kept = 0;
    VECTOR_EACH (const struct afwc_element, element, message->elements)
        if (element->kind != passing->value || element == first)
            message->elements.items[kept++] = *element;
    message->elements.count = kept;
}

static struct afwc_peer *peer_of(const struct afwc_passing *passing)
{
    return passing->tap->splice.inner_closed ? NULL : passing->tap->splice.inner.context;
}

/* Makes the responder believe that it has just offered the id which the Request names. */
static void honour(const struct afwc_passing *passing, bool if_living)
{
    const struct afwc_element *named = afwc_find(passing->message, AFWC_PINHOLE_ID);
    struct afwc_peer *peer = peer_of(passing);
    uint32_t id = named ? (uint32_t)(named->id >> 32) : 0;
    if (id && peer && peer->offered.count &&
        if_living == (rules_find_group(peer->engine.engine, id) != NULL))
        peer->offered.items[0] = id;
}

static void honour_free_id(struct afwc_passing *passing)
{
    honour(passing, false);
}

static void honour_living_id(struct afwc_passing *passing)
{
    honour(passing, true);
}

static void mend_duration(struct afwc_passing *passing)
{
    AFWC_EACH (element, passing->message, AFWC_DURATION)
        element->seconds = element->seconds ? element->seconds : UINT32_MAX;
}

static void mend_tuple(struct afwc_passing *passing)
{
    AFWC_EACH (element, passing->message, AFWC_NAT_TUPLE)
        element->tuple.internal.protocol &= UINT8_MAX;
}

static void grant_any_tuple(struct afwc_passing *passing)
{
    if (afwc_find(passing->request, AFWC_NAT_TUPLE))
        afwc_feign_grant(passing);
}

static void say_okay(struct afwc_passing *passing)
{
    AFWC_EACH (element, passing->message, AFWC_INFO) {
        element->info.status = afwc_number(AFWC_OKAY);
        element->info.code = afwc_number(AFWC_OK);
    }
}

static void lose_context(struct afwc_passing *passing)
{
    AFWC_EACH (element, passing->message, AFWC_PINHOLE_ID)
        element->id ^= 1;
}

/* The first Start of a connection finds nothing left of the agent's earlier ones. */
static void forget_earlier(struct afwc_passing *passing)
{
    const struct afwc_peer *peer = peer_of(passing);
    if (peer && peer->offer_count == 1)
        LIST_EACH (struct rule, rule, peer->engine.identity->rules, of_owner)
            rule_free(rule);
}

static void run_clock_fast(struct afwc_passing *passing)
{
    const struct engine *engine = &passing->layer->responder.middlebox->engine;
    uint32_t id = (uint32_t)(afwc_find(passing->message, AFWC_PINHOLE_ID)->id >> 32);
    sim_time now = engine->scheduler->now;
    LIST_EACH (struct rule, rule, rules_find_group(engine, id)->members, of_group)
        rule_set_end(rule, now + (rule->end - now) / 4);
}

static void drop_hints(struct afwc_passing *passing)
{
    AFWC_EACH (element, passing->message, AFWC_NAT_TUPLE)
        element->tuple.hint = (struct afwc_address){0};
}

static void compare_version_in_part(struct afwc_passing *passing)
{
    AFWC_EACH (element, passing->message, AFWC_APPLICATION_ID)
        element->application.version[AFWC_VERSION_SIZE - 1] = '\0';
}

#define GUARDED AFWC_ON("guarded")

const struct afwc_quirk afwc_decision_faults[] = {
    AFWC_FAULT("serves-denied", "start-authorized", "an unauthorized initiator gets an Offer",
               AFWC_WITH(DENIED_HOST), .mistakes_host = true),
    AFWC_FAULT("bare-fw-ctl-is-all", "empty-authorization", "FW_CTL without selectors allows all",
               AFWC_WITH(MONITORS_HOST), .mistakes_host = true),
    AFWC_FAULT("denied-stays", "start-terminates", "a refused initiator keeps its connection",
               AFWC_TO(START), .quirk.trait = TRAIT_STAYS_OPEN),
    AFWC_FAULT("plain-tcp", "secure-transport", "an Offer is made without TLS", AFWC_ON("tls-only"),
               .quirk.trait = TRAIT_TAKES_ANY_TRANSPORT),
    AFWC_FAULT("any-caller", "client-certificate", "whoever connects counts as certified",
               AFWC_ON("tls-only"), .quirk.trait = TRAIT_TAKES_ANY_TRANSPORT),
    AFWC_FAULT("printed-containment", "containment", "a /24 contains the /8 around it", GUARDED,
               AFWC_WITH(AFWC_INITIATOR_AUTHS), .contains = contains_as_printed),
    AFWC_FAULT("checks-first-port", "containment", "only the low end of a range is checked",
               GUARDED, .contains = contains_first_port),
    AFWC_FAULT("any-protocol-fits", "containment", "protocol 0 in a Request fits any authorization",
               GUARDED, .contains = contains_any_protocol),
    AFWC_FAULT("label-unchecked", "containment", "the flow label of an authorization is ignored",
               GUARDED, .contains = contains_any_label),
    AFWC_FAULT("checks-first-selector", "containment", "only the first selector is checked",
               GUARDED, AFWC_TO(OPEN), AFWC_WITH(AFWC_IPV4_SELECTOR), .on_request = keep_first),
    AFWC_FAULT("denial-as-bad-parameter", "containment", "an unauthorized Request is called bad",
               GUARDED, AFWC_TO(OPEN), AFWC_IN_REFUSAL(ACCESS_NOT_ALLOWED),
               AFWC_WITH(AFWC_BAD_PARAMETER), .on_reply = afwc_replace_error),
    AFWC_FAULT("tuple-unchecked", "containment", "only selectors are held against FW_CTL",
               AFWC_ON("two-realms"), AFWC_WITH(AFWC_INITIATOR_AUTHS),
               .contains = contains_everything),
    AFWC_FAULT("trusts-delegation", "delegation", "a grant is not held against the server's own",
               GUARDED, AFWC_WITH(AFWC_SERVER_AUTHS), .contains = contains_everything),
    AFWC_FAULT("exceeds-own-fw", "responder-scope", "the responder ignores its own FW", GUARDED,
               AFWC_WITH(AFWC_RESPONDER_AUTHS), .contains = contains_everything),
    AFWC_FAULT("refusal-keeps-offer", "refusal-ends-session", "a refused Request may be repeated",
               GUARDED, AFWC_TO(OPEN), AFWC_IN_REFUSAL(ACCESS_NOT_ALLOWED),
               .on_reply = honour_free_id),
    AFWC_FAULT("any-id", "offered-id", "a Request may name any free id", AFWC_TO(OPEN),
               .on_request = honour_free_id),
    AFWC_FAULT("shares-id", "id-unique", "a second pinhole is installed under one id",
               AFWC_TO(OPEN), .on_request = honour_living_id),
    AFWC_FAULT("ignores-error", "initiator-error", "an initiator's ERROR is passed over",
               AFWC_TO(OPEN), AFWC_WITH(AFWC_INFO), .on_request = afwc_drop_elements),
    AFWC_FAULT("zero-is-for-ever", "bad-request", "a duration of 0 is taken for the longest",
               .on_request = mend_duration),
    AFWC_FAULT("protocol-in-8-bits", "bad-tuple", "the high octet of a protocol is cut off",
               AFWC_ON("napt"), .on_request = mend_tuple),
    AFWC_FAULT("grants-bad-tuple", "bad-tuple", "a tuple without an address is granted",
               AFWC_ON("napt"), AFWC_IN_REFUSAL(BAD_PARAMETER), .on_reply = grant_any_tuple),
    AFWC_FAULT("full-as-bad-parameter", "valid-request", "a full table is called BAD_PARAMETER",
               AFWC_IN_REFUSAL(RESOURCE_NOT_AVAILABLE), AFWC_WITH(AFWC_BAD_PARAMETER),
               .on_reply = afwc_replace_error),
    AFWC_FAULT("full-but-okay", "resources", "a full table goes unnoticed", AFWC_ON("firewall"),
               AFWC_TO(OPEN), AFWC_IN_REFUSAL(RESOURCE_NOT_AVAILABLE),
               .on_reply = afwc_feign_grant),
    AFWC_FAULT("ignores-application", "application-policy", "APPLICATION_ID is not looked at",
               GUARDED, AFWC_WITH(AFWC_APPLICATION_ID), .on_request = afwc_drop_elements),
    AFWC_FAULT("version-of-13", "application-policy", "a version of 14 octets loses its last",
               GUARDED, .on_request = compare_version_in_part),
    AFWC_FAULT("ignores-hint", "nat-hint", "hints are not looked at", AFWC_ON("two-realms"),
               .on_request = drop_hints),
    AFWC_FAULT("maps-first-tuple", "nat-info", "only the first NAT_TUPLE is mapped",
               AFWC_ON("napt"), AFWC_WITH(AFWC_NAT_TUPLE), .on_request = keep_first),
    AFWC_FAULT("first-selector-only", "several-selectors", "only the first selector is installed",
               AFWC_WITH(AFWC_IPV4_SELECTOR), .on_request = keep_first),
    AFWC_FAULT("no-icmp-filter", "icmp-filter", "ICMP_MESSAGE is not looked at",
               AFWC_WITH(AFWC_ICMP_MESSAGE), .on_request = afwc_drop_elements),
    AFWC_FAULT("close-finds-nothing", "close", "a Close looks under the wrong context",
               AFWC_TO(CLOSE), .on_request = lose_context, .on_reply = lose_context),
    AFWC_FAULT("close-always-okay", "close-unknown", "closing what is not there succeeds",
               AFWC_TO(CLOSE), AFWC_IN_REFUSAL(BAD_PARAMETER), .on_reply = say_okay),
    AFWC_FAULT("anybody-closes", "close-owner", "a stranger may close the owner's pinholes",
               AFWC_WITH(STRANGERS_HOST), .mistakes_host = true),
    AFWC_FAULT("tied-to-connection", "outlives-connection", "pinholes go with their connection",
               AFWC_IN(OFFER), .on_reply = forget_earlier),
    AFWC_FAULT("expires-early", "duration-kept", "a pinhole goes after a quarter of its time",
               AFWC_IN(OPENED), .on_reply = run_clock_fast),
    {{NULL}},
};
