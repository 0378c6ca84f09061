/* The moves that are the same in every protocol. */
#include "fuzz/generator.h"

static bool may_configure(const struct player *player)
{
    return player->phase != PHASE_OPEN || player->role != ROLE_MONITOR;
}

static const struct player *speaker(struct episode *episode)
{
    return episode_player(episode, episode_chance(episode, 0.6) ? may_configure : player_is_any);
}

/* TCP may cut a write anywhere, and the pieces may be far apart. */
static void cut_at_times(struct episode *episode, struct step *step)
{
    if (!episode_chance(episode, 0.06))
        return;
    bool slow = !episode->real && episode_chance(episode, 0.15);
    if (slow || episode_chance(episode, 0.8)) {
        unsigned first = 1 + episode_below(episode, 12);
        step_set(step, "split", "%u %u", first, 1 + episode_below(episode, 24));
    } else {
        step_set(step, "split", "%s ...", PICK(episode, "1", "3", "7"));
    }
    if (slow)
        step_set(step, "pause", "%s", PICK(episode, "1", "35", "55"));
}

static void request(struct episode *episode)
{
    const struct player *player = speaker(episode);
    if (player)
        cut_at_times(episode, episode->generator->request(episode, player));
}

static void join(struct episode *episode)
{
    static const enum role roles[] = {ROLE_OWNER,    ROLE_OWNER,   ROLE_OWNER,    ROLE_ADMIN,
                                      ROLE_ADMIN,    ROLE_ADMIN,   ROLE_STRANGER, ROLE_STRANGER,
                                      ROLE_STRANGER, ROLE_MONITOR, ROLE_DENIED};
    enum role role = roles[episode_below(episode, COUNT_OF(roles))];
    episode_join(episode, episode_chance(episode, 0.6) ? STEP_OPEN : STEP_CONNECT, role);
}

/* Requests of one agent share a write, and those of several race. */
static void pipeline(struct episode *episode)
{
    const struct player *player = speaker(episode);
    if (!player)
        return;
    bool racing = episode_chance(episode, 0.4);
    struct step *step = episode_add(episode, STEP_PIPELINE, NULL);
    step->children = 2 + episode_below(episode, 4);
    for (size_t i = 0; i < step->children; i++) {
        const struct player *other = racing ? speaker(episode) : NULL;
        episode->generator->request(episode, other ? other : player);
    }
    cut_at_times(episode, step);
}

static void drop(struct episode *episode)
{
    const struct player *player = episode_player(episode, player_is_any);
    if (!player)
        return;
    struct step *step = episode_add(episode, STEP_DROP, player);
    if (episode_chance(episode, 0.5))
        step_set(step, "reset", "true");
}

static void settle(struct episode *episode)
{
    episode_add(episode, STEP_SETTLE, NULL);
}

static void let_time_pass(struct episode *episode)
{
    if (!episode->real)
        episode_wait(episode, PICK(episode, "0.5", "1", "3", "4", "7", "25", "63"));
    else if (episode_chance(episode, 0.1))
        episode_wait(episode, PICK(episode, "0.1", "0.1", "0.5", "3"));
}

static void await_expiry(struct episode *episode)
{
    const struct named_rule *named = episode_rule(episode, rule_is_alive);
    sim_time patience = episode->real ? 2 * SECOND : 100 * SECOND;
    if (named && named->rule->latest_end <= episode->stage->testbed->scheduler->now + patience &&
        (!episode->real || episode_chance(episode, 0.3)))
        step_set(episode_add(episode, STEP_WAIT, NULL), "expiry", "%s", named->name);
}

/* On a real device these would hit everybody, over and over. */
static void upset_device(struct episode *episode)
{
    if (episode->real || episode_chance(episode, 0.5))
        return;
    episode_add(episode, episode_chance(episode, 0.5) ? STEP_RESTART : STEP_END_SESSIONS, NULL);
    settle(episode); /* connections without a session may be closing too */
}

const struct move shared_moves[] = {
    {240, request},      {32, join},        {24, pipeline},    {5, drop}, {6, settle},
    {10, let_time_pass}, {8, await_expiry}, {2, upset_device}, {0, NULL},
};
