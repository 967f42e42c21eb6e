"""The command line of tools/validate."""

import argparse
import os
import sys
from pathlib import Path

from benchmarking.markdown import fill_in
from benchmarking.progress import report

from validation.plots import error_plot
from validation.results import ValidationError, load, run
from validation.studies import STUDIES

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SOG2D_BUILD_DIR") or ROOT / "build")
OUTPUT = BUILD / "validation"
PAGE = ROOT / "docs" / "validation.md"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/validate",
        description="Repeats the accuracy studies of arXiv:2412.04595 with sog2d's solver.",
        epilog="studies:\n"
        + "\n".join(f"  {name:12}{study.summary}" for name, study in STUDIES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("studies", nargs="*", metavar="STUDY", help="default: all")
    add("--report", action="store_true", help="measure nothing: report the last measurements")
    add("--update-docs", action="store_true", help="write the results into docs/validation.md")
    arguments = parser.parse_args()
    if unknown := sorted(set(arguments.studies) - set(STUDIES)):
        parser.error(f"there is no {unknown[0]}; choose from {', '.join(STUDIES)}")
    return arguments


def show(name: str, update_docs: bool) -> None:
    study = STUDIES[name]
    results = load(OUTPUT, name)
    table = study.table(results)
    print(f"\n### {name}: {study.summary}\n\n{table}")
    if update_docs:
        PAGE.write_text(fill_in(PAGE.read_text(encoding="utf-8"), name, table), encoding="utf-8")
    if study.panels:
        plot = error_plot(results, study.panels)
        for folder in (OUTPUT, PAGE.parent / "images") if update_docs else (OUTPUT,):
            folder.mkdir(exist_ok=True)
            path = folder / f"validation-{name}.png"
            plot.savefig(path, dpi=90)
            print(f"\nplot: {path}")


def main() -> None:
    arguments = parse_arguments()
    names = [name for name in STUDIES if name in arguments.studies] or list(STUDIES)
    if not arguments.report:
        for number, name in enumerate(names, 1):
            report(f"study {number} of {len(names)}, {name}: {STUDIES[name].summary}")
            run(BUILD / "sog2d-studies", name, OUTPUT)
    for name in names:
        show(name, arguments.update_docs)


if __name__ == "__main__":
    try:
        main()
    except ValidationError as failure:
        sys.exit(f"validate: {failure}")
