"""fragile.py PORT BOX-PORT crash|hang: a relay on loopback that one request brings down."""
import asyncio
import os
import sys
import time

port, box_port, manner = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
PARITY_SAME = bytes.fromhex("000b000403")


async def copy(reader, writer, fatal):
    try:
        while data := await reader.read(65536):
            if fatal and PARITY_SAME in data:
                time.sleep(60 if manner == "hang" else 0)
                os._exit(1)
            writer.write(data)
    except ConnectionError:
        pass
    writer.close()


async def relay(reader, writer):
    box_reader, box_writer = await asyncio.open_connection("127.0.0.1", box_port)
    await asyncio.gather(copy(reader, box_writer, True), copy(box_reader, writer, False))


async def main():
    server = await asyncio.start_server(relay, "127.0.0.1", port)
    print(f"listening on 127.0.0.1:{server.sockets[0].getsockname()[1]}", flush=True)
    await asyncio.sleep(120)


asyncio.run(main())
