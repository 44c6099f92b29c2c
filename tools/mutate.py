#!/usr/bin/env python3
"""Plants faults in the hardware, and counts how many the tests catch. See docs/mutation.md."""

import argparse
import json
import math
import os
import random
import re
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
AREAS = [
    "addressed",
    "buses",
    "hd44780",
    "hub75",
    "passive",
    "storage",
    "terminal",
    "text",
]
# These run the hardware in other processes, where no fault is planted.
ELSEWHERE = re.compile(r"buses (send|outside_models)::")
BLOCK = re.compile(
    r"((?:^///.*\n)+)#\[derive\(LogicBlock.*\n(?:#.*\n)*pub\S* struct (\w+)",
    re.MULTILINE,
)
LEAST_PER_BLOCK = 2
TRAFFIC_CORES = 3


@dataclass
class Test:
    """What a test does without a fault."""

    passes: bool
    seconds: float
    digests: list[str]
    sites: list[str]


@dataclass
class Mutant:
    """One fault, and what is known of it."""

    site: str
    caught_by: str = ""
    how: str = ""
    difference: str = ""
    had_traffic: bool = False
    passed: list[str] = field(default_factory=list)
    seconds: float = 0.0

    @property
    def verdict(self) -> str:
        return (
            "caught"
            if self.caught_by
            else "survived"
            if self.difference
            else "unchanged"
        )


@dataclass
class Run:
    """One test's process."""

    status: int
    seconds: float
    output: str
    log: dict[str, list[str]]


def block_of(site: str) -> str:
    return "\t".join(site.split("\t")[:2])


def source_blocks() -> dict[str, str]:
    """A short name for each block in src/blocks, by the way that sites name it."""
    found = {}
    for path in sorted((ROOT / "src/blocks").rglob("*.rs")):
        for doc, name in BLOCK.findall(path.read_text()):
            found[f"{name}\t{doc.splitlines()[0][3:].strip()}"] = (
                f"{path.parent.name}::{name}"
            )
    return found


