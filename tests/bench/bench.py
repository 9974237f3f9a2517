"""Time whole studies by pdecheck and by its rivals. See docs/speed.md."""
import argparse
import importlib.util
import json
import math
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent

# Errors agree within this share, plus what a million steps round off.
AGREEMENT, ROUND_OFF = 1e-3, 2e-11

# A program is not repeated once it has taken this many seconds in all.
ENOUGH_SECONDS = 20

ONE_THREAD = {name + "_NUM_THREADS": "1"
              for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")}

FINE, EVERYDAY = (320, 640, 1280, 2560), (20, 40, 80, 160, 320)
EXPLICIT = ("C", "NumPy", "Devito")

# Study: its fine ladder, its everyday one, and who else can do it.
STUDIES = {
    "ftcs": (FINE, EVERYDAY, EXPLICIT + ("py-pde",)),
    "dufort-frankel": (FINE, EVERYDAY, EXPLICIT),
    "lax-wendroff": (FINE, EVERYDAY, EXPLICIT),
    "rk4": (FINE, (), ("C",)),
    "acoustics": (FINE, (), ("C",)),
    "ftcs-source": (FINE, (), ("C",)),
    "ftcs-2d": ((40, 80, 160, 320), (20, 40, 80), EXPLICIT + ("py-pde",)),
    "crank-nicolson": (FINE, EVERYDAY, ("C", "SciPy")),
    "weno5": (FINE, EVERYDAY, EXPLICIT),
    "weno5-library": (FINE, (), ("C",)),
    "laplace": ((128, 256, 512, 1024), EVERYDAY, ("SciPy",)),
}

# Rival: the module that it needs, and its script.
SCRIPTS = {
    "NumPy": ("numpy", "with_numpy.py"),
    "SciPy": ("scipy", "with_numpy.py"),
    "Devito": ("devito", "with_devito.py"),
    "py-pde": ("pde", "with_pde.py"),
}

# Study, and ladders with about ten times the points.
SCALING = (
    ("lax-wendroff", (250, 500, 1000), (2500, 5000, 10000)),
    ("crank-nicolson", (250, 500, 1000), (2500, 5000, 10000)),
    ("laplace", (160, 320, 640), (512, 1024, 2048)),
)


@dataclass
class Program:
    name: str
    command: list[str]
    seconds: list[float] = field(default_factory=list)
    megabytes: float = 0
    output: str = ""

    def run(self) -> None:
        """Time the process and its children, such as a compiler."""
        with subprocess.Popen(self.command, stdout=subprocess.PIPE, text=True,
                              env={**os.environ, **ONE_THREAD}) as process:
            assert process.stdout
            self.output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"{' '.join(self.command)} failed:\n{self.output}")
        self.seconds.append(usage.ru_utime + usage.ru_stime)
        self.megabytes = usage.ru_maxrss / 1024

    @property
    def best(self) -> float:
        return min(self.seconds)

    def levels(self) -> list[dict[str, float]]:
        levels = json.loads(self.output)["cases"][0]["levels"]
        return [{**level, **level["error"]} for level in levels]


class Bench:
    def __init__(self, options: argparse.Namespace, folder: str) -> None:
        self.options = options
        self.folder = Path(folder)
        self.agreed = True

    def pdecheck(self, study: str, cells: tuple[int, ...]) -> Program:
        """A ladder may be too coarse to show its order, so none is asked."""
        text = (HERE / "studies" / f"{study}.yaml").read_text()
        case = self.folder / f"{study}-{cells[-1]}.yaml"
        case.write_text(re.sub(r"cells: .*", f"cells: {list(cells)}", text)
                        + "expect: {error: 2}\n")
        return Program("pdecheck", [self.options.pdecheck, "run", str(case),
                                    "-j", "1", "--format", "json"])

    def rivals(self, study: str, cells: tuple[int, ...]) -> list[Program]:
        commands = {"C": [self.options.by_hand]}
        for name, (module, script) in SCRIPTS.items():
            if not self.options.c_only and importlib.util.find_spec(module):
                commands[name] = [sys.executable, "-B", str(HERE / script)]
        return [Program(name, [*commands[name], study, *map(str, cells)])
                for name in STUDIES[study][2] if name in commands]

    def race(self, programs: list[Program]) -> None:
        """In turns, so that a busy spell of the machine slows all alike."""
        for _ in range(self.options.repeats):
            for program in programs:
                if sum(program.seconds) < ENOUGH_SECONDS:
                    program.run()

    def compare(self, study: str, cells: tuple[int, ...]) -> None:
        ours, rivals = self.pdecheck(study, cells), self.rivals(study, cells)
        self.race([ours, *rivals])
        wanted = [level["l2"] for level in ours.levels()]
        line = f"{study:15}{cells[0]:4} ..{cells[-1]:5}{ours.best:9.3f} s"
        for rival in rivals:
            errors = [float(word) for word in rival.output.split()]
            if agree(errors, wanted):
                line += f"   {rival.name} {ours.best / rival.best:<6.2g}"
            else:
                line += f"   {rival.name} DISAGREES: {errors}, not {wanted}"
                self.agreed = False
        print(line.rstrip(), flush=True)

    def scale(self, study: str, *ladders: tuple[int, ...]) -> None:
        programs = [self.pdecheck(study, cells) for cells in ladders]
        self.race(programs)
        axes = 2 if study == "laplace" else 1
        for cells, program in zip(ladders, programs):
            work = sum(level["cells"]**axes * (level["steps"] or 1)
                       for level in program.levels())
            print(f"{study:15}{cells[0]:4} ..{cells[-1]:5}"
                  f"{program.best:9.3f} s{program.best / work * 1e9:9.3g} ns"
                  f"{program.megabytes:7.0f} MB", flush=True)


def agree(errors: list[float], wanted: list[float]) -> bool:
    return len(errors) == len(wanted) and all(
        math.isclose(a, b, rel_tol=AGREEMENT, abs_tol=ROUND_OFF)
        for a, b in zip(errors, wanted))


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdecheck")
    parser.add_argument("by_hand")
    parser.add_argument("--study", action="append", choices=STUDIES)
    parser.add_argument("--part", action="append",
                        choices=("fine", "everyday", "scaling"))
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--c-only", action="store_true")
    return parser.parse_args()


def run_part(bench: Bench, part: str, studies: list[str]) -> None:
    if part == "scaling":
        print("\nscaling: CPU time, that for a point and step, peak memory")
        for study, *ladders in SCALING:
            if study in studies:
                bench.scale(study, *ladders)
        return
    print(f"\n{part} ladders: pdecheck's CPU time, and its ratio to a rival's")
    for study in studies:
        cells = STUDIES[study][0] if part == "fine" else STUDIES[study][1]
        if cells:
            bench.compare(study, cells)


def main() -> int:
    options = read_options()
    for name, (module, _) in SCRIPTS.items():
        if not options.c_only and not importlib.util.find_spec(module):
            print(f"{name} is left out: {sys.executable} does not have it")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, folder)
        for part in options.part or ("fine", "everyday", "scaling"):
            run_part(bench, part, options.study or list(STUDIES))
    return 0 if bench.agreed else 1


if __name__ == "__main__":
    sys.exit(main())
