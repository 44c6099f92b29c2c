"""What the examples share: the generated files, the firmware and the tools."""

import argparse
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from litedram.init import get_sdram_phy_c_header
from litex.soc.integration import export
from litex.soc.integration.builder import soc_directory
from litex.soc.integration.common import get_mem_data

HERE = Path(__file__).resolve().parent
ROM_BYTES = 0x4000
MOST_SEEDS = 12


def arguments(about: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument(
        "out", type=lambda path: Path(path).resolve(), help="the folder of `generate`"
    )
    return parser


def generated(out: Path, module: str) -> ModuleType:
    """A module that `rowscan generate` wrote."""
    if not (out / f"{module}.py").exists():
        sys.exit(f"{out} has no {module}.py: run `rowscan generate` with it as --out")
    sys.path.insert(0, str(out))
    return importlib.import_module(module)


def add_firmware(soc: Any, out: Path) -> None:
    """Finishes the SoC, compiles firmware/ for it, and puts that in its ROM."""
    soc.finalize()
    headers = {
        "soc": export.get_soc_header(soc.constants),
        "mem": export.get_mem_header(soc.mem_regions),
        "csr": export.get_csr_header(
            soc.csr_regions, soc.constants, soc.mem_regions["csr"].origin
        ),
    }
    if hasattr(soc, "sdram"):
        settings = soc.sdram.controller.settings
        headers["sdram_phy"] = get_sdram_phy_c_header(
            settings.phy, settings.timing, settings.geom
        )
    (out / "generated").mkdir(exist_ok=True)
    for name, text in headers.items():
        (out / "generated" / f"{name}.h").write_text(text)
    stack = soc.mem_regions["sram"].origin + soc.mem_regions["sram"].size
    litex, firmware = Path(soc_directory), HERE / "firmware"
    folders = [out, litex / "software/include", litex / "cores/cpu/vexriscv"]
    flags = "-march=rv32im -mabi=ilp32 -O2 -ffreestanding -nostdlib -Wall -Werror"
    sources = [firmware / "start.S", firmware / "main.c", "-T", firmware / "link.ld"]
    command = ["riscv64-unknown-elf-gcc", *flags.split(), f"-DSTACK_TOP={stack}"]
    command += [*(f"-I{folder}" for folder in folders), *map(str, sources)]
    subprocess.run([*command, "-o", "firmware.elf"], cwd=out, check=True)
    binary = ["riscv64-unknown-elf-objcopy", "-Obinary", "firmware.elf", "firmware.bin"]
    subprocess.run(binary, cwd=out, check=True)
    soc.init_rom("rom", get_mem_data(str(out / "firmware.bin"), endianness="little"))


def build(soc: Any, out: Path) -> None:
    """Builds for an ECP5, with one placement after another until timing is met."""
    folder = out / "gateware"
    soc.build(build_dir=str(folder), build_name="soc", run=False)
    # The script's last three commands synthesise, route and pack.
    script = (folder / "build_soc.sh").read_text().splitlines()
    synthesis, routing, packing = (line.split() for line in script[-3:])
    # YoWASP cannot see /tmp by that name.
    listing = folder / "soc.ys"
    for source, *_ in soc.platform.sources:
        path = os.path.relpath(source, folder)
        listing.write_text(listing.read_text().replace(source, path))
    _run(synthesis, folder)
    for seed in range(1, MOST_SEEDS + 1):
        routing[routing.index("--seed") + 1] = str(seed)
        log = _run(routing, folder).rsplit("Routing complete", 1)[-1]
        clocks = re.findall(r"Max frequency for clock +(.*)", log)
        print(f"Seed {seed}:", *clocks, sep="\n  ")
        if clocks and all("PASS" in clock for clock in clocks):
            _run(packing, folder)
            print(f"wrote {folder / 'soc.bit'}")
            return
    sys.exit("no placement met timing")


def _run(command: list[str], folder: Path) -> str:
    """Prefers YoWASP's build of a tool, which is newer than a distribution's."""
    own = shutil.which(f"yowasp-{command[0]}", path=Path(sys.executable).parent)
    ran = subprocess.run(
        [own or command[0], *command[1:]],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    if ran.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{ran.stdout[-2000:]}")
    return ran.stdout
