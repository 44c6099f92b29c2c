"""Shows a picture on the board of colorlight.py."""

import socket
import struct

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
        words = (self._exchange(address + at, []) for at in range(0, count, 4))
        return b"".join(word.to_bytes(4, "little") for word in words)

    def write(self, address: int, data: bytes) -> None:
        words = list(struct.unpack(f"<{len(data) // 4}I", data))
        for at in range(0, len(words), MOST_WORDS):
            self._exchange(address + 4 * at, words[at : at + MOST_WORDS])

    def _exchange(self, address: int, words: list[int]) -> int:
        """Writes any words, and reads the first. Only a read has a reply to wait for."""
        self._tag += 1
        record = EtherboneRecord()
        if words:
            record.writes = EtherboneWrites(base_addr=ORIGIN + address, datas=words)
        record.reads = EtherboneReads(base_ret_addr=self._tag, addrs=[ORIGIN + address])
        request = EtherbonePacket()
        request.records = [record]
        request.encode()
        for _ in range(5):
            self._socket.send(request.bytes)
            try:
                while True:
                    reply = EtherbonePacket(init=self._socket.recv(2048))
                    reply.decode()
                    if reply.records[0].writes.base_addr == self._tag:
                        return int(reply.records[0].writes.get_datas()[0])
            except TimeoutError:
                continue
        raise TimeoutError("the board does not reply")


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
