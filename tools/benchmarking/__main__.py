"""The command line of tools/benchmark."""

import argparse
import os
import shutil
import sys
from pathlib import Path

from benchmarking.bench import Bench
from benchmarking.cache import cache_folder
from benchmarking.cases import ALL_CASES, DYNAMICS_CASES, suits_peers
from benchmarking.lammps import BenchmarkError, Lammps
from benchmarking.progress import report
from benchmarking.results import Results
from benchmarking.solvers import Solver
from benchmarking.studies import (
    arrays,
    cutoff,
    dynamics,
    gromacs,
    paper,
    parallel,
    ranks,
    size,
    steps,
    styles,
    sweeps,
    workloads,
)
from benchmarking.studies.study import Study
from benchmarking.tuning.store import PEERS, TUNED_CUTOFF, store_settings

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SOG2D_BUILD_DIR") or ROOT / "build")
PAGES = (ROOT / "README.md", ROOT / "docs" / "performance.md")
MANUAL_STUDIES = (
    dynamics.STUDY,
    styles.STUDY,
    gromacs.STUDY,
    cutoff.STUDY,
    steps.STUDY,
    parallel.TWO_CORES_STUDY,
    parallel.CLUSTER_STUDY,
    arrays.STUDY,
)
STUDIES = (
    *MANUAL_STUDIES,
    dynamics.ELECTRODE_STUDY,
    workloads.STUDY,
    sweeps.ERROR_STUDY,
    sweeps.ASPECT_STUDY,
    size.STUDY,
    paper.STUDY,
    ranks.STUDY,
)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/benchmark",
        description="Measures the error and the time of sog2d beside LAMMPS's own solvers.",
        epilog="studies:\n" + "\n".join(f"  {study.name:11}{study.summary}" for study in STUDIES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add(
        "studies",
        nargs="*",
        metavar="STUDY",
        help="default: those of the manual; with --quick, --system or --report, all",
    )
    add("--quick", action="store_true", help="few cases and steps: shows that everything runs")
    add(
        "--system",
        action="append",
        default=[],
        metavar="NAME",
        help="only this system; may be repeated",
    )
    add(
        "--report",
        action="store_true",
        help="measure nothing: make tables and plots from the results file",
    )
    add(
        "--update-docs",
        action="store_true",
        help="write the manual's studies into docs/performance.md and the README",
    )
    add(
        "--tune",
        action="store_true",
        help="search the stock solvers' settings again, and rewrite peers.json",
    )
    add(
        "--results",
        type=Path,
        default=BUILD / "benchmark" / "results.json",
        help="the plots go beside it",
    )
    add("--lmp", type=Path, default=BUILD / "lmp", help="default: build/lmp")
    add(
        "--plugin",
        type=Path,
        default=BUILD / "sog2dplugin.so",
        help="default: build/sog2dplugin.so",
    )
    add(
        "--peer-lmp",
        type=Path,
        help="for pppm and esp; default: the newest LAMMPS if built, else --lmp",
    )
    add(
        "--peer-python",
        "--torch-python",
        type=Path,
        help="a Python with torch-pme and vesin, or fmm3dpy, for arrays",
    )
    add("--gromacs", type=Path, default=shutil.which("gmx"), help="default: gmx, if it is found")
    arguments = parser.parse_args()
    for given, known in (
        (arguments.studies, [study.name for study in STUDIES]),
        (arguments.system, list(dict.fromkeys(case.system.name for case in ALL_CASES))),
    ):
        if unknown := sorted(set(given) - set(known)):
            parser.error(f"there is no {unknown[0]}; choose from {', '.join(known)}")
    return arguments


def make_bench(arguments: argparse.Namespace) -> Bench:
    newest = cache_folder().parent / "lammps-newest"
    peer_lmp = arguments.peer_lmp or (
        newest / "build" / "lmp" if (newest / "built").exists() else arguments.lmp
    )
    for path in (arguments.lmp, arguments.plugin, peer_lmp):
        if not path.is_file():
            raise BenchmarkError(f"there is no file {path}")
    peer_lammps = Lammps(peer_lmp.resolve())
    peers = tuple(name for name in PEERS if peer_lammps.has_style(name))
    if "esp" not in peers:
        report("esp is left out; `tools/build --lammps newest` builds a LAMMPS that has it")
    lammps = Lammps(arguments.lmp.resolve(), arguments.plugin.resolve())
    others = (arguments.peer_python, arguments.gromacs and arguments.gromacs.absolute())
    return Bench(lammps, peer_lammps, peers, arguments.quick, arguments.system, *others)


def tune(bench: Bench) -> None:
    for case in filter(suits_peers, bench.select(ALL_CASES, quick=slice(1))):
        for peer in bench.peer_names_for(case):
            report(f"tuning {peer} for {case.name}")
            settings = bench.search(case).best(peer)
            store_settings(case, peer, settings)
            if case in DYNAMICS_CASES and bench.peers_have_own_cutoff(case):
                solver = Solver(peer, bench.peer_lammps, settings)
                store_settings(case, peer + TUNED_CUTOFF, bench.search_cutoff(case, solver))


def measure(bench: Bench, studies: list[Study], results: Results) -> list[str]:
    """Returns the studies that failed; one failure does not cost the others' results."""
    failed = []
    for number, study in enumerate(studies, 1):
        report(f"study {number} of {len(studies)}, {study.name}: {study.summary}")
        try:
            rows = list(study.measure(bench))
        except BenchmarkError as error:
            report(f"{study.name} failed: {error}")
            failed.append(study.name)
            rows = []
        results.record(bench, study, rows)
    return failed


def show(studies: list[Study], results: Results, arguments: argparse.Namespace) -> None:
    if not (measured := [study for study in studies if results.rows(study)]):
        raise BenchmarkError(f"{arguments.results} holds no results for these studies")
    for name, table in results.tables(measured).items():
        print(f"\n### {name}\n\n{table}")
    for path in results.draw(measured, arguments.results.parent):
        print(f"\nplot: {path}")
    if arguments.update_docs:
        if not (wanted := [study for study in measured if study in MANUAL_STUDIES]):
            report("the manual holds no figures of these studies")
            return
        if partial := [study.name for study in wanted if not results.is_complete(study)]:
            raise BenchmarkError(
                f"the manual takes no quick or partial results: {', '.join(partial)}"
            )
        results.update_manual(wanted, PAGES)


def main() -> None:
    arguments = parse_arguments()
    if arguments.tune:
        tune(make_bench(arguments))
        return
    takes_all = arguments.quick or arguments.system or arguments.report
    named = [study for study in STUDIES if study.name in arguments.studies]
    studies = named or list(STUDIES if takes_all else MANUAL_STUDIES)
    results = Results(arguments.results)
    failed = [] if arguments.report else measure(make_bench(arguments), studies, results)
    show(studies, results, arguments)
    if failed:
        raise BenchmarkError(f"these studies failed: {', '.join(failed)}")


if __name__ == "__main__":
    try:
        main()
    except BenchmarkError as failure:
        sys.exit(f"benchmark: {failure}")
