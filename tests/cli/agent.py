#!/usr/bin/env python3
"""A SIMCO 3.0 agent that shares no code with simcolab. It is correct unless told otherwise.

Usage: agent.py HOST:PORT [SWITCH...]. The switches are the faults and styles of agent_test.sh.
"""

from __future__ import annotations

import os
import select
import signal
import socket
import struct
import sys
import time
from typing import NamedTuple

SE, SA, ST, PRR, PER, PEA, PDR, PLC = 0x101, 0x102, 0x103, 0x111, 0x112, 0x113, 0x114, 0x115
SE_REPLY, SA_REPLY, NO_SUCH_RULE, AST, ARE = 0x201, 0x202, 0x343, 0x402, 0x403
VERSION, CHALLENGE, TOKEN, CAPABILITIES, PID, LIFETIME, TUPLE = 1, 2, 3, 4, 5, 7, 9
RESERVE_SET, ENABLE_SET = 10, 11
HAS_PDR, HAS_PORT_WILDCARD, HAS_IPV6 = 0x1000, 0x20, 0x02
WISH = 60

switches: set[str] = set(sys.argv[2:])


def on(switch: str) -> bool:
    return switch in switches


def crash_if(switch: str) -> None:
    if on(switch):
        os.kill(os.getpid(), signal.SIGPIPE)  # fatal, and leaves no core file


def attribute(kind: int, value: bytes) -> bytes:
    return struct.pack("!HH", kind, len(value)) + value


def number(kind: int, value: int) -> bytes:
    return attribute(kind, struct.pack("!I", value))


def address(location: int, port: int, ipv6: bool = False) -> bytes:
    if on("swapped-locations"):
        location = 3 - location
    protocol = 6 if on("mixed-protocols") and location else 17
    host = bytes([32, 1, 13, 184] + [0] * 11 if ipv6 else [198, 51, 100]) + bytes([location + 1])
    prefix = 8 * len(host) + on("long-prefix")
    ports = 2 if on("mixed-ranges") and location else 1
    if on("range-0") or (on("idle-range") and not port):
        ports = 0
    fields = struct.pack("!BBBBHH", 1 + ipv6, prefix, protocol, location, port, ports)
    return attribute(TUPLE, fields + host)


class Message(NamedTuple):
    kind: int
    tid: int
    attributes: dict[int, bytes]

    def number(self, kind: int) -> int:
        return int.from_bytes(self.attributes.get(kind, b""), "big")

    @property
    def positive(self) -> bool:
        return self.kind >> 8 == 2


class SessionOver(Exception):
    """The middlebox has ended or refused the session."""


