/*
 * trials JOBS [BOX-FILE...]: runs the suites against the mutants (switch.h) whose numbers are on
 * standard input, in virtual time, on the shipped boxes and on those files. A file in a folder that
 * is named after a protocol serves that protocol only.
 *
 * A first run without a mutant records which mutants each scenario infects on each box. A scenario
 * depends only on its seed, so the others cannot detect the mutant. Each mutant then gets a child
 * process, which runs those scenarios, the cheap ones first, until one fails.
 *
 * It prints "NUMBER OUTCOME [DETAILS]" for each mutant:
 *
 *   failed     a scenario failed
 *   unjudged   one ended in an error, or the whole suite with exit status 3
 *   crashed    by a signal, or for lack of memory
 *   hung       it did many times the work of the reference
 *   unreached  no scenario executes the changed code
 *   same       the agents get the same octets at the same times, and the verdicts are the same
 *   differs    they do not, and the suite passes
 */
#include <assert.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "conformance/config/box_file.h"
#include "conformance/runner/suite_run.h"
#include "conformance/scenario/selection.h"
#include "tests/matrix/digest.h"
#include "tests/mutants/surroundings.h"
#include "tests/mutants/switch.h"

enum {
    MOST_BOXES = 64,
    CHEAP_WORK = 5000,
    /* Retries repeat a scenario up to 15 times. */
    HANG_FACTOR = 20,
    HANG_MARGIN = 5000000,
    HANG_SECONDS = 2, /* of CPU time for one attempt, for a loop that passes no switch */
    MOST_MEMORY = 1 << 30,
};

unsigned mutant_active = NO_MUTANT;
uint8_t mutant_marks[MOST_MUTANTS];
uint64_t mutant_work, mutant_work_limit = UINT64_MAX;

/* What a scenario did on a box without a mutant. */
struct reference {
    struct scenario *scenario;
    enum verdict verdict;
    size_t notes;
    uint64_t digest, work;
    size_t target;
    unsigned width; /* how many mutants it infects */
    uint8_t infects[MOST_MUTANTS / 8];
};

struct target {
    struct box_definition box;
    struct profile profile;
    bool is_shipped;
    VECTOR(struct reference) references;
};

/* In memory that a child shares with its parent. */
struct trial {
    pid_t child;
    char outcome[252];
};

static struct catalogue catalogue;
static scenario_list scenarios, sanity[MOST_PROTOCOLS];
static struct target targets[MOST_BOXES], *target;
static size_t target_count;
static bool is_reached[MOST_MUTANTS];
static struct trial *trials;
static void (*renew)(struct testbed *testbed, uint64_t seed);
static VECTOR(const struct reference *) costly;
static bool verdict_changed, skipped; /* on this target */

void mutant_hangs(void)
{
    raise(SIGPROF);
    abort();
}

static void renew_with_digest(struct testbed *testbed, uint64_t seed)
{
    if (mutant_active != NO_MUTANT)
        setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = HANG_SECONDS}, NULL);
    renew(testbed, seed);
    digest_reset();
}

static enum exit_status run_suite(const scenario_list *list, struct suite_run_observer observer)
{
    struct simulated_testbed simulated;
    struct run run = {.program = "simcolab", .catalogue = &catalogue};
    struct suite *suite = VECTOR_PUSH(run.suites);
    suite->name = memory_copy_text(target->box.name);
    simulated_testbed_init(&simulated, &target->box, NULL, NULL);
    if (!target->is_shipped)
        surroundings_start(&simulated);
    digest_start(&simulated.testbed);
    renew = simulated.testbed.renew;
    simulated.testbed.renew = renew_with_digest;
    suite_run_execute(&(struct suite_run_plan){list, &sanity[protocol_index(target->box.protocol)],
                                               &catalogue, &target->profile, .seed = 1, .jobs = 1,
                                               .observer = &observer},
                      &simulated.testbed, suite);
    simulated_testbed_free(&simulated);
    surroundings_end();
    enum exit_status status = run_exit_status(&run, NULL);
    run_free(&run);
    return status;
}

