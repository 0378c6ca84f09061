#include "reports/message_json.h"

#include "sim/wire/simco3_print.h"

static json_t *take_string(struct buffer *text)
{
    json_t *string = json_string(buffer_text(text));
    buffer_free(text);
    return string;
}

/* Always a string: a value without a name is given in digits. */
static json_t *keyword_json(const struct keyword *table, unsigned value)
{
    struct buffer text = {0};
    keyword_print(&text, table, value);
    return take_string(&text);
}

static json_t *tuple_json(const struct tuple *tuple, uint8_t location)
{
    struct buffer address = {0};
    json_t *object = json_pack("{so so so}", "location", keyword_json(location_names, location),
                               "protocol", keyword_json(protocol_names, tuple->protocol), "ip",
                               keyword_json(ip_version_names, tuple->address.version));
    json_object_set_new(object, "prefix_length", json_integer(tuple->prefix_length));
    if (tuple->protocol_only)
        return object;
    ip_print(&address, &tuple->address);
    json_object_set_new(object, "address", take_string(&address));
    json_object_set_new(object, "port", json_integer(tuple->port));
    json_object_set_new(object, "range", json_integer(tuple->range));
    return object;
}

static json_t *capabilities_json(const struct capabilities *can)
{
    const struct keyword flags[] = {
        {"firewall", can->firewall},
        {"nat", can->nat},
        {"port_translation", can->port_translation},
        {"protocol_translation", can->protocol_translation},
        {"twice_nat", can->twice_nat},
        {"pdr", can->disable_rules},
        {"internal_wildcard", can->internal_wildcard},
        {"external_wildcard", can->external_wildcard},
        {"port_wildcard", can->port_wildcard},
        {"persistent", can->persistent},
    };
    json_t *object = json_object();
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        json_object_set_new(object, flags[i].name, json_boolean(flags[i].value));
    json_object_set_new(object, "internal_ip",
                        keyword_json(ip_version_names, can->internal_versions));
    json_object_set_new(object, "external_ip",
                        keyword_json(ip_version_names, can->external_versions));
    json_object_set_new(object, "max_lifetime", json_integer(can->max_lifetime));
    return object;
}

static void add_rule(json_t *object, const struct simco3_message *message)
{
    if (simco3_has(message, SIMCO3_PID))
        json_object_set_new(object, "pid", json_integer(message->pid));
    if (simco3_has(message, SIMCO3_GID))
        json_object_set_new(object, "gid", json_integer(message->gid));
    if (simco3_has(message, SIMCO3_LIFETIME))
        json_object_set_new(object, "lifetime", json_integer(message->lifetime));
    if (simco3_has(message, SIMCO3_ENABLE)) {
        json_object_set_new(object, "parity", keyword_json(parity_names, message->enable.parity));
        json_object_set_new(object, "direction",
                            keyword_json(direction_names, message->enable.direction));
    }
    for (unsigned place = 0; place < LOCATION_COUNT; place++)
        if (simco3_has(message, (enum simco3_field)place))
            json_object_set_new(object, keyword_name(location_names, place),
                                tuple_json(&message->tuples[place], message->locations[place]));
    if (simco3_has(message, SIMCO3_OWNER)) {
        struct buffer owner = {0};
        text_print_safe(&owner, message->owner);
        json_object_set_new(object, "owner", take_string(&owner));
    }
}

json_t *message_json(const struct simco3_message *message)
{
    static const struct keyword kinds[] = {
        {"reply", SIMCO3_POSITIVE},
        {"refusal", SIMCO3_NEGATIVE},
        {"notification", SIMCO3_NOTIFICATION},
        {NULL, 0},
    };
    const char *name = simco3_type_name(message->type);
    json_t *object =
        json_pack("{so so ss sI}", "kind", keyword_json(kinds, simco3_basic_type(message->type)),
                  "type", json_sprintf("0x%04X", message->type), "meaning",
                  name ? name : "undefined type", "tid", (json_int_t)message->tid);
    add_rule(object, message);
    if (simco3_has(message, SIMCO3_VERSION))
        json_object_set_new(object, "version",
                            json_sprintf("%u.%u", message->major, message->minor));
    if (simco3_has(message, SIMCO3_CAPABILITIES))
        json_object_set_new(object, "capabilities", capabilities_json(&message->capabilities));
    if (message->type == SIMCO3_PRL_REPLY) {
        json_t *pids = json_array();
        for (size_t i = 0; i < simco3_list_count(message); i++)
            json_array_append_new(pids, json_integer(simco3_list_get(message, i)));
        json_object_set_new(object, "pids", pids);
    }
    return object;
}
