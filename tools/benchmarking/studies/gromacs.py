"""Whole steps of two liquids beside GROMACS, if that is installed."""

from collections.abc import Iterator

from benchmarking.bench import Bench, Row
from benchmarking.cases import Case
from benchmarking.gromacs import ORDERS, Gromacs
from benchmarking.lammps import BenchmarkError
from benchmarking.markdown import figure, power, table
from benchmarking.progress import report
from benchmarking.stepping import Course
from benchmarking.studies.study import Study
from benchmarking.systems import catalogue

STEPS = 300


def measure(bench: Bench) -> Iterator[Row]:
    if not bench.gromacs:
        report("GROMACS is left out; put gmx on the path, or name it with --gromacs")
        return
    small = (catalogue.SMALL_ETHANOL,)
    for system in small if bench.quick else (catalogue.CHANNEL, catalogue.ETHANOL):
        if bench.only and system.name not in bench.only:
            continue
        case, steps = Case(system), 10 if bench.quick else STEPS
        peer = Gromacs.prepare(bench.gromacs, system, system.molecule, bench.lammps, case.target)
        errors = peer.accurate_meshes(case.target, ORDERS[-1:] if bench.quick else ORDERS)
        if not errors:
            raise BenchmarkError(f"GROMACS does not reach {case.name}")
        mesh = min(errors, key=lambda mesh: peer.step_ms(mesh, steps // 2))
        solver = bench.under_suffix(case)
        rounds = [
            (bench.steps_row(solver, case, Course(steps)), peer.step_ms(mesh, steps))
            for _ in range(bench.rounds)
        ]
        yield min((ours for ours, _ in rounds), key=lambda row: row["step_ms"]) | {
            "peer_ms": min(theirs for _, theirs in rounds),
            "peer_error": errors[mesh],
            "peer_mesh": f"order {mesh.order}, mesh {' '.join(map(str, mesh.size))}",
            "peer_version": peer.version(),
        }


def gromacs_table(rows: list[Row]) -> str:
    lines = (
        [
            row["system"],
            f"{figure(row['step_ms'])} ({power(row['error'])})",
            f"{figure(row['peer_ms'])} ({power(row['peer_error'])})",
            row["peer_mesh"],
            f"{row['step_ms'] / row['peer_ms']:.2f}",
        ]
        for row in rows
    )
    peer = f"GROMACS {rows[0]['peer_version']}"
    return table(["System", "sog2d", peer, "Its PME", "sog2d's time over GROMACS's"], lines)


STUDY = Study("gromacs", "whole steps beside GROMACS", measure, {"gromacs": gromacs_table})
