#include "sim/sip/import/sipp_scenario.h"

#include <libxml/parser.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/core/text.h"
#include "sim/sip/import/sipp_element.h"
#include "sim/sip/import/sipp_repair.h"

enum { MOST_STEPS = 4096 };

static void read_send(struct sipp_reader *reader, xmlNode *node, struct sipp_step *step)
{
    xmlNode *cdata = node->children;
    while (cdata && cdata->type != XML_CDATA_SECTION_NODE)
        cdata = cdata->next;
    xmlChar *text = xmlNodeGetContent(cdata ? cdata : node);
    if (text && sipp_message_parse((const char *)text, &step->message))
        step->command = SIPP_SEND;
    else
        sipp_warn(reader->log, step->line, "<send> has no method or status that can be read");
    xmlFree(text);
    step->transaction = sipp_attribute_name(reader, node, "start_txn");
}

static void read_recv(struct sipp_reader *reader, const xmlNode *node, struct sipp_step *step)
{
    if (sipp_message_expect(sipp_attribute(node, "request"), sipp_attribute(node, "response"),
                            &step->message))
        step->command = SIPP_RECV;
    else
        sipp_warn(reader->log, step->line, "<recv> names no particular request or response");
    step->optional = sipp_attribute_is_true(node, "optional") ||
                     strcmp(sipp_attribute(node, "optional"), "global") == 0;
    step->transaction = sipp_attribute_name(reader, node, "response_txn");
    step->milliseconds = sipp_attribute_number(node, "timeout", 0);
    step->on_timeout = sipp_attribute_name(reader, node, "ontimeout");
}

static void read_pause(struct sipp_reader *reader, const xmlNode *node, struct sipp_step *step)
{
    step->command = SIPP_PAUSE;
    step->pause_variable = sipp_attribute_name(reader, node, "variable");
    step->milliseconds = sipp_attribute_number(node, "milliseconds", sipp_distribution_mean(node));
    if (isfinite(step->milliseconds))
        return;
    step->milliseconds = SIPP_DEFAULT_PAUSE_MS;
    if (*sipp_attribute(node, "milliseconds") || *sipp_attribute(node, "distribution"))
        sipp_warn(reader->log, step->line, "the pause has no usable length; %d ms is taken",
                  SIPP_DEFAULT_PAUSE_MS);
}

static void read_label(struct sipp_reader *reader, const xmlNode *node)
{
    unsigned label = sipp_attribute_name(reader, node, "id");
    if (label && !reader->scenario->labels[label])
        reader->scenario->labels[label] = reader->scenario->steps.count;
}

static bool has_no_effect(const xmlNode *node)
{
    static const struct keyword names[] = {{"nop"},
                                           {"init"},
                                           {"Global"},
                                           {"User"},
                                           {"Reference"},
                                           {"DefaultMessage"},
                                           {"ResponseTimeRepartition"},
                                           {"CallLengthRepartition"},
                                           {NULL}};
    unsigned unused;
    return keyword_parse(names, (const char *)node->name, &unused);
}

static void read_step(struct sipp_reader *reader, xmlNode *node)
{
    struct sipp_step *step = VECTOR_PUSH(reader->scenario->steps);
    step->line = sipp_element_line(node);
    if (sipp_element_is(node, "send"))
        read_send(reader, node, step);
    else if (sipp_element_is(node, "recv"))
        read_recv(reader, node, step);
    else if (sipp_element_is(node, "pause") || sipp_element_is(node, "timewait"))
        read_pause(reader, node, step);
    else if (sipp_element_is(node, "label"))
        read_label(reader, node);
    else if (sipp_element_is(node, "sendCmd") || sipp_element_is(node, "recvCmd"))
        sipp_warn(reader->log, step->line, "the 3pcc command <%s> is ignored", node->name);
    else if (!has_no_effect(node))
        sipp_warn(reader->log, step->line, "the unknown element <%s> is ignored", node->name);
    if (step->command != SIPP_NOP || !step->optional)
        step->next = sipp_attribute_name(reader, node, "next");
    step->test = sipp_attribute_name(reader, node, "test");
    step->chance = sipp_attribute_number(node, "chance", 1);
    step->condition = sipp_attribute_name(reader, node, "condexec");
    step->condition_inverse = sipp_attribute_is_true(node, "condexec_inverse");
    if (!sipp_element_is(node, "init")) {
        sipp_read_actions(reader, node, step);
        return;
    }
    for (xmlNode *nop = xmlFirstElementChild(node); nop; nop = xmlNextElementSibling(nop))
        sipp_read_actions(reader, nop, step);
}

static void drop_if_undefined(struct sipp_reader *reader, unsigned line, unsigned *label)
{
    if (!*label || reader->scenario->labels[*label])
        return;
    sipp_warn(reader->log, line, "there is no label \"%.40s\"; the jump is ignored",
              reader->scenario->names.items[*label - 1]);
    *label = 0;
}

static bool read_root(xmlNode *root, struct sipp_scenario *scenario, struct sipp_log *log)
{
    struct sipp_reader reader = {.scenario = scenario, .log = log};
    scenario->line = sipp_element_line(root);
    if (*sipp_attribute(root, "name"))
        scenario->name = text_format("%.200s", sipp_attribute(root, "name"));
    for (xmlNode *node = xmlFirstElementChild(root); node; node = xmlNextElementSibling(node)) {
        read_step(&reader, node);
        if (reader.overflowed || scenario->steps.count > MOST_STEPS)
            return sipp_fail(log, sipp_element_line(node),
                             "the scenario has too many commands, actions or names");
    }
    VECTOR_EACH (struct sipp_step, step, scenario->steps) {
        drop_if_undefined(&reader, step->line, &step->next);
        drop_if_undefined(&reader, step->line, &step->on_timeout);
    }
    return true;
}

static bool read_xml(const struct buffer *xml, struct sipp_scenario *scenario, struct sipp_log *log)
{
    xmlResetLastError();
    xmlDoc *document = xmlReadMemory(buffer_text(xml), (int)xml->size, NULL, "UTF-8",
                                     XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                         XML_PARSE_BIG_LINES);
    if (!document) {
        const xmlError *error = xmlGetLastError();
        const char *cause = error && error->message ? error->message : "unknown cause";
        return sipp_fail(log, error ? (unsigned)error->line : 1, "the XML cannot be read: %.*s",
                         (int)strcspn(cause, "\n"), cause);
    }
    bool ok = read_root(xmlDocGetRootElement(document), scenario, log);
    xmlFreeDoc(document);
    return ok;
}

bool sipp_scenario_read(struct span text, struct sipp_scenario *scenario, struct sipp_log *log)
{
    struct buffer xml = {0};
    bool ok = sipp_repair(text, &xml, log) && read_xml(&xml, scenario, log);
    buffer_free(&xml);
    return ok;
}

void sipp_scenario_free(struct sipp_scenario *scenario)
{
    VECTOR_EACH (struct sipp_step, step, scenario->steps) {
        buffer_free(&step->message.sdp);
        free(step->actions.items);
    }
    VECTOR_EACH (char *, name, scenario->names)
        free(*name);
    free(scenario->steps.items);
    free(scenario->names.items);
    free(scenario->name);
}
