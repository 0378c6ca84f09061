/* Sound requests. Their values come from few addresses and ports, so that rules often meet. */
#include "fuzz/simco3/requests.h"

#include <string.h>

static const struct capabilities *announced(const struct episode *episode)
{
    return &episode->stage->suite->features.capabilities;
}

const char *simco3_announced_address(const struct episode *episode, enum side side)
{
    static const char *const names[2][2] = {
        [SIDE_INSIDE] = {"$host4", "$host6"}, [SIDE_OUTSIDE] = {"$peer4", "$peer6"}};
    struct environment environment = {.features = &episode->stage->suite->features};
    return names[side][environment_version(&environment, side) == IP_V6];
}

static void set_at_times(struct episode *episode, struct step *step, double probability,
                         const char *name, const char *value)
{
    if (episode_chance(episode, probability))
        step_set(step, name, "%s", value);
}

static const char *any_lifetime(struct episode *episode)
{
    if (episode_chance(episode, 0.5))
        return PICK(episode, "1", "2", "4", "5", "12", "33", "61", "255", "256");
    return PICK(episode, "$max-lifetime-1", "$max-lifetime", "$max-lifetime+1", "65536",
                "2147483647", "2147483648", "4294967295");
}

static const char *any_protocol(struct episode *episode)
{
    return PICK(episode, "tcp", "tcp", "tcp", "tcp", "any", "icmp", "132");
}

/* On a real device the internal endpoint stays among the scenario's own addresses. */
static const char *wildcard_address(struct episode *episode, enum side side)
{
    if (side == SIDE_OUTSIDE)
        return PICK(episode, "$peers", "$peers", "$peers+4", "$any-peer");
    return episode->real ? "$hosts" : PICK(episode, "$hosts", "$hosts", "$hosts+4", "$any-host");
}

static void add_endpoint(struct episode *episode, struct step *step, enum side side, bool ipv6,
                         unsigned range)
{
    const struct capabilities *can = announced(episode);
    bool inside = side == SIDE_INSIDE;
    const char *name = inside ? "internal" : "external";
    const char *address =
        inside ? PICK(episode, "$host", "$host", "$host2") : PICK(episode, "$peer", "$peer", "$peer2");
    bool one_way = !step_text(step, "direction") || strcmp(step_text(step, "direction"), "both") != 0;
    unsigned port = (inside ? 5004 : 6000) + episode_below(episode, 4);
    if (ipv6)
        address = inside ? "$host6" : "$peer6";
    else if (one_way && (inside ? can->internal_wildcard : can->external_wildcard) &&
             episode_chance(episode, 0.15))
        address = wildcard_address(episode, side);
    if (episode_chance(episode, 0.1))
        port = episode_chance(episode, 0.3) ? 1 : 65536 - range;
    if (one_way && can->port_wildcard && episode_chance(episode, 0.08))
        step_set(step, name, "%s:*", address);
    else
        step_set(step, name, "%s:%u", address, port);
}

static bool has_endpoints(const struct known_rule *rule)
{
    return rule->action != RULE_RESERVE;
}

/* The endpoints of another rule, or those a port beside them. */
static void copy_endpoints(struct episode *episode, struct step *step,
                           const struct named_rule *model)
{
    const char *offset = PICK(episode, "", "", "", "+1", "-1", "+2");
    step_set(step, "internal", "$%s.internal%s", model->name, offset);
    if (episode_chance(episode, 0.2))
        offset = PICK(episode, "", "+1", "-1");
    step_set(step, "external", "$%s.external%s", model->name, offset);
}