def build() -> dict[str, str]:
    """The test program of each area."""
    command = [
        os.environ.get("CARGO", "cargo"),
        "build",
        "--message-format=json-render-diagnostics",
    ]
    command += [f"--test={area}" for area in AREAS]
    built = subprocess.run(
        command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False
    )
    programs = {}
    for line in built.stdout.splitlines():
        if not line.startswith("{"):
            print(line)
        elif (message := json.loads(line)).get("executable") and message["target"][
            "name"
        ] in AREAS:
            programs[message["target"]["name"]] = message["executable"]
    if built.returncode:
        sys.exit("the tests do not build")
    return programs


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Campaign:
    """The tests and the mutants, kept in a folder so that a run can be taken up again."""

    def __init__(self, folder: Path, resume: bool) -> None:
        self.folder = folder
        self.blocks = source_blocks()
        self.programs = build()
        self.tests: dict[str, Test] = {}
        self.mutants: list[Mutant] = []
        self.builders: dict[str, list[str]] = defaultdict(list)
        if resume:
            tests = json.loads((folder / "tests.json").read_text())
            self.tests = {name: Test(**test) for name, test in tests.items()}
            self.mutants = [
                Mutant(**m) for m in json.loads((folder / "mutants.json").read_text())
            ]

    def save(self) -> None:
        (self.folder / "mutants.json").write_text(
            json.dumps([asdict(m) for m in self.mutants])
        )

    def run(self, test: str, seconds: float, **variables: str) -> Run:
        """Runs one test for at most `seconds` of processor time."""
        area, name = test.split()
        limited = f'ulimit -c 0; ulimit -S -t {math.ceil(seconds)}; exec "$@"'
        log = defaultdict(list)
        environment = {
            k: v for k, v in os.environ.items() if not k.startswith("ROWSCAN_FAULT")
        }
        with (
            tempfile.NamedTemporaryFile("r") as file,
            subprocess.Popen(
                ["bash", "-c", limited, "bash", self.programs[area], "--exact", name],
                cwd=ROOT,
                env={
                    **environment,
                    **variables,
                    "ROWSCAN_FAULT_LOG": file.name,
                    "RUST_BACKTRACE": "0",
                },
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                errors="replace",
            ) as process,
        ):
            output = "".join(process.stdout or [])
            _, ending, usage = os.wait4(process.pid, 0)
            status = process.returncode = os.waitstatus_to_exitcode(ending)
            for line in file:
                kind, _, text = line.rstrip("\n").partition("\t")
                log[kind].append(text)
        if status != -signal.SIGXCPU and (
            status not in (0, 101) or len(log["begin"]) != len(log["end"])
        ):
            sys.exit(f"{test} broke down with {variables}:\n{output}")
        return Run(status, usage.ru_utime + usage.ru_stime, output, log)

    def survey(self, pool: Executor) -> None:
        """Runs each test not yet known, without a fault."""
        names = []
        for area, program in sorted(self.programs.items()):
            listing = subprocess.check_output([program, "--list"], text=True)
            names += [
                f"{area} {name}"
                for name in re.findall(r"^(\S+): test$", listing, re.MULTILINE)
            ]
        self.tests = {
            name: test
            for name, test in self.tests.items()
            if name in names and test.passes
        }
        names = [n for n in names if n not in self.tests and not ELSEWHERE.match(n)]
        for name, run in zip(names, pool.map(lambda name: self.run(name, 600), names)):
            sites = sorted({s for s in run.log["site"] if block_of(s) in self.blocks})
            self.tests[name] = Test(
                run.status == 0, run.seconds, run.log["digest"], sites
            )
            note = "FAILS without a fault, so is left out: " if run.status else ""
            print(f"{run.seconds:6.2f} s  {note}{name}", flush=True)
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "tests.json").write_text(
            json.dumps({n: vars(t) for n, t in self.tests.items()})
        )
        for name, test in self.tests.items():
            for site in test.sites if test.passes else []:
                self.builders[site].append(name)

    def draw(self, count: int, seed: int) -> None:
        """Some faults for every block, and the rest in proportion to the blocks' signals."""
        chance = random.Random(seed)
        tree: dict[str, dict[str, dict[str, list[str]]]] = {}
        for site in sorted(self.builders):
            name, operator = site.split("\t")[2:4]
            tree.setdefault(block_of(site), {}).setdefault(name, {}).setdefault(
                operator, []
            ).append(site)
        weights = [len(signals) for signals in tree.values()]
        room = Counter(map(block_of, self.builders))
        owed = [
            block for block in tree for _ in range(min(LEAST_PER_BLOCK, room[block]))
        ]
        drawn: set[str] = set()
        while owed or len(drawn) < min(count, len(self.builders)):
            block = owed[-1] if owed else chance.choices(list(tree), weights)[0]
            operators = chance.choice(list(tree[block].values()))
            site = chance.choice(chance.choice(list(operators.values())))
            if site not in drawn:
                drawn.add(site)
                owed = owed[:-1]
        self.mutants = [Mutant(site) for site in sorted(drawn)]

    def untried(self, mutant: Mutant) -> list[str]:
        """The tests that build the fault and have not run on it, the best value for time first."""
        kills = Counter(
            m.caught_by
            for m in self.mutants
            if block_of(m.site) == block_of(mutant.site)
        )
        block = self.blocks[block_of(mutant.site)]
        words = {
            word.lower()[:5]
            for word in re.findall(
                r"[A-Z]?[a-z0-9]{4,}", block + mutant.site.split("\t")[2]
            )
        }

        def cost(name: str) -> float:
            akin = sum(word in name for word in words)
            return (self.tests[name].seconds + 0.1) / (1 + 3 * kills[name] + 2 * akin)

        return sorted(
            set(self.builders[mutant.site]) - set(mutant.passed),
            key=lambda n: (cost(n), n),
        )

    def try_test(self, mutant: Mutant, name: str) -> None:
        test = self.tests[name]
        run = self.run(name, 5 * test.seconds + 5, ROWSCAN_FAULT=mutant.site)
        mutant.seconds += run.seconds
        if run.status == 0:
            mutant.passed.append(name)
            if run.log["digest"] != test.digests and not mutant.difference:
                mutant.difference = f"under {name}"
        elif not run.log["planted"]:
            sys.exit(f"{name} fails before its fault is planted:\n{run.output}")
        else:
            mutant.caught_by = name
            ways = {
                "hang": run.status < 0,
                "assertion": run.log["assertion"],
                "pins": True,
            }
            mutant.how = next(way for way, applies in ways.items() if applies)

    def try_traffic(self, mutant: Mutant) -> None:
        """Random traffic on cores from as many areas and test files as may be."""
        names = sorted(
            self.builders[mutant.site], key=lambda name: self.tests[name].seconds
        )
        seen: Counter[str] = Counter()
        ranked = []
        for name in names:
            area, module = name.split()[0], name.split("::")[0]
            ranked.append((seen[module], seen[area], name))
            seen.update([area, module])
        for *_, name in sorted(ranked)[:TRAFFIC_CORES]:
            if not mutant.difference:
                run = self.run(
                    name, 60, ROWSCAN_FAULT=mutant.site, ROWSCAN_FAULT_TRAFFIC="1"
                )
                mutant.difference = "".join(run.log["traffic"])
        mutant.had_traffic = True

    def hunt(self, mutant: Mutant, patience: float, survivor_patience: float) -> None:
        for name in self.untried(mutant):
            if mutant.seconds >= patience and not mutant.had_traffic:
                self.try_traffic(mutant)
            if mutant.seconds < (survivor_patience if mutant.difference else patience):
                self.try_test(mutant, name)
            if mutant.caught_by:
                return
        if not mutant.had_traffic:
            self.try_traffic(mutant)

    def describe(self, mutant: Mutant) -> str:
        name, operator, names = mutant.site.split("\t")[2:]
        fault = f"{self.blocks[block_of(mutant.site)]}.{name}: {operator}" + (
            f" ({names})" if names else ""
        )
        if mutant.caught_by:
            return f"caught     {fault}; by {mutant.how}, {mutant.caught_by}"
        tried = f"{len(mutant.passed)} of {len(self.builders[mutant.site])} tests run"
        return f"{mutant.verdict:10} {fault}; {tried}; {mutant.difference or 'no pin differs'}"

    def report(self) -> float:
        """Prints what was not caught, and the totals. Gives the percentage caught."""
        print()
        for mutant in sorted(self.mutants, key=lambda m: m.verdict):
            if not mutant.caught_by:
                print(self.describe(mutant))
        hit = {block_of(mutant.site) for mutant in self.mutants}
        spared = [name for block, name in self.blocks.items() if block not in hit]
        print(
            f"\n{len(self.mutants)} faults in {len(hit)} blocks; none in: {', '.join(spared) or 'none'}"
        )
        verdicts = Counter(mutant.verdict for mutant in self.mutants)
        ways = Counter(mutant.how for mutant in self.mutants if mutant.caught_by)
        print(f"{dict(verdicts)}; caught by {dict(ways)}")
        changing = verdicts["caught"] + verdicts["survived"]
        score = 100 * verdicts["caught"] / max(changing, 1)
        print(
            f"{verdicts['caught']} of the {changing} that change behaviour are caught: {score:.1f} %"
        )
        return score


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("--count", type=int, default=240, help="faults to plant")
    add("--seed", type=int, default=1, help="chooses the faults")
    add(
        "--patience",
        type=float,
        default=4,
        help="seconds of tests for a fault that has changed no pin",
    )
    add(
        "--survivor-patience",
        type=float,
        default=math.inf,
        help="seconds of tests for one that has",
    )
    add(
        "--resume",
        action="store_true",
        help="keep the last run's faults, and run only what it did not",
    )
    add(
        "--target",
        type=float,
        default=95,
        help="the percentage below which the exit status is 1",
    )
    add(
        "--out",
        type=Path,
        default=ROOT / "target/mutation",
        help="where the results are kept",
    )
    add("--jobs", type=int, default=os.cpu_count(), help="tests to run at once")
    options = parser.parse_args()
    if options.resume and not (options.out / "mutants.json").exists():
        parser.error(f"{options.out} holds no run to resume")

    campaign = Campaign(options.out, options.resume)
    start = children_seconds()

    def hunt(mutant: Mutant) -> Mutant:
        campaign.hunt(mutant, options.patience, options.survivor_patience)
        return mutant

    with ThreadPoolExecutor(options.jobs) as pool:
        campaign.survey(pool)
        if not options.resume:
            campaign.draw(options.count, options.seed)
        campaign.save()
        for mutant in pool.map(hunt, [m for m in campaign.mutants if not m.caught_by]):
            campaign.save()
            print(f"{mutant.seconds:6.2f} s  {campaign.describe(mutant)}", flush=True)
    score = campaign.report()
    print(f"{children_seconds() - start:.0f} s of processor time")
    return int(score < options.target)


if __name__ == "__main__":
    sys.exit(main())
