#include "fuzz/idioms.h"

const struct capabilities *episode_announced(const struct episode *episode)
{
    return &episode->stage->suite->features.capabilities;
}

const char *episode_any_lifetime(struct episode *episode)
{
    if (episode_chance(episode, 0.5))
        return PICK(episode, "1", "2", "4", "5", "12", "33", "61", "255", "256");
    return PICK(episode, "$max-lifetime-1", "$max-lifetime", "$max-lifetime+1", "65536",
                "2147483647", "2147483648", "4294967295");
}

const struct named_rule *episode_target(struct episode *episode,
                                        bool (*fits)(const struct known_rule *rule))
{
    const struct named_rule *named =
        episode_rule(episode, episode_chance(episode, 0.15) ? rule_is_any : fits);
    return named && (!episode->real || episode_owns(episode, named->rule)) ? named : NULL;
}

void episode_keep(struct episode *episode, const char *rule, const char *requirement)
{
    struct step *step = episode_add(episode, STEP_KEEP, NULL);
    step_set(step, "rules", "%s", rule);
    step_set(step, "checks", "%s", requirement);
}

void episode_knock(struct episode *episode, const char *requirement)
{
    if (!episode->stage->suite->features.tls_required)
        return;
    struct step *step = episode_add(episode, STEP_KNOCK, NULL);
    step_set(step, "transport", "plain");
    step_set(step, "if", "tls-required");
    step_set(step, "checks", "%s", requirement);
}

void step_assert_reply(struct step *step, const char *expected, const char *requirement)
{
    step_set(step, "expect", "%s", expected);
    step_set(step, "checks", "%s", requirement);
}

bool player_is_open_owner(const struct player *player)
{
    return player_is_open(player) && player->role == ROLE_OWNER;
}

bool player_may_configure(const struct player *player)
{
    return player_is_open(player) && player->opened && player->role != ROLE_MONITOR;
}
