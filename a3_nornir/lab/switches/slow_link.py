"""A relay on loopback that makes each round trip take longer, the SSH handshake included."""

import asyncio
from contextlib import suppress

_CHUNK = 1 << 16


async def slow_link(port: int, round_trip: float) -> asyncio.Server:
    """Listens on a port of its own, and leads to `port`."""

    relays: set[asyncio.Task[None]] = set()  # The loop itself holds a task only weakly.

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        relays.add(task := asyncio.create_task(relay(reader, writer)))
        task.add_done_callback(relays.discard)

    async def relay(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(OSError):
            await asyncio.sleep(round_trip)  # For TCP's own handshake.
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
            await asyncio.gather(
                _carry(reader, far_writer, round_trip / 2),
                _carry(far_reader, writer, round_trip / 2),
            )

    return await asyncio.start_server(accept, "127.0.0.1", 0)


async def _carry(reader: asyncio.StreamReader, writer: asyncio.StreamWriter, delay: float) -> None:
    loop = asyncio.get_running_loop()

    def deliver(data: bytes) -> None:
        if not writer.is_closing():
            writer.write(data)

    with suppress(OSError):
        while data := await reader.read(_CHUNK):
            loop.call_later(delay, deliver, data)
    loop.call_later(delay, writer.close)