/* `like`, unless NULL, is a rule whose protocol and range are taken over. */
static void add_endpoints(struct episode *episode, struct step *step, const struct known_rule *like)
{
    static const unsigned ranges[] = {1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 257};
    const struct capabilities *can = announced(episode);
    const struct named_rule *model =
        episode_chance(episode, 0.4) ? episode_rule(episode, has_endpoints) : NULL;
    unsigned range = ranges[episode_below(episode, COUNT_OF(ranges))];
    if (!like && model && episode_chance(episode, 0.8))
        like = model->rule;
    if (like) {
        bool reserved = like->action == RULE_RESERVE;
        unsigned protocol = like->at[reserved ? A2_OUTSIDE : A0_INTERNAL].protocol;
        range = reserved ? like->reserved_range : like->at[A0_INTERNAL].range;
        range = range && range != RANGE_ALL ? range : 1;
        if (protocol != PROTOCOL_UDP)
            step_set(step, "protocol", "%u", protocol);
    } else {
        set_at_times(episode, step, 0.25, "protocol", any_protocol(episode));
    }
    if (range != 1)
        step_set(step, "range", "%u", range);
    if (model) {
        copy_endpoints(episode, step, model);
        return;
    }
    bool ipv6 = can->internal_versions & can->external_versions & IP_V6 &&
                episode_chance(episode, 0.2);
    add_endpoint(episode, step, SIDE_INSIDE, ipv6, range);
    add_endpoint(episode, step, SIDE_OUTSIDE, ipv6, range);
}

/* A rule to change, or whose group to join. On a real device it is surely the run's own. */
static const struct named_rule *target_rule(struct episode *episode,
                                            bool (*fits)(const struct known_rule *rule))
{
    const struct named_rule *named =
        episode_rule(episode, episode_chance(episode, 0.15) ? rule_is_any : fits);
    return named && (!episode->real || episode_owns(episode, named->rule)) ? named : NULL;
}

static void add_group(struct episode *episode, struct step *step, const struct player *player)
{
    const struct named_rule *member =
        episode_chance(episode, 0.3) ? target_rule(episode, rule_is_alive) : NULL;
    if (!member || member->rule->action == RULE_DISABLE)
        return;
    if (episode_chance(episode, 0.06))
        step_set(step, "gid", "$%s.gid%s", member->name,
                 episode->real ? "+2147483648" : PICK(episode, "+256", "+65536", "+2147483648"));
    else
        step_set(step, "group", "%s", member->name);
    if (member->rule->owner != player->role && player->role == ROLE_STRANGER)
        step_set(step, "lifetime", "$telltale-lifetime");
}

static struct step *new_rule(struct episode *episode, enum step_kind kind,
                             const struct player *player)
{
    struct step *step = episode_add(episode, kind, player);
    if (kind != STEP_PEA)
        episode_name_rule(episode, step);
    set_at_times(episode, step, 0.4, "lifetime", any_lifetime(episode));
    if (kind == STEP_PER || kind == STEP_PEA) {
        set_at_times(episode, step, 0.4, "direction", PICK(episode, "out", "both"));
        set_at_times(episode, step, 0.25, "parity", "same");
    }
    if (kind == STEP_PRR || kind == STEP_PER)
        add_group(episode, step, player);
    return step;
}

static struct step *reserve(struct episode *episode, const struct player *player)
{
    struct step *step = new_rule(episode, STEP_PRR, player);
    set_at_times(episode, step, 0.25, "protocol", any_protocol(episode));
    set_at_times(episode, step, 0.4, "range", PICK(episode, "2", "2", "2", "3", "4", "257"));
    set_at_times(episode, step, 0.4, "parity", PICK(episode, "odd", "even"));
    set_at_times(episode, step, 0.1, "mode", PICK(episode, "traditional", "twice"));
    set_at_times(episode, step, 0.08, "inside-ip", PICK(episode, "any", "ipv4", "ipv6"));
    set_at_times(episode, step, 0.12, "outside-ip", PICK(episode, "any", "ipv4", "ipv6"));
    return step;
}

static struct step *enable_or_disable(struct episode *episode, enum step_kind kind,
                                      const struct player *player)
{
    struct step *step = new_rule(episode, kind, player);
    add_endpoints(episode, step, NULL);
    return step;
}

static bool is_reserved(const struct known_rule *rule)
{
    return rule_is_alive(rule) && rule->action == RULE_RESERVE;
}

static struct step *enable_reserved(struct episode *episode, const struct player *player)
{
    const struct named_rule *named = target_rule(episode, is_reserved);
    if (!named)
        return reserve(episode, player);
    struct step *step = new_rule(episode, STEP_PEA, player);
    step_set(step, "rule", "%s", named->name);
    add_endpoints(episode, step, episode_chance(episode, 0.85) ? named->rule : NULL);
    return step;
}

