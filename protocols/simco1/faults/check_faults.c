/* Faults in the checks of a binding's parameters (5.4.1). */
#include "protocols/simco1/faults/hooks.h"

static void wrap_octets(struct transit *transit)
{
    for (size_t i = 0; i < 2; i++)
        message_of(transit)->sets[i].impossible = false;
}

static void wrap_ports(struct transit *transit)
{
    for (size_t i = 0; i < 2; i++)
        message_of(transit)->sets[i].port &= UINT16_MAX;
}

static void wrap_ports_of_completion(struct transit *transit)
{
    if (simco1_named_rule(transit))
        wrap_ports(transit);
}

static void compare_ipv6_prefix(struct transit *transit)
{
    const struct rule *rule = simco1_is_served(transit) ? simco1_named_rule(transit) : NULL;
    for (size_t i = 0; rule && i < 2; i++) {
        const struct ip_address *bound = &rule->pinhole.at[A0_INTERNAL].address;
        struct ip_address *given = &message_of(transit)->sets[i].address;
        if (given->version == IP_V6 && bound->version == IP_V6 && ip_share_prefix(given, bound, 64))
            *given = *bound;
    }
}

static void raise_nosp(struct transit *transit)
{
    message_of(transit)->nosp += simco1_is_served(transit) && !message_of(transit)->nosp;
}

static void deny_wildcards(struct transit *transit)
{
    *(transit->value ? &message_of(transit)->port_wildcard
                     : &message_of(transit)->address_wildcard) = false;
}

static void skip_check_for_zero_timeout(struct transit *transit)
{
    if (!message_of(transit)->timeout)
        raise_nosp(transit);
}

static void refuse_last_port(struct transit *transit)
{
    if (simco1_is_served(transit) && message_of(transit)->sets[1].port == UINT16_MAX &&
        message_of(transit)->nosp == 1)
        simco1_answer(transit, SIMCO1_ILLEGAL_PORT);
}

const struct deviation simco1_check_faults[] = {
    FAULT("octets-wrap", "address-check", "The parts of an address are taken modulo 256",
          ON_REQUEST(SIMCO1_BIND, wrap_octets)),
    FAULT("address-is-444", "address-check", "An illegal address gets 444",
          RECODE(ANY_TYPE, SIMCO1_ILLEGAL_ADDRESS, SIMCO1_ILLEGAL_PORT)),
    FAULT("ports-wrap", "port-check", "A port is taken modulo 65536",
          ON_REQUEST(SIMCO1_BIND, wrap_ports)),
    FAULT("port-is-441", "port-check", "An illegal port gets 441",
          RECODE(ANY_TYPE, SIMCO1_ILLEGAL_PORT, SIMCO1_BINDING_REFUSED)),
    FAULT("port-is-442", "port-check", "An illegal port gets 442",
          RECODE(ANY_TYPE, SIMCO1_ILLEGAL_PORT, SIMCO1_ILLEGAL_ADDRESS)),
    FAULT("nosp-zero", "nosp-check", "NOSP 0 counts as 1", ON_REQUEST(SIMCO1_BIND, raise_nosp)),
    FAULT("nosp-is-445", "nosp-check", "An illegal NOSP gets 445",
          RECODE(ANY_TYPE, SIMCO1_ILLEGAL_NOSP, SIMCO1_MODIFIED)),
    FAULT("hidden-address-wildcard", "wildcards", "AWC is NO, and any address is granted",
          ON_MESSAGE(SIMCO1_OPENED, deny_wildcards)),
    FAULT("hidden-port-wildcard", "wildcards", "PWC is NO, and any port is granted",
          ON_MESSAGE(SIMCO1_OPENED, deny_wildcards), .value = true),
    FAULT("nosp-is-444", "nosp-check", "An illegal NOSP gets 444",
          RECODE(ANY_TYPE, SIMCO1_ILLEGAL_NOSP, SIMCO1_ILLEGAL_PORT)),
    FAULT("no-time-unchecked", "nosp-check", "With timeout 0, NOSP is not checked",
          ON_REQUEST(SIMCO1_BIND, skip_check_for_zero_timeout)),
    FAULT("octal-ports", "port-check", "A port with a leading zero is read as octal",
          ON_REQUEST(SIMCO1_BIND, simco1_replace), TEXTS(" 0100000 ", " 32768 ")),
    FAULT("completion-unchecked", "port-check", "A bind for a reservation may have any port",
          ON_REQUEST(SIMCO1_BIND, wrap_ports_of_completion)),
    FAULT("ipv6-prefix-compared", "modification",
          "A refresh compares only 64 bits of the internal address", .box = "nat-pt",
          ON_REQUEST(SIMCO1_BIND, compare_ipv6_prefix)),
    FAULT("last-port-refused", "bind", "The destination port 65535 gets 444",
          ON_REQUEST(SIMCO1_BIND, refuse_last_port)),
    {0},
};
