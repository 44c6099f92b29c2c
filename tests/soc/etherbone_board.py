"""Stands for the Colorlight on the loopback, runs the example's sender, and prints each write."""

import socket
import subprocess
import sys
from pathlib import Path

from litex.tools.remote.etherbone import (
    EtherbonePacket,
    EtherboneRecord,
    EtherboneWrites,
)

out = sys.argv[1]
board = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
board.bind(("127.0.0.1", 0))
board.settimeout(0.1)
script = Path(__file__).parents[2] / "examples/litex/send_etherbone.py"
ports = [f"--port={board.getsockname()[1]}", "--reply-port=0"]
command = [sys.executable, script, out, "127.0.0.1", f"{out}/sent.png", *ports]
sender, count = subprocess.Popen(command), 0
while sender.poll() is None:
    try:
        data, peer = board.recvfrom(2048)
    except TimeoutError:
        continue
    count += 1
    if count == 20:
        continue  # One packet is lost.
    packet = EtherbonePacket(init=data)
    packet.decode()
    for record in packet.records:
        if record.writes is not None:
            for k, word in enumerate(record.writes.get_datas()):
                print(record.writes.base_addr + 4 * k, word)
        if record.reads is not None:
            reply, answer = EtherbonePacket(), EtherboneRecord()
            base = int.from_bytes(record.reads.bytes[:4], "big")
            answer.writes = EtherboneWrites(base_addr=base, datas=[0])
            reply.records = [answer]
            reply.encode()
            board.sendto(reply.bytes, peer)
sys.exit(sender.returncode)