static void record_reference(struct suite_run_observer *observer, const struct suite *suite,
                             const struct result *result)
{
    (void)observer, (void)suite;
    if (result->verdict == VERDICT_SKIP)
        return;
    if (result->verdict == VERDICT_FAIL || result->verdict == VERDICT_ERROR)
        fprintf(stderr, "trials: %s on \"%s\": %s\n", result->scenario->id, target->box.name,
                result->cause->summary);
    struct reference *reference = VECTOR_PUSH(target->references);
    *reference = (struct reference){(struct scenario *)result->scenario,
                                    result->verdict,
                                    result->notes.count,
                                    digest_value(),
                                    mutant_work,
                                    target_count};
    for (size_t i = 0; i < MOST_MUTANTS; i++) {
        is_reached[i] |= mutant_marks[i] & MUTANT_REACHED;
        if (!(mutant_marks[i] & MUTANT_INFECTS))
            continue;
        reference->infects[i / 8] |= (uint8_t)(1U << i % 8);
        reference->width++;
    }
    memset(mutant_marks, 0, sizeof(mutant_marks));
    mutant_work = 0;
}

static void describe(const char *outcome, const struct result *result, const char *detail)
{
    snprintf(trials[mutant_active].outcome, sizeof(trials->outcome), "%s %s %s%s%s", outcome,
             target->box.name, result->scenario->id, detail ? " " : "", detail ? detail : "");
}

static void compare_with_reference(struct suite_run_observer *observer, const struct suite *suite,
                                   const struct result *result)
{
    (void)observer, (void)suite;
    uint64_t digest = digest_value();
    if (result->verdict == VERDICT_FAIL || result->verdict == VERDICT_ERROR) {
        describe(result->verdict == VERDICT_FAIL ? "failed" : "unjudged", result,
                 result->cause->requirement);
        _exit(0);
    }
    VECTOR_EACH (const struct reference, reference, target->references) {
        if (reference->scenario != result->scenario)
            continue;
        verdict_changed |= result->verdict != reference->verdict;
        skipped |= result->verdict == VERDICT_SKIP;
        if (result->verdict != reference->verdict)
            describe("differs", result, keyword_name(verdict_names, result->verdict));
        else if (result->notes.count != reference->notes)
            describe("differs", result, "note");
        else if (digest != reference->digest && strcmp(trials[mutant_active].outcome, "same") == 0)
            describe("differs", result, NULL);
    }
}

static bool infects(const struct reference *reference)
{
    return reference->infects[mutant_active / 8] >> mutant_active % 8 & 1;
}

/* A costly scenario runs on one box only: of those where it infects the mutant, the widest. */
static bool is_widest(const struct reference *reference)
{
    VECTOR_EACH (const struct reference *const, other, costly)
        if ((*other)->scenario == reference->scenario && infects(*other) &&
            ((*other)->width > reference->width ||
             ((*other)->width == reference->width && (*other)->target < reference->target)))
            return false;
    return true;
}

/*
 * Only the whole suite can tell whether evidence is missing. And a mutant that hides a capability
 * is given scenarios that the reference skipped.
 */
static void try_whole_suite(void)
{
    static protocol_set tried;
    if (tried & protocol_set_of(target->box.protocol))
        return;
    tried |= protocol_set_of(target->box.protocol);
    VECTOR_EACH (const struct reference, reference, target->references)
        mutant_work_limit += HANG_FACTOR * reference->work;
    if (run_suite(&scenarios, (struct suite_run_observer){compare_with_reference}) == EXIT_PASSED)
        return;
    snprintf(trials[mutant_active].outcome, sizeof(trials->outcome), "unjudged %s",
             target->box.name);
    _exit(0);
}

/* Runs the target's infected scenarios that are cheap, or those that are not. */
static void try_on_target(bool cheap)
{
    scenario_list infected = {0};
    uint64_t work = 0;
    VECTOR_EACH (const struct reference, reference, target->references) {
        if (!infects(reference) || (reference->work <= CHEAP_WORK) != cheap ||
            !(cheap || is_widest(reference)))
            continue;
        work += reference->work;
        if (!result_is_sanity(&(struct result){reference->scenario}))
            *VECTOR_PUSH(infected) = reference->scenario;
    }
    verdict_changed = skipped = false;
    mutant_work_limit = mutant_work + HANG_FACTOR * work + HANG_MARGIN;
    bool passed =
        !work ||
        run_suite(&infected, (struct suite_run_observer){compare_with_reference}) == EXIT_PASSED;
    if (skipped || (!passed && verdict_changed))
        try_whole_suite();
    free(infected.items);
}

static _Noreturn void try_mutant(unsigned number)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_AS, &(struct rlimit){MOST_MEMORY, MOST_MEMORY});
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO); /* failed assertions */
    mutant_active = number;
    snprintf(trials[number].outcome, sizeof(trials->outcome), "%s",
             is_reached[number] ? "same" : "unreached");
    for (int cheap = 1; cheap >= 0; cheap--)
        for (target = targets; target < targets + target_count; target++)
            try_on_target(cheap);
    _exit(0);
}

