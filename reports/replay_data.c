#include "reports/replay_data.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

#define STYLE (JSON_REAL_PRECISION(12) | JSON_ENCODE_ANY)
enum { FORMAT_VERSION = 1 };

static json_t *count(uint64_t number)
{
    return json_integer((json_int_t)number);
}

static json_t *real(double number)
{
    return isnan(number) ? json_null() : json_real(number);
}

static json_t *seconds(sim_time time)
{
    return json_real((double)time / SECOND);
}

static json_t *foreign(const char *text)
{
    struct buffer safe = {0};
    text_print_safe(&safe, span_of_text(text));
    json_t *string = json_string(buffer_text(&safe));
    buffer_free(&safe);
    return string;
}

static void set(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value);
}

static void describe_sender(json_t *row, const char *party, const struct media_result *media)
{
    const char *const keys[] = {"sent", "delivered", "rtcp_sent", "rtcp_delivered", "clipped_s"};
    json_t *const values[] = {count(media->sent), count(media->delivered), count(media->rtcp_sent),
                              count(media->rtcp_delivered), seconds(media->clipped)};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        char key[32];
        snprintf(key, sizeof(key), "%s_%s", party, keys[i]);
        set(row, key, values[i]);
    }
}

/* Flat, since it is a CSV row too. */
static json_t *describe_call(const struct call_result *call)
{
    json_t *row = json_object();
    set(row, "call", count(call->number));
    set(row, "name", foreign(call->name));
    set(row, "start_s", seconds(call->start));
    set(row, "behind", json_string(call_behind(call)));
    set(row, "outcome", json_string(keyword_name(outcome_names, call->outcome)));
    set(row, "status", call->status ? count(call->status) : json_null());
    set(row, "refusal",
        call->rules.refusal ? json_sprintf("0x%04x", call->rules.refusal) : json_null());
    set(row, "setup_s", call->status ? seconds(call->setup) : json_null());
    set(row, "box_delay_s", seconds(call->held_up));
    set(row, "heard", json_string(call_heard(call)));
    describe_sender(row, "caller", &call->media[CALLER]);
    describe_sender(row, "callee", &call->media[CALLEE]);
    set(row, "rules", count(call->rules.granted));
    set(row, "open_s", seconds(call->rules.open));
    set(row, "wildcard_open_s", seconds(call->rules.wildcard_open));
    return row;
}

void replay_json_begin(FILE *file)
{
    fprintf(file, "{\n  \"version\": %d,\n  \"per_call\": [", FORMAT_VERSION);
}

void replay_json_call(FILE *file, const struct call_result *call, bool first)
{
    json_t *row = describe_call(call);
    fputs(first ? "\n    " : ",\n    ", file);
    json_dumpf(row, file, STYLE);
    json_decref(row);
}

static json_t *describe_input(const struct study *study)
{
    const struct replay_input *input = study->plan.input;
    json_t *object = json_object();
    json_t *left_out = json_object();
    struct buffer inside = {0};
    for (size_t i = 0; i < OMISSION_COUNT; i++)
        set(left_out, omission_keys[i], count(input->omissions.counts[i]));
    study_print_inside(&inside, study);
    set(object, "kind", json_string(keyword_name(input_kind_names, input->kind)));
    set(object, "name", foreign(input->name));
    set(object, "frames", count(input->capture.frames));
    set(object, "cut_off", json_boolean(input->capture.cut_off));
    set(object, "sip_messages", count(input->counts.sip_messages));
    set(object, "calls", count(input->counts.calls));
    set(object, "answered", count(input->counts.answered));
    set(object, "media_packets", count(input->counts.media_packets));
    set(object, "inside", json_string(buffer_text(&inside)));
    set(object, "left_out", left_out);
    buffer_free(&inside);
    return object;
}

static json_t *describe_settings(const struct study *study)
{
    const struct replay_parameters *parameters = &study->plan.parameters;
    return json_pack(
        "{so ss so so so so so so so so so so so so}", study->plan.subject.box ? "box" : "target",
        foreign(study_subject(study)), "strategy",
        keyword_name(strategy_names, parameters->strategy), "seed",
        json_sprintf("%llu", (unsigned long long)study->plan.seed), "calls",
        parameters->calls ? count(parameters->calls) : json_null(), "rate",
        parameters->calls ? real(parameters->rate) : json_null(), "hold_s",
        parameters->hold ? seconds(parameters->hold) : json_null(), "lifetime_s",
        count(parameters->lifetime), "control_delay_s", seconds(parameters->control.delay),
        "control_loss", real(parameters->control.loss), "network_delay_s",
        seconds(parameters->network_delay), "service_time_s", seconds(parameters->service_time),
        "packet_interval_s",
        parameters->packet_interval ? seconds(parameters->packet_interval) : json_null(), "pool",
        parameters->pool ? count(parameters->pool) : json_null(), "speed", real(parameters->speed));
}

