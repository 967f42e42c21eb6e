"""Tables of errors against the direct Ewald sum, beside those that the paper states."""

from statistics import median

from benchmarking.markdown import MISSING, power, table

from validation.results import Point, Results

# The energy and force errors of the paper's table 1.
STATED_SPLITTINGS = (
    (3.12e-2, 9.93e-3),
    (2.33e-3, 6.21e-4),
    (2.29e-4, 7.98e-5),
    (1.18e-6, 5.76e-7),
    (7.14e-10, 5.14e-10),
    (1.30e-15, 1.98e-14),
)
# The precision that the paper's tables of times name for each splitting.
STATED_TOTALS = {"row 2": 1e-3, "row 4": 1e-6, "row 6": 1e-12}
STATED_DENSE = 1e-12


def splittings(results: Results) -> str:
    rows = []
    for (row, [root]), (energy, force) in zip(
        results["root"].items(), STATED_SPLITTINGS, strict=True
    ):
        systems = results["splitting"][row]
        ours = {key: power(median(one[key] for one in systems)) for key in systems[0]}
        offset = max(abs(root[key] - root[f"printed_{key}"]) for key in ("r0", "omega"))
        rows.append(
            [
                row,
                *(f"{root[key]:.6f}" for key in ("b", "r0", "omega")),
                power(offset, 0),
                f"{power(energy)} / {ours['energy']}",
                f"{power(force)} / {ours['force']}",
                ours["potential"],
            ]
        )
    errors = ["Energy, paper / ours", "Force, paper / ours", "Potential, ours"]
    return table(["Row", "b", "r₀", "ω", "Off the printed root by", *errors], rows)


def sizes(results: Results) -> str:
    columns = results["films"]["row 2"]
    rows = [
        ["ions sampled", "", *(f"{point['sampled']:.0f}" for point in columns)],
        ["aspect ratio of the film", "", *(f"{point['aspect']:,.0f}" for point in columns)],
    ]
    for shape in ("cubes", "films"):
        for series, points in results[shape].items():
            errors = {point["x"]: power(point["error"]) for point in points}
            cells = (errors.get(column["x"], MISSING) for column in columns)
            rows.append([f"{shape}, {series}", power(STATED_TOTALS[series], 0), *cells])
    return table(["Ions", "Paper", *(f"{point['x']:,}" for point in columns)], rows)


def _plan_and_error(point: Point) -> list[str]:
    planes = f" x {point['planes']}" if point["planes"] else ""
    mesh = f"{point['points']}²{planes}, {point['width']}" if point["points"] else "no mesh"
    return [f"{mesh}, {point['orders']}", power(point["error"])]


def parameters(results: Results) -> str:
    rows = []
    for series, [given] in results["paper's plan"].items():
        mended = (results[key].get(series) for key in ("ample padding", "ample long range"))
        rows.append(
            [
                series,
                power(STATED_TOTALS.get(series.partition(", ")[2], STATED_DENSE), 0),
                *_plan_and_error(given),
                *(power(points[0]["error"]) if points else MISSING for points in mended),
                *_plan_and_error(results["planner's plan"][series][0]),
            ]
        )
    paper = ["Paper's mesh, P, n", "Error", "With ample λ", "And ample modes and n"]
    return table(["System", "Stated", *paper, "Planner's mesh, P, n", "Error"], rows)
