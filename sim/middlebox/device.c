#include "sim/middlebox/device.h"

static void accept_stream(struct acceptor *acceptor, struct stream *stream,
                          const struct ip_address *peer)
{
    struct device *device = CONTAINER_OF(acceptor, struct device, acceptor);
    if (device->layer.quirk)
        quirk_layer_accept(&device->layer, stream, peer);
    else
        device->server.acceptor.accept(&device->server.acceptor, stream, peer);
}

void device_init(struct device *device, const struct box_definition *box, const struct quirk *quirk,
                 struct scheduler *scheduler, uint64_t seed)
{
    *device = (struct device){.acceptor = {accept_stream}};
    middlebox_init(&device->middlebox, box, scheduler, seed);
    simco3_server_init(&device->server, &device->middlebox);
    if (quirk)
        quirk_layer_init(&device->layer, quirk, &device->server, seed);
}

void device_start(struct device *device)
{
    if (device->layer.quirk && device->layer.quirk->on_start)
        device->layer.quirk->on_start(&device->layer);
}

void device_end_sessions(struct device *device)
{
    simco3_server_end_sessions(&device->server);
    if (device->layer.quirk)
        quirk_layer_flush(&device->layer);
}

void device_free(struct device *device)
{
    simco3_server_drop_sessions(&device->server);
    if (device->layer.quirk)
        quirk_layer_free(&device->layer);
    middlebox_free(&device->middlebox);
}