static json_t *describe_calls(const struct replay_totals *totals)
{
    json_t *object = json_object();
    set(object, "total", count(totals->calls));
    for (enum outcome outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        set(object, keyword_name(outcome_names, outcome), count(totals->outcomes[outcome]));
    set(object, "lacking_media", count(totals->lacking_media));
    set(object, "readdressed", count(totals->moved));
    set(object, "remapped", count(totals->remapped));
    set(object, "lost_rules", count(totals->lost_rules));
    set(object, "without_bye", count(totals->byes_supplied));
    set(object, "without_address", count(totals->unplaced));
    return object;
}

static json_t *describe_point(const struct study *study, const struct study_point *point)
{
    json_t *row = json_object();
    if (study->sweep.name) {
        json_t *number = json_loads(point->value, JSON_DECODE_ANY, NULL);
        set(row, study->sweep.name, number ? number : json_string(point->value));
    }
    set(row, "repetitions", count(point->metrics[METRIC_BLOCKING].count));
    for (enum metric metric = 0; metric < METRIC_COUNT; metric++) {
        char key[32];
        snprintf(key, sizeof(key), "%s_ci95", metric_names[metric].key);
        set(row, metric_names[metric].key, real(estimate_mean(&point->metrics[metric])));
        set(row, key, real(estimate_margin(&point->metrics[metric])));
    }
    return row;
}

static void write_member(FILE *file, const char *key, json_t *value)
{
    fprintf(file, ",\n  \"%s\": ", key);
    json_dumpf(value, file, STYLE);
    json_decref(value);
}

void replay_json_end(FILE *file, const struct study *study, const char *failure)
{
    const struct replay_totals *totals = &study->outcome.totals;
    json_t *means = json_object();
    json_t *points = json_array();
    for (enum metric metric = 0; metric < METRIC_COUNT; metric++)
        set(means, metric_names[metric].key, real(totals_metric(totals, metric)));
    VECTOR_EACH (const struct study_point, point, study->points)
        json_array_append_new(points, describe_point(study, point));
    fputs("\n  ]", file);
    write_member(file, "input", describe_input(study));
    write_member(file, "settings", describe_settings(study));
    write_member(file, "calls", describe_calls(totals));
    write_member(file, "media",
                 json_pack("{so so so so so ss}", "sent", count(totals->sent), "delivered",
                           count(totals->delivered), "rtcp_sent", count(totals->rtcp_sent),
                           "rtcp_delivered", count(totals->rtcp_delivered), "unplayed",
                           count(totals->unplayed), "evidence", study_evidence(study)));
    write_member(file, "rules",
                 json_pack("{so so so}", "granted", count(totals->rules), "requests",
                           count(totals->requests), "leaked",
                           totals->leaks_unknown ? json_null() : count(totals->leaked)));
    write_member(file, "means", means);
    write_member(file, "points", points);
    write_member(file, "error", *failure ? foreign(failure) : json_null());
    fputs("\n}\n", file);
}

/* RFC 4180. An apostrophe keeps a spreadsheet from taking foreign text for a formula. */
static void write_text_cell(FILE *file, const char *text)
{
    bool quoted = strpbrk(text, ",\";") != NULL;
    fputs(quoted ? "\"" : "", file);
    fputs(*text && strchr("=+-@", *text) ? "'" : "", file);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', file);
        fputc(*text, file);
    }
    fputs(quoted ? "\"" : "", file);
}

static void write_row(FILE *file, json_t *row, bool as_heading)
{
    const char *separator = "";
    for (void *at = json_object_iter(row); at; at = json_object_iter_next(row, at)) {
        const json_t *value = json_object_iter_value(at);
        fputs(separator, file);
        separator = ",";
        if (as_heading || json_is_string(value))
            write_text_cell(file, as_heading ? json_object_iter_key(at) : json_string_value(value));
        else if (!json_is_null(value))
            json_dumpf(value, file, STYLE);
    }
    fputc('\n', file);
    json_decref(row);
}

void replay_csv_heading(FILE *file)
{
    write_row(file, describe_call(&(struct call_result){.name = ""}), true);
}

void replay_csv_call(FILE *file, const struct call_result *call)
{
    write_row(file, describe_call(call), false);
}

void replay_csv_points(FILE *file, const struct study *study)
{
    VECTOR_EACH (const struct study_point, point, study->points) {
        if (point == study->points.items)
            write_row(file, describe_point(study, point), true);
        write_row(file, describe_point(study, point), false);
    }
}
