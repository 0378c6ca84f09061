"""afwc_pinhole.py PORT: opens a pinhole as the owner of a responder on loopback, and leaves it."""
import socket
import struct
import sys


def element(typecode, value):
    return struct.pack("!HH", 0x8000 | typecode, len(value)) + value


def ask(body):
    link.sendall(element(0x01, struct.pack("!II", len(body), 1) + body))
    _, length = struct.unpack("!HH", link.recv(4, socket.MSG_WAITALL))
    return link.recv(length, socket.MSG_WAITALL)[8:]


link = socket.create_connection(("127.0.0.1", int(sys.argv[1])), source_address=("127.0.0.11", 0))
ends = b"".join(socket.inet_aton(host) + b"\xff" * 4 for host in ("198.51.100.9", "10.0.0.9"))
selector = element(0x11, ends + struct.pack("!5HIH", 6000, 6000, 5004, 5004, 17, 0, 0))
pinhole_id = ask(b"")[:12]
response = ask(pinhole_id + selector + element(0x21, struct.pack("!I", 600)))
assert element(0x14, struct.pack("!II", 1, 1)) in response
