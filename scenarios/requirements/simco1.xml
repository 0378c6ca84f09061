<?xml version="1.0" encoding="UTF-8"?>
<!-- What draft-stiemerling-midcom-simco-01 asks of a middlebox, paraphrased. See docs/simco1.md. -->
<requirements version="1" protocol="simco1">
  <requirement id="simco1-reply-format" section="SIMCO/1.0 4.1, 4.3">
    Each line from the box is one of the replies of the grammar, with single separators and CR LF at
    its end.
  </requirement>
  <requirement id="simco1-request-id" section="SIMCO/1.0 4.1">
    A reply carries the RID of the request that it answers.
  </requirement>
  <requirement id="simco1-grammar" section="SIMCO/1.0 4, 4.1, 4.2">
    Whatever the grammar allows is understood: keywords in any case, tabs, leading zeroes, IPv6
    addresses and strings of 4096 characters.
  </requirement>
  <requirement id="simco1-large-numbers" section="SIMCO/1.0 4.1">
    A number with many digits is taken at its value or refused. It never wraps around to a smaller
    one.
  </requirement>
  <requirement id="simco1-one-reply" section="SIMCO/1.0 5">
    Requests are processed in the order of their arrival, however TCP splits them, and each gets one
    reply.
  </requirement>
  <requirement id="simco1-discard" section="SIMCO/1.0 5.1">
    A line in which no command and RID can be found is discarded. At most a 510 follows.
  </requirement>
  <requirement id="simco1-unknown-command" section="SIMCO/1.0 5.1">
    A command other than the five gets 411.
  </requirement>
  <requirement id="simco1-syntax-error" section="SIMCO/1.0 5.1">
    A request that breaks the grammar gets 410 and has no effect.
  </requirement>
  <requirement id="simco1-open-first" section="SIMCO/1.0 5.2">
    Until the session is open, only open and close are carried out.
  </requirement>
  <requirement id="simco1-close" section="SIMCO/1.0 5.2">
    close gets 220, in any state.
  </requirement>
  <requirement id="simco1-version" section="SIMCO/1.0 5.2.1 to 5.2.3">
    An open with a version that the box does not know gets 420, in any state.
  </requirement>
  <requirement id="simco1-disconnect" section="SIMCO/1.0 5.2.1 to 5.2.3">
    The box closes the connection after 420 and 520, after a 421 to the second open, and after a
    220 in NOAUTH or OPEN.
  </requirement>
  <requirement id="simco1-end-notice" section="SIMCO/1.0 5.2.1 to 5.2.3">
    A box that ends a session by itself sends 520 first.
  </requirement>
  <requirement id="simco1-challenge" section="SIMCO/1.0 5.2.1">
    The first open gets 221, or 421 for a bad challenge. The challenge 0 is answered with the
    authentication 0.
  </requirement>
  <requirement id="simco1-back-to-closed" section="SIMCO/1.0 5.2.1, 5.2.3">
    A 421 in the state CLOSED or OPEN leaves the connection up and the session CLOSED.
  </requirement>
  <requirement id="simco1-authentication" section="SIMCO/1.0 5.2.2, 6, 10">
    The second open gets 222 only if its authentication answers the box's challenge, and 421
    otherwise.
  </requirement>
  <requirement id="simco1-reopen" section="SIMCO/1.0 5.2.3">
    In an open session, an open with the earlier authentication gets the earlier capabilities, and
    any other gets 421.
  </requirement>
  <requirement id="simco1-max-timeout" section="SIMCO/1.0 4.3, 5.2.2">
    No binding is granted more than the MAX_TO that the box has announced.
  </requirement>
  <requirement id="simco1-wildcards" section="SIMCO/1.0 4.3, 5.2.2">
    A wildcard that the box has announced as unsupported is refused.
  </requirement>
  <requirement id="simco1-identifiers" section="SIMCO/1.0 5.3, 5.4">
    A new GID or BID is neither 0 nor in use, and later replies repeat it.
  </requirement>
  <requirement id="simco1-unknown-group" section="SIMCO/1.0 5.3, 5.4">
    A request with a GID that is not in use gets 430 and has no effect.
  </requirement>
  <requirement id="simco1-timeout" section="SIMCO/1.0 5.3.1, 5.3.2, 5.4.2 to 5.4.4">
    No timeout is longer than the one that was asked for.
  </requirement>
  <requirement id="simco1-zero-timeout" section="SIMCO/1.0 5.3.1, 5.4.2">
    A new group or binding with timeout 0 is not made, and is answered as removed.
  </requirement>
  <requirement id="simco1-group-create" section="SIMCO/1.0 5.3.1">
    A group request with GID 0 gets 231, or 431 if no group is available.
  </requirement>
  <requirement id="simco1-group-refresh" section="SIMCO/1.0 5.3.2">
    A group request with a timeout for an existing group gets 231, whether the group has members or
    not.
  </requirement>
  <requirement id="simco1-members-follow" section="SIMCO/1.0 5.3.2">
    A group's new timeout becomes that of each of its bindings.
  </requirement>
  <requirement id="simco1-group-remove" section="SIMCO/1.0 5.3.2">
    Timeout 0 removes a group and gets 233.
  </requirement>
  <requirement id="simco1-group-expiry" section="SIMCO/1.0 5.3.2, 7">
    A group is removed when its timeout runs out, or when a 530 names it.
  </requirement>
  <requirement id="simco1-members-removed" section="SIMCO/1.0 5.3.2, 7">
    A group's bindings end with it.
  </requirement>
  <requirement id="simco1-unknown-binding" section="SIMCO/1.0 5.4">
    A request with a BID that is not in use gets 440.
  </requirement>
  <requirement id="simco1-address-check" section="SIMCO/1.0 5.4.1, 5.4.2">
    An invalid address gets 442. A NAT reserves only for internal addresses.
  </requirement>
  <requirement id="simco1-protocol-check" section="SIMCO/1.0 5.4.1">
    An invalid protocol type is refused.
  </requirement>
  <requirement id="simco1-port-check" section="SIMCO/1.0 5.4.1">
    An invalid port gets 444.
  </requirement>
  <requirement id="simco1-nosp-check" section="SIMCO/1.0 5.4.1">
    An invalid number of ports gets 446.
  </requirement>
  <requirement id="simco1-reserve" section="SIMCO/1.0 5.4.2">
    A valid resv with BID 0 gets 241, or a refusal that one of the checks defines.
  </requirement>
  <requirement id="simco1-bind" section="SIMCO/1.0 5.4.2">
    A valid bind with BID 0 gets 242, or a refusal that one of the checks defines.
  </requirement>
  <requirement id="simco1-group-cap" section="SIMCO/1.0 5.4.2 to 5.4.4, 7">
    No binding is granted more than its group's timeout.
  </requirement>
  <requirement id="simco1-firewall-set" section="SIMCO/1.0 3, 5.4.2, 5.4.3">
    A pure firewall reports the request's internal set as the external one, and the wildcard as the
    internal one.
  </requirement>
  <requirement id="simco1-nat-set" section="SIMCO/1.0 3, 5.4, 5.4.2">
    A NAT reports an external set of its own, with the request's protocol, number of ports and port
    parity.
  </requirement>
  <requirement id="simco1-distinct-sets" section="SIMCO/1.0 2.1, 5.4.2">
    A NAT does not give two internal endpoints external sets whose packets it could not tell apart.
  </requirement>
  <requirement id="simco1-complete" section="SIMCO/1.0 5.4.3">
    A valid bind with the BID of a reservation makes it a full binding and gets 242.
  </requirement>
  <requirement id="simco1-stable-set" section="SIMCO/1.0 5.4.3, 5.4.4">
    A BID keeps its address sets when it is completed or refreshed.
  </requirement>
  <requirement id="simco1-refresh" section="SIMCO/1.0 5.4.3, 5.4.4">
    The same parameters with a new timeout are granted again. For a full binding they pass the
    parameter checks.
  </requirement>
  <requirement id="simco1-refresh-holds" section="SIMCO/1.0 5.4.3, 5.4.4">
    A refreshed binding lasts for its new timeout.
  </requirement>
  <requirement id="simco1-remove" section="SIMCO/1.0 5.4.3, 5.4.4">
    Timeout 0 removes a reservation or binding and gets 243.
  </requirement>
  <requirement id="simco1-modification" section="SIMCO/1.0 5.4.3, 5.4.4">
    A refresh with other parameters gets 445.
  </requirement>
  <requirement id="simco1-failure-removes" section="SIMCO/1.0 5.4.3, 5.4.4">
    A request that fails a check, or gets 445, removes the reservation or binding that it names.
  </requirement>
  <requirement id="simco1-binding-expiry" section="SIMCO/1.0 5.4.3, 5.4.4">
    A reservation or binding is removed when its timeout runs out, and 540 says so.
  </requirement>
  <requirement id="simco1-resv-on-binding" section="SIMCO/1.0 5.4.4">
    A resv for a full binding gets 411 and leaves it as it is.
  </requirement>
  <requirement id="simco1-orphans-expire" section="SIMCO/1.0 8.1, 8.3">
    Groups and bindings that outlive their session still end with their timeouts.
  </requirement>
  <requirement id="simco1-end-removes" section="SIMCO/1.0 8.2">
    After 520 the box removes the session's groups and bindings.
  </requirement>
  <requirement id="simco1-resources-return" section="SIMCO/1.0 5.2, 5.3.2, 5.4.2 to 5.4.4"
               level="optional">
    What a session, group or binding held is free again once it has ended, in whichever way, and a
    request that makes none holds nothing (ruling 55).
  </requirement>
  <requirement id="simco1-translation" section="SIMCO/1.0 3, 9">
    Packets of a full binding pass, translated as the reply has said.
  </requirement>
  <requirement id="simco1-only-named-flow" section="SIMCO/1.0 2.1, 9">
    A binding passes no packet with another address, port or protocol.
  </requirement>
  <requirement id="simco1-udp-one-way" section="SIMCO/1.0 9">
    A UDP binding passes packets from its source to its destination, and none back.
  </requirement>
  <requirement id="simco1-tcp-both-ways" section="SIMCO/1.0 9">
    One TCP binding passes both directions of a connection.
  </requirement>
  <requirement id="simco1-independent" section="SIMCO/1.0 9">
    Removing the binding for one direction does not affect the binding for the other.
  </requirement>
  <requirement id="simco1-consecutive-ports" section="SIMCO/1.0 2.1, 9">
    A binding covers as many consecutive ports as its NOSP says.
  </requirement>
  <requirement id="simco1-wildcard-matching" section="SIMCO/1.0 4.1">
    A granted address 0 matches every address, and port 0 every port.
  </requirement>
  <requirement id="simco1-protocols" section="SIMCO/1.0 4.1">
    A granted binding for ICMP passes ICMP, and one for IP any protocol.
  </requirement>
  <requirement id="simco1-reservation-blocks" section="SIMCO/1.0 5.4.3">
    A reservation passes no packet.
  </requirement>
  <requirement id="simco1-removed-blocks" section="SIMCO/1.0 5.3.2, 5.4.4, 9">
    A binding that has been removed passes no packet.
  </requirement>
  <requirement id="simco1-flow-sustained" section="SIMCO/1.0 3, 5.4.3, 9">
    A flow keeps passing while its binding lasts, also while any binding is changed.
  </requirement>
  <requirement id="simco1-packet-sizes" section="SIMCO/1.0 3, 9">
    A binding passes its packets unchanged whatever their size, within rulings 72 and 73.
  </requirement>
  <requirement id="simco1-tcp-connection" section="SIMCO/1.0 9">
    A TCP binding carries a whole connection: its handshake, data both ways, and its close.
  </requirement>
  <requirement id="simco1-works-at-reply" section="SIMCO/1.0 5.4.3">
    A binding is configured before the reply that grants it is sent.
  </requirement>
  <requirement id="simco1-stops-at-reply" section="SIMCO/1.0 5.3.2, 5.4.4">
    A binding passes nothing once its removal has been confirmed.
  </requirement>
  <requirement id="simco1-expired-blocks" section="SIMCO/1.0 5.3.2, 5.4.4, 9">
    A binding that has expired passes no packet.
  </requirement>
  <requirement id="simco1-access" section="SIMCO/1.0 5.4.1, 10" level="optional">
    A box that is set up to restrict an agent, as the profile's roles say, does not serve it beyond
    that.
  </requirement>
  <requirement id="simco1-secure-transport" section="SIMCO/1.0 6, 10" level="optional">
    A box that is set up to require TLS starts no session without it.
  </requirement>
  <requirement id="simco1-uninterrupted" section="SIMCO/1.0 5.4.3, 5.4.4"
               level="unobservable" reason="A gap may be shorter than the time between any two probes.">
    A refresh does not interrupt the binding's traffic.
  </requirement>
  <requirement id="simco1-reserved-resources" section="SIMCO/1.0 5.4.2"
               level="unobservable" reason="The box may refuse the bind by its policy as well.">
    A reservation holds the resources that its binding will need.
  </requirement>
  <requirement id="simco1-agent-checks-box" section="SIMCO/1.0 5.2.1, 6"
               level="unobservable" reason="It is asked of the agent, and the draft defines no algorithm.">
    An agent closes the connection if the box's authentication is invalid.
  </requirement>
</requirements>
