#include "fuzz/idioms.h"

const struct capabilities *episode_announced(const struct episode *episode)
{
    return &episode->stage->suite->features.capabilities;
}

void episode_keep(struct episode *episode, const char *rule, const char *requirement)
{
    struct step *step = episode_add(episode, STEP_KEEP, NULL);
    step_set(step, "rules", "%s", rule);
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
