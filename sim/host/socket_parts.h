/* What socket.c, which carries a stream, shares with socket_opening.c, which brings it about. */
#ifndef SIM_HOST_SOCKET_PARTS_H
#define SIM_HOST_SOCKET_PARTS_H

#include "sim/host/socket.h"

struct socket {
    struct stream stream;
    struct list_node node;
    struct host_loop *loop;
    /* Until it is known what is spoken, or the connection stands, only `opening` watches it. */
    int descriptor;
    struct event *opening;
    struct bufferevent *events;
    const struct tls *offered_tls;
    struct ssl_st *tls;
    char *certified_name;
    struct guest guest;
    struct timer timer; /* reports `failure`, or ends the lingering */
    char *failure;
    bool accepted, established, released, peer_finished, unwritable;
};

struct socket *socket_new(struct host_loop *loop);

/* Starts to read and write; with `tls`, the handshake comes first. */
void socket_watch(struct socket *socket);

/* Takes over `cause`. The handler hears of it from the event loop. */
void socket_fail_soon(struct socket *socket, char *cause);

#endif
