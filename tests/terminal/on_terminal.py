"""Runs a command on an 80x30 pseudo-terminal, and prints all that it wrote.

Usage: on_terminal.py TERM STEPS COMMAND... STEPS is a JSON list of pairs: some text to wait for, and
the keys to type once it has come and the command is quiet. The byte 0x1e marks each such pause.
"""

import contextlib
import fcntl
import json
import os
import pty
import select
import signal
import struct
import sys
import termios

QUIET_SECONDS = 0.15

term, steps, *command = sys.argv[1:]
child, terminal = pty.fork()
if child == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 30, 80, 0, 0))
    settings = {
        "TERM": term,
        "LC_ALL": "C.UTF-8",
        "LESSHISTFILE": "-",
        "HOME": os.getcwd(),
    }
    os.execvpe(command[0], command, {"PATH": os.environ["PATH"], **settings})


def relay():
    written = os.read(terminal, 4096)
    sys.stdout.buffer.write(written)
    sys.stdout.flush()
    return written


signal.alarm(60)
# Linux ends a pseudo-terminal's output with an error.
with contextlib.suppress(OSError):
    for awaited, keys in json.loads(steps):
        seen = b""
        while (
            awaited.encode() not in seen
            or select.select([terminal], [], [], QUIET_SECONDS)[0]
        ):
            seen += relay()
        sys.stdout.buffer.write(b"\x1e")
        os.write(terminal, keys.encode())
    while relay():
        pass
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