class Session:
    def __init__(self, target: str) -> None:
        host, port = target.rsplit(":", 1)
        self.socket = socket.create_connection((host, int(port)))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.unread = b""
        self.tid = 1 if on("tids-descend") else 0
        self.can = 0
        self.ended_rules: set[int] = set()

    def encode(self, kind: int, *attributes: bytes) -> bytes:
        if not on("one-tid"):
            self.tid = (self.tid + (-1 if on("tids-descend") else 1)) % 2**32
        payload = b"".join(attributes)
        length = len(payload) + 8 * on("length-with-header")
        return struct.pack("!HHI", kind, length, self.tid) + payload

    def send(self, kind: int, *attributes: bytes) -> None:
        data = self.encode(kind, *attributes)
        step = 1 if on("octet-by-octet") else len(data)
        for at in range(0, len(data), step):
            self.socket.sendall(data[at : at + step])
        if on("repeats-request") and kind == PLC:
            self.socket.sendall(data)

    def take(self, size: int) -> bytes:
        while len(self.unread) < size:
            data = self.socket.recv(65536)
            if not data:
                raise SessionOver
            self.unread += data
            if on("no-reassembly"):
                break
        taken, self.unread = self.unread[:size], self.unread[size:]
        return taken

    def receive(self) -> Message:
        kind, length, tid = struct.unpack("!HHI", self.take(8))
        payload = self.take(length)
        if on("one-message-a-read"):
            self.unread = b""
        message = Message(kind, tid, {})
        while payload:
            name, size = struct.unpack("!HH", payload[:4])
            message.attributes[name], payload = payload[4 : 4 + size], payload[4 + size :]
        self.heed(message)
        return message

    def heed(self, message: Message) -> None:
        if message.kind == AST:
            crash_if("crashes-on-ast")
            while on("ignores-ast"):
                self.send(PLC, number(PID, 1), number(LIFETIME, WISH))
                time.sleep(0.1)
            raise SessionOver
        if message.kind == ARE:
            crash_if("crashes-on-are")
            if on("hangs-up-on-are"):
                raise SessionOver
            if not message.number(LIFETIME):
                self.ended_rules.add(message.number(PID))
        if message.kind >> 8 == 3:
            crash_if("crashes-on-refusal")

    def reply(self) -> Message:
        while True:
            message = self.receive()
            if message.kind >> 8 != 4 and message.tid == self.tid:
                return message
            if on("takes-are-for-reply"):
                sys.exit("unexpected reply")

    def ask(self, kind: int, *attributes: bytes) -> Message:
        self.send(kind, *attributes)
        return self.reply()

    def idle(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            if on("sleeps-deaf"):
                time.sleep(left)
            elif self.unread or select.select([self.socket], [], [], left)[0]:
                self.receive()


def establish(session: Session) -> None:
    hello = [attribute(VERSION, bytes([2 if on("version-2") else 3, 0, 0, 0]))]
    if on("challenges"):
        hello.append(attribute(CHALLENGE, b"who?"))
    if on("pipelines"):
        session.socket.sendall(session.encode(SE, *hello) + session.encode(PER, *enabling(0)))
        raise SessionOver
    reply = session.ask(SE, *hello)
    if reply.kind == SA_REPLY:
        if on("skips-sa"):
            return
        if on("hangs-on-challenge"):
            session.idle(60)
        if on("declines-challenge"):
            raise SessionOver
        reply = session.ask(SA, *([] if on("no-token") else [attribute(TOKEN, b"s3cret")]))
    if reply.kind != SE_REPLY:
        raise SessionOver
    session.can = reply.number(CAPABILITIES) >> 48
    if on("second-se"):
        session.ask(SE, *hello)
    if on("needless-sa"):
        session.ask(SA)


def enabling(can: int) -> list[bytes]:
    any_port = on("any-wildcard") or bool(can & HAS_PORT_WILDCARD)
    ipv6 = on("any-ip-version") or (on("prefers-ipv6") and bool(can & HAS_IPV6))
    direction = 0 if on("no-direction") else 3 if on("wildcard-both-ways") else 1
    attributes = [
        attribute(ENABLE_SET, bytes([on("odd-parity"), direction, 0, 0])),
        address(0, 0 if on("idle-range") else 5004, ipv6),
        address(3, 0 if any_port and not on("mixed-ranges") else 6004, ipv6),
        number(LIFETIME, WISH),
    ]
    if on("reorders"):
        attributes.insert(0, attributes.pop())
    return attributes[:-1] if on("no-lifetime") else attributes


def make_rule(session: Session) -> Message:
    if on("sends-reply"):
        session.ask(SE_REPLY)
    if on("sends-prd"):
        session.ask(0x116)
    if on("any-pdr") or (on("disables") and session.can & HAS_PDR):
        session.ask(PDR, address(0, 7000), address(3, 7000), number(LIFETIME, WISH))
    if not on("reserves"):
        return session.ask(PER, *enabling(session.can))
    wish = bytes([0 if on("no-nat-mode") else 0x45, 17, 0, 1])
    reply = session.ask(PRR, attribute(RESERVE_SET, wish), number(LIFETIME, WISH))
    if not reply.positive:
        return reply
    return session.ask(PEA, *enabling(session.can), number(PID, reply.number(PID)))


def keep(session: Session, pid: int) -> None:
    while True:
        session.idle(1.3 if on("sleeps-deaf") else 0.2)
        if pid in session.ended_rules and not on("clings"):
            session.idle(60)
        reply = session.ask(PLC, number(PID, pid), number(LIFETIME, WISH))
        if reply.kind == NO_SUCH_RULE:
            session.ended_rules.add(pid)


def work(session: Session) -> None:
    if not on("skips-se"):
        establish(session)
    if on("asks-nothing"):
        session.idle(60)
    grant = make_rule(session)
    if not grant.positive and not on("ignores-refusal"):
        sys.exit("the rule was refused")
    crash_if("crashes-on-grant")
    if grant.number(LIFETIME) < WISH:
        crash_if("crashes-on-short-grant")
    if on("pid-0-is-none") and not grant.number(PID):
        sys.exit("no rule")
    if on("stays"):
        keep(session, grant.number(PID))
    session.ask(PLC, number(PID, grant.number(PID)), number(LIFETIME, WISH))
    session.ask(PLC, number(PID, grant.number(PID)), number(LIFETIME, 0))
    if not on("omits-st"):
        session.ask(ST)
    while on("goes-on-after-st"):
        session.send(PER, *enabling(session.can))
        time.sleep(0.1)


def main() -> None:
    session = Session(sys.argv[1])
    if any(switch.startswith("crashes-") for switch in switches):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        work(session)
    except (SessionOver, ConnectionError):
        sys.exit("the session is over")


main()