static void await_trial(void)
{
    int status = 0;
    pid_t child = wait(&status);
    for (unsigned number = 0; number < MOST_MUTANTS; number++) {
        if (trials[number].child != child)
            continue;
        bool hung = WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF;
        printf("%u %s\n", number, hung ? "hung" : status ? "crashed" : trials[number].outcome);
        trials[number].child = 0;
    }
    fflush(stdout);
}

/* Takes over the box, and records the reference run on it. */
static bool add_target(struct box_definition box, bool is_shipped, struct buffer *error)
{
    assert(target_count < MOST_BOXES);
    target = &targets[target_count++];
    target->box = box;
    target->is_shipped = is_shipped;
    profile_init(&target->profile);
    profile_take_agents(&target->profile, &target->box);
    memset(mutant_marks, 0, sizeof(mutant_marks)); /* boxes are loaded without the mutant */
    if (run_suite(&scenarios, (struct suite_run_observer){record_reference}) != EXIT_PASSED)
        buffer_printf(error, "without a mutant, the %s suite does not pass on the box \"%s\"",
                      box.protocol->name, box.name);
    VECTOR_EACH (const struct reference, reference, target->references)
        if (reference->work > CHEAP_WORK)
            *VECTOR_PUSH(costly) = reference;
    return !error->size;
}

static bool add_shipped(const char *const *names, const struct protocol *protocol,
                        struct buffer *error)
{
    struct box_definition box;
    for (; *names; names++)
        if (!box_load(&box, *names, protocol, error) || !add_target(box, true, error))
            return false;
    return true;
}

/* The protocol that the file's folder is named after, or else all. */
static protocol_set protocols_of(const char *path)
{
    protocol_set named = 0;
    PROTOCOL_EACH (protocol) {
        char *folder = text_format("/boxes/%s/", protocol->name);
        named |= strstr(path, folder) ? protocol_set_of(protocol) : 0;
        free(folder);
    }
    return named ? named : ALL_PROTOCOLS;
}

/* For each of its protocols that can serve the box. There must be one. */
static bool add_file(const char *path, struct buffer *error)
{
    struct box_definition box;
    struct buffer refusal = {0};
    size_t earlier = target_count;
    PROTOCOL_EACH (protocol) {
        if (!(protocols_of(path) & protocol_set_of(protocol)))
            continue;
        buffer_clear(&refusal);
        if (box_load(&box, path, protocol, &refusal) && !add_target(box, false, error))
            break;
    }
    if (target_count == earlier)
        buffer_print(error, buffer_text(&refusal));
    buffer_free(&refusal);
    return !error->size;
}

static bool load(char **box_files, struct buffer *error)
{
    /* A mutant that generated sequences detect by chance would survive once they change. */
    struct selection selection = {.protocols = ALL_PROTOCOLS};
    *VECTOR_PUSH(selection.excluded) = "fuzz";
    bool loaded = catalogue_load(&catalogue, error) &&
                  selection_load(&selection, &catalogue, &scenarios, error);
    PROTOCOL_EACH (protocol)
        loaded =
            loaded &&
            selection_load_sanity(&catalogue, protocol, &sanity[protocol_index(protocol)], error) &&
            add_shipped(protocol->server->default_boxes, protocol, error) &&
            add_shipped(protocol->server->special_boxes, protocol, error);
    for (; loaded && *box_files; box_files++)
        loaded = add_file(*box_files, error);
    return loaded;
}

static _Noreturn void give_up(const char *cause)
{
    fprintf(stderr, "trials: %s\n", cause);
    exit(2);
}

int main(int argc, char **argv)
{
    struct buffer error = {0};
    uint64_t jobs = 0;
    uint64_t running = 0;
    uint64_t number = 0;
    if (argc < 2 || !text_to_number(argv[1], UINT16_MAX, &jobs) || !jobs)
        give_up("usage: trials JOBS [BOX-FILE...] <NUMBERS");
    trials = mmap(NULL, MOST_MUTANTS * sizeof(*trials), PROT_READ | PROT_WRITE,
                  MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (trials == MAP_FAILED)
        give_up("out of memory");
    if (!load(argv + 2, &error))
        give_up(buffer_text(&error));
    for (char word[32]; scanf("%31s", word) == 1;) {
        if (!text_to_number(word, MOST_MUTANTS - 1, &number))
            give_up("a mutant's number is not below MOST_MUTANTS");
        if (running == jobs)
            await_trial();
        else
            running++;
        pid_t child = fork();
        if (child < 0)
            give_up("cannot start a process");
        if (child == 0)
            try_mutant((unsigned)number);
        trials[number].child = child;
    }
    while (running--)
        await_trial();
    return 0;
}
