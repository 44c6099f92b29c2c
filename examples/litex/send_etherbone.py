"""Shows a picture on the board of colorlight.py."""

import socket

import common
from colorlight import ORIGIN
from litex.tools.remote.etherbone import (
    EtherbonePacket,
    EtherboneReads,
    EtherboneRecord,
    EtherboneWrites,
)
from PIL import Image

# A packet must fit the SoC's buffer.
MOST_WORDS = 32


class Etherbone:
    """The core's bus, over UDP. The board replies to the port that it listens on."""

    def __init__(self, host: str, port: int, reply_port: int) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.bind(("", reply_port))
        self._socket.connect((host, port))
        self._socket.settimeout(0.5)
        self._tag = 0

    def read(self, address: int, count: int) -> bytes:
        words = (self._read(address + at) for at in range(0, count, 4))
        return b"".join(word.to_bytes(4, "little") for word in words)

    def write(self, address: int, data: bytes) -> None:
        words = memoryview(data).cast("I").tolist()
        for at in range(0, len(words), MOST_WORDS):
            record = EtherboneRecord()
            record.writes = EtherboneWrites(
                base_addr=ORIGIN + address + 4 * at, datas=words[at : at + MOST_WORDS]
            )
            self._send(record)
            # A write has no reply, so a read keeps the sender from running ahead.
            self._read(0)

    def _read(self, address: int) -> int:
        for _ in range(5):
            self._tag += 1
            record = EtherboneRecord()
            record.reads = EtherboneReads(
                base_ret_addr=self._tag, addrs=[ORIGIN + address]
            )
            self._send(record)
            try:
                while True:
                    reply = EtherbonePacket(init=self._socket.recv(2048))
                    reply.decode()
                    if reply.records[0].writes.base_addr == self._tag:
                        return int(reply.records[0].writes.get_datas()[0])
            except TimeoutError:
                continue
        raise TimeoutError("the board does not reply")

    def _send(self, record: EtherboneRecord) -> None:
        packet = EtherbonePacket()
        packet.records = [record]
        packet.encode()
        self._socket.send(packet.bytes)


def main() -> None:
    parser = common.arguments(__doc__)
    parser.add_argument("ip", help="the board's address")
    parser.add_argument("image")
    parser.add_argument("--port", type=int, default=1234)
    parser.add_argument("--reply-port", type=int, default=1234)
    options = parser.parse_args()
    draw = common.generated(options.out, "banner_draw")
    bus = Etherbone(options.ip, options.port, options.reply_port)
    draw.Display(bus).show(Image.open(options.image))


if __name__ == "__main__":
    main()
