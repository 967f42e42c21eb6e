"""The headline: whole steps of an unchanged input under the suffix, beside tuned stock solvers."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarking.bench import SOG2D, Bench, Row
from benchmarking.cases import DYNAMICS_CASES, SMALL_DYNAMICS_CASES, Case
from benchmarking.markdown import MISSING, figure, power, table
from benchmarking.stepping import Course
from benchmarking.studies.study import Study, best_peer, grouped, of_solver
from benchmarking.tuning.families import SLAB

OUR_STEPS = 250
PEER_STEPS = 30
MSM_STEPS = 2
QUICK_STEPS = 5


def _cases(bench: Bench) -> list[Case]:
    if bench.quick and not bench.only:
        return SMALL_DYNAMICS_CASES
    return bench.select(DYNAMICS_CASES, quick=slice(None))


def _compare(bench: Bench, cases: list[Case]) -> Iterator[Row]:
    # Building and tuning use every core, and end before anything is timed.
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        all_peers = list(pool.map(partial(bench.peers, tunes_new=True), cases))
    ours, theirs = (QUICK_STEPS, QUICK_STEPS) if bench.quick else (OUR_STEPS, PEER_STEPS)
    for case, peers in zip(cases, all_peers, strict=True):
        yield bench.steps_row(bench.under_suffix(case), case, Course(ours))
        for peer in peers:
            yield bench.steps_row(peer, case, Course(theirs))
        if bench.peers_have_own_cutoff(case):
            for peer in peers[:1] if bench.quick else peers:
                yield bench.steps_row(bench.with_tuned_cutoff(case, peer), case, Course(theirs))
        if not case.system.is_slab:
            yield bench.steps_row(bench.msm(case), case, Course(MSM_STEPS))


def measure(bench: Bench) -> Iterator[Row]:
    return _compare(bench, _cases(bench))


def measure_electrodes(bench: Bench) -> Iterator[Row]:
    return _compare(bench, [case for case in _cases(bench) if case.system.variant == "/electrode"])


def headline_table(rows: list[Row]) -> str:
    def cost(row: Row) -> str:
        return f"{figure(row['step_ms'])} ms, {row['peak_bytes'] / 1e6:,.0f} MB"

    lines = []
    for group in grouped(rows, "system").values():
        ours = of_solver(group, SOG2D)
        cells = [ours["title"], f"{ours['atoms']:,}", cost(ours)]
        for peers in ([row for row in group if not row["settings"]["coulomb_cutoff"]], group):
            peer = best_peer(peers, "step_ms") if ours["error"] <= ours["target"] else None
            cells += (
                [cost(peer), f"{peer['step_ms'] / ours['step_ms']:.1f}"] if peer else [MISSING] * 2
            )
        lines.append(cells)
    theirs = ["Fastest stock solver", "Speed-up", "With its cutoff tuned too", "Speed-up"]
    return table(["System", "Atoms", "sog2d", *theirs], lines)


def steps_table(rows: list[Row]) -> str:
    lines = []
    for name, group in grouped(rows, "system").items():
        for row in group:
            ratio = row["step_ms"] / of_solver(group, SOG2D)["step_ms"]
            lines.append(
                [
                    name,
                    row["solver"],
                    power(row["error"]),
                    f"**{figure(row['step_ms'])}**",
                    *(f"{time:.1f}" for time in row["parts_ms"].values()),
                    f"{ratio:.1f}",
                    f"{row['peak_bytes'] / 1e6:,.0f}",
                ]
            )
    header = ["System", "Solver", "Error", "Step (ms)", *rows[0]["parts_ms"]]
    return table([*header, "Time over sog2d's", "Peak memory (MB)"], lines)


def systems_table(rows: list[Row]) -> str:
    lines = (
        [
            row["system"],
            row["title"],
            f"{row['atoms']:,}",
            " x ".join(f"{length:g}" for length in row["box"]),
            f"{row['cutoff']:g}",
        ]
        for row in rows
        if row["solver"] == SOG2D
    )
    return table(["System", "Contents", "Atoms", "Box (Å)", "Cutoff (Å)"], lines)


def settings_table(rows: list[Row]) -> str:
    lines = (
        [
            row["system"],
            f"`{row['settings']['kspace']}`",
            f"`{row['settings']['modify'].removeprefix(SLAB).strip()}`",
            f"{row['settings']['coulomb_cutoff'] or row['cutoff']:g}",
            f"{length:g}" if (length := row["settings"]["open_length"]) else MISSING,
        ]
        for row in rows
        if row["solver"] != SOG2D
    )
    header = ["System", "kspace_style", "kspace_modify", "Coulomb cutoff (Å)"]
    return table([*header, "Box along the open axes (Å)"], lines)


STUDY = Study(
    "dynamics",
    "whole steps under the suffix, beside tuned stock solvers",
    measure,
    {
        "systems": systems_table,
        "peer-settings": settings_table,
        "dynamics": steps_table,
        "headline": headline_table,
    },
)
ELECTRODE_STUDY = Study(
    "capacitor",
    "the electrodes of `dynamics` alone",
    measure_electrodes,
    {"capacitor": steps_table},
)