static struct step *change_lifetime(struct episode *episode, const struct player *player)
{
    const struct named_rule *named = target_rule(episode, rule_is_alive);
    if (!named)
        return enable_or_disable(episode, STEP_PER, player);
    struct step *step = episode_add(episode, STEP_PLC, player);
    step_set(step, "rule", "%s", named->name);
    step_set(step, "lifetime", "%s", episode_chance(episode, 0.4) ? "0" : any_lifetime(episode));
    return step;
}

static struct step *ask_status(struct episode *episode, const struct player *player)
{
    const struct named_rule *named = episode_rule(episode, rule_is_any);
    if (!named)
        return episode_add(episode, STEP_PRL, player);
    struct step *step = episode_add(episode, STEP_PRS, player);
    if (episode_chance(episode, 0.06))
        step_set(step, "pid", "$%s.pid%s", named->name,
                 PICK(episode, "+1", "+256", "+65536", "+2147483648"));
    else
        step_set(step, "rule", "%s", named->name);
    return step;
}

static struct step *establish(struct episode *episode, const struct player *player)
{
    struct step *step = episode_add(episode, STEP_SE, player);
    set_at_times(episode, step, 0.5, "challenge",
                 PICK(episode, "0123456789abcdef", "5a*16", "00", "empty", "a5*4096"));
    return step;
}

static enum step_kind choose_kind(struct episode *episode, const struct player *player)
{
    static const struct {
        enum step_kind kind;
        unsigned weight;
    } mix[] = {{STEP_PER, 22}, {STEP_PRR, 13}, {STEP_PEA, 12}, {STEP_PLC, 17}, {STEP_PRS, 21},
               {STEP_PRL, 8},  {STEP_PDR, 2},  {STEP_SE, 1},   {STEP_SA, 1},   {STEP_ST, 3}};
    if (player->phase == PHASE_CLOSED && episode_chance(episode, 0.7))
        return STEP_SE;
    if (player->phase == PHASE_NOAUTH && episode_chance(episode, 0.5))
        return episode_chance(episode, 0.8) ? STEP_SA : STEP_ST;
    if (player->role == ROLE_ADMIN && episode_chance(episode, 0.18))
        return STEP_PDR;
    size_t row = 0;
    for (unsigned draw = episode_below(episode, 100); draw >= mix[row].weight; row++)
        draw -= mix[row].weight;
    return mix[row].kind;
}

static struct step *sound_request(struct episode *episode, const struct player *player)
{
    enum step_kind kind = choose_kind(episode, player);
    switch (kind) {
    case STEP_SE:
        return establish(episode, player);
    case STEP_PRR:
        return reserve(episode, player);
    case STEP_PER:
    case STEP_PDR:
        return enable_or_disable(episode, kind, player);
    case STEP_PEA:
        return enable_reserved(episode, player);
    case STEP_PLC:
        return change_lifetime(episode, player);
    case STEP_PRS:
        return ask_status(episode, player);
    default:
        return episode_add(episode, kind, player);
    }
}

struct step *simco3_generate_request(struct episode *episode, const struct player *player)
{
    struct step *step = sound_request(episode, player);
    const char *tid = PICK(episode, "0", "65535", "65536", "2147483648", "4294967295");
    /* An agent uses a TID once (4.2.5). */
    if (episode_chance(episode, 0.03) && !episode_has_used(episode, "tid", tid))
        step_set(step, "tid", "%s", tid);
    if (!episode_chance(episode, episode->mischief * (player->phase == PHASE_OPEN ? 1 : 2)))
        return step;
    simco3_add_defect(episode, step);
    if (episode_chance(episode, 0.1))
        simco3_add_defect(episode, step);
    return step;
}

static const struct plain_value plain_values[] = {
    {"internal", "$host:5004"}, {"external", "$peer:6000"}, {NULL, NULL}};

const struct generator simco3_generator = {simco3_generate_request, simco3_moves, simco3_endings,
                                           plain_values};
