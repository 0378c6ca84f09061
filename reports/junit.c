#include "reports/junit.h"

#include <inttypes.h>
#include <libxml/xmlwriter.h>
#include <stdlib.h>
#include <string.h>

#include "reports/explain.h"

struct writer {
    xmlTextWriter *xml;
    const struct run *run;
    struct buffer text; /* what the next attribute or body is made in */
    bool failed;
};

static void open_element(struct writer *writer, const char *name)
{
    writer->failed |= xmlTextWriterStartElement(writer->xml, (const xmlChar *)name) < 0;
}

static void close_element(struct writer *writer)
{
    writer->failed |= xmlTextWriterEndElement(writer->xml) < 0;
}

/* Writes `writer->text`, and empties it. */
static void flush_attribute(struct writer *writer, const char *name)
{
    struct buffer safe = {0};
    text_print_safe(&safe, buffer_span(&writer->text));
    writer->failed |= xmlTextWriterWriteAttribute(writer->xml, (const xmlChar *)name,
                                                  (const xmlChar *)buffer_text(&safe)) < 0;
    buffer_free(&safe);
    buffer_clear(&writer->text);
}

/* The text's lines have been made safe one by one. */
static void flush_body(struct writer *writer)
{
    writer->failed |=
        xmlTextWriterWriteString(writer->xml, (const xmlChar *)buffer_text(&writer->text)) < 0;
    buffer_clear(&writer->text);
}

PRINTF_LIKE(3, 4)
static void attribute(struct writer *writer, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&writer->text, format, arguments);
    va_end(arguments);
    flush_attribute(writer, name);
}

static void write_time(struct writer *writer, sim_time time)
{
    text_print_seconds(&writer->text, time);
    flush_attribute(writer, "time");
}

static void write_counts(struct writer *writer, const struct tally *tally)
{
    attribute(writer, "tests", "%zu", tally->total);
    attribute(writer, "failures", "%zu", tally->verdicts[VERDICT_FAIL]);
    attribute(writer, "errors", "%zu", tally->verdicts[VERDICT_ERROR]);
    write_time(writer, tally->duration);
}

/* Viewers cut a class name into packages at its dots, so those of section numbers must go. */
static void print_name_part(struct buffer *out, const char *part, size_t length)
{
    for (size_t i = 0; i < length; i++)
        buffer_u8(out, part[i] == '.' ? (uint8_t)'_' : (uint8_t)part[i]);
}

static void write_classname(struct writer *writer, const struct suite *suite, const char *id)
{
    print_name_part(&writer->text, suite->name, strlen(suite->name));
    for (int depth = 0; depth < 2 && strchr(id, '/'); depth++, id = strchr(id, '/') + 1) {
        buffer_print(&writer->text, ".");
        print_name_part(&writer->text, id, strcspn(id, "/"));
    }
    flush_attribute(writer, "classname");
}

static void write_cause(struct writer *writer, const struct suite *suite,
                        const struct result *result)
{
    static const char *const elements[] = {[VERDICT_FAIL] = "failure",
                                           [VERDICT_SKIP] = "skipped",
                                           [VERDICT_INCONCLUSIVE] = "skipped",
                                           [VERDICT_ERROR] = "error"};
    const char *verdict = keyword_name(verdict_names, result->verdict);
    const char *requirement = result->cause->requirement;
    open_element(writer, elements[result->verdict]);
    attribute(writer, "type", "%s",
              result->verdict == VERDICT_FAIL && requirement ? requirement : verdict);
    buffer_print(&writer->text, result->verdict == VERDICT_INCONCLUSIVE ? "inconclusive: " : "");
    explain_verdict(&writer->text, writer->run, result);
    flush_attribute(writer, "message");
    if ((result->verdict == VERDICT_SKIP && !result->known_reason) || result->not_run)
        explain_briefly(&writer->text, writer->run, result->cause);
    else
        explain_fully(&writer->text, writer->run, suite, result);
    flush_body(writer);
    close_element(writer);
}

