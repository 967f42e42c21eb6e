"""LAMMPS's own examples of other force fields, as they are, with the suffix and without."""

import re
from collections.abc import Iterator
from pathlib import Path

from benchmarking.bench import Bench, Row
from benchmarking.cache import cache_folder
from benchmarking.lammps import Output
from benchmarking.markdown import figure, power, table
from benchmarking.progress import report
from benchmarking.studies.study import Study

STEPS = 200
EXAMPLES = (
    "coreshell/in.coreshell",
    "PACKAGES/drude/ethanol/in.ethanol.lang",
    "PACKAGES/drude/ethylene_glycol/in.ethylene_glycol",
    "PACKAGES/fep/CH4hyd/fep01/in.fep01.lmp",
    "PACKAGES/fep/CH4-CF4/fep01/in.fep01.lmp",
    "PACKAGES/fep/C7inEthanol/fep01/in.insertion",
    "PACKAGES/cgspica/sds-monolayer/in.sds-regular",
)


def _shortened(path: Path, steps: int) -> str:
    """The input with short runs, after a line that tells its first energy."""
    script = re.sub(r"(?m)^read_data\s+(\S+)", rf'read_data "{path.parent}/\1"', path.read_text())
    script = re.sub(r"(?m)^run\s+\d+", f"run {steps}", script)
    return re.sub(r"(?m)^run ", 'run 0\nprint "energy $(pe/atoms)"\nrun ', script, count=1)


def _step_ms(output: Output) -> float:
    return 1e3 * output.numbers("Loop time of")[-1] / output.numbers("procs for")[-1]


def _compare(bench: Bench, path: Path) -> Row:
    script = _shortened(path, 10 if bench.quick else STEPS)
    runs = {
        suffix: [bench.lammps.run(f"suffix {suffix}\n{script}") for _ in range(bench.rounds)]
        for suffix in ("sog2d", "opt")
    }
    ours, stock = runs["sog2d"][0], runs["opt"][0]
    styles = re.search(r"(?m)^pair_style(.*)", script.replace("&\n", ""))
    words = styles[1].partition("#")[0].split() if styles else []
    return {
        "styles": [word for word in words if word[0].isalpha() and "hybrid" not in word],
        "atoms": ours.numbers("steps with")[-1],
        "step_ms": min(map(_step_ms, runs["sog2d"])),
        "stock_ms": min(map(_step_ms, runs["opt"])),
        "difference": abs(ours.numbers("\nenergy")[0] - stock.numbers("\nenergy")[0]),
    }


def measure(bench: Bench) -> Iterator[Row]:
    folder = cache_folder().parent / "lammps-pinned" / "source" / "examples"
    if bench.only or not folder.is_dir() or not bench.lammps.has_style("lj/cut/thole/long"):
        report("LAMMPS's examples are left out; they need the LAMMPS that tools/build compiles")
        return
    for name in EXAMPLES[:1] if bench.quick else EXAMPLES:
        yield {"example": str(Path(name.removeprefix("PACKAGES/")).parent)} | _compare(
            bench, folder / name
        )


def styles_table(rows: list[Row]) -> str:
    lines = (
        [
            f"`{row['example']}`",
            ", ".join(f"`{style}`" for style in row["styles"]),
            f"{row['atoms']:,.0f}",
            figure(row["step_ms"]),
            figure(row["stock_ms"]),
            f"{row['stock_ms'] / row['step_ms']:.1f}",
            power(row["difference"], 0),
        ]
        for row in rows
    )
    header = ["Example", "Pair styles", "Atoms", "sog2d (ms)", "Stock (ms)", "Speed-up"]
    return table([*header, "Difference of the energy for each atom"], lines)


STUDY = Study(
    "styles",
    "LAMMPS's examples of polarisable, soft-core and coarse-grained models",
    measure,
    {"styles": styles_table},
)
