#include "conformance/scenario/features.h"

#include <strings.h>

bool feature_lookup(const struct features *features, const char *name, bool *present,
                    struct suggestion *suggestion)
{
    const struct capabilities *can = &features->capabilities;
    const struct keyword all[] = {
        {"firewall", can->firewall},
        {"nat", can->nat},
        {"port-translation", can->port_translation},
        {"protocol-translation", can->protocol_translation},
        {"twice-nat", can->twice_nat},
        {"pdr", can->disable_rules},
        {"internal-wildcard", can->internal_wildcard},
        {"external-wildcard", can->external_wildcard},
        {"port-wildcard", can->port_wildcard},
        {"persistent", can->persistent},
        {"internal-ipv4", can->internal_versions & IP_V4},
        {"internal-ipv6", can->internal_versions & IP_V6},
        {"external-ipv4", can->external_versions & IP_V4},
        {"external-ipv6", can->external_versions & IP_V6},
        {"challenges", features->challenges},
        {"authentication", features->authentication},
        {"fresh-tokens", features->fresh_tokens},
        {"tls", features->tls},
        {"tls-required", features->tls_required},
        {"restart", features->restart},
        {"end-sessions", features->end_sessions},
        {"monitor-makes-rules", features->monitor_makes_rules},
        {"dataplane", features->dataplane},
        {"simulated", features->simulated},
        {"inside-hosts", features->inside_hosts},
        {"fast", features->fast},
    };
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        if (strcasecmp(all[i].name, name) == 0) {
            *present = all[i].value != 0;
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(all); i++)
        suggestion_offer(suggestion, all[i].name);
    return false;
}