static void write_remarks(struct writer *writer, const struct suite *suite,
                          const struct result *result)
{
    VECTOR_EACH (struct finding *const, note, result->notes) {
        buffer_print(&writer->text, "note: ");
        explain_briefly(&writer->text, writer->run, *note);
        buffer_print(&writer->text, "\n");
    }
    const struct baseline *baseline = writer->run->baseline;
    for (size_t i = 0; baseline && result->verdict == VERDICT_PASS && i < baseline->entries.count;
         i++) {
        const struct known_failure *entry = &baseline->entries.items[i];
        if (known_failure_is_stale(entry) && known_failure_names(entry, suite, result)) {
            explain_unexpected_pass(&writer->text, baseline, entry);
            buffer_print(&writer->text, "\n");
        }
    }
    if (result->packets)
        buffer_printf(&writer->text, "packets: %zu, %s\n", result->packets,
                      suite_packet_evidence(suite));
    if (result->emulated_groups)
        buffer_print(&writer->text, "group steps were done with PRL, PRS and PLC\n");
    buffer_print(&writer->text, result->transcript ? result->transcript : "");
    if (!writer->text.size)
        return;
    open_element(writer, "system-out");
    flush_body(writer);
    close_element(writer);
}

static void write_case(struct writer *writer, const struct suite *suite,
                       const struct result *result)
{
    open_element(writer, "testcase");
    write_classname(writer, suite, result->scenario->id);
    attribute(writer, "name", "%s", result->scenario->id);
    write_time(writer, result->duration);
    if (result->verdict != VERDICT_PASS)
        write_cause(writer, suite, result);
    write_remarks(writer, suite, result);
    close_element(writer);
}

static void write_property(struct writer *writer, const char *name, const char *value)
{
    open_element(writer, "property");
    attribute(writer, "name", "%s", name);
    attribute(writer, "value", "%s", value);
    close_element(writer);
}

static void write_properties(struct writer *writer, const struct suite *suite)
{
    const struct catalogue *catalogue = writer->run->catalogue;
    struct buffer value = {0};
    open_element(writer, "properties");
    write_property(writer, "simcolab", PACKAGE_VERSION);
    buffer_printf(&value, "%" PRIu64, writer->run->seed);
    write_property(writer, "seed", buffer_text(&value));
    write_property(writer, "clock", suite->simulated ? "virtual" : "real");
    write_property(writer, "packets", suite_packet_evidence(suite));
    buffer_clear(&value);
    capabilities_print(&value, &suite->features.capabilities);
    if (suite->has_features)
        write_property(writer, "capabilities", buffer_text(&value));
    for (size_t i = 0; i < catalogue->entries.count; i++) {
        buffer_clear(&value);
        buffer_printf(&value, "requirement.%s", catalogue->entries.items[i].id);
        if (catalogue->entries.items[i].level != LEVEL_UNOBSERVABLE)
            write_property(writer, buffer_text(&value),
                           keyword_name(requirement_status_names,
                                        suite_requirement_status(suite, catalogue, i)));
    }
    close_element(writer);
    buffer_free(&value);
}

static void write_suite(struct writer *writer, const struct suite *suite)
{
    struct tally tally = {0};
    tally_add(&tally, suite);
    open_element(writer, "testsuite");
    attribute(writer, "name", "%s", suite->name);
    write_counts(writer, &tally);
    attribute(writer, "skipped", "%zu",
              tally.verdicts[VERDICT_SKIP] + tally.verdicts[VERDICT_INCONCLUSIVE]);
    write_properties(writer, suite);
    VECTOR_EACH (const struct result, result, suite->results)
        write_case(writer, suite, result);
    close_element(writer);
}

bool junit_render(const struct run *run, struct buffer *out)
{
    xmlBuffer *memory = xmlBufferCreate();
    struct writer writer = {.xml = memory ? xmlNewTextWriterMemory(memory, 0) : NULL, .run = run};
    struct tally tally = run_tally(run);
    xmlBufferSetAllocationScheme(memory, XML_BUFFER_ALLOC_DOUBLEIT);
    xmlTextWriterSetIndent(writer.xml, 1);
    writer.failed = xmlTextWriterStartDocument(writer.xml, NULL, "UTF-8", NULL) < 0;
    open_element(&writer, "testsuites");
    attribute(&writer, "name", "simcolab");
    write_counts(&writer, &tally);
    VECTOR_EACH (const struct suite, suite, run->suites)
        write_suite(&writer, suite);
    writer.failed |= xmlTextWriterEndDocument(writer.xml) < 0;
    xmlFreeTextWriter(writer.xml);
    if (!writer.failed)
        buffer_append(out, xmlBufferContent(memory), (size_t)xmlBufferLength(memory));
    xmlBufferFree(memory);
    buffer_free(&writer.text);
    return !writer.failed;
}
