"""The sog2d command."""

import argparse
import sys
from pathlib import Path

from sog2d import example
from sog2d.check import check
from sog2d.host import SetupError


def rank_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"give a whole number of at least 1, not '{text}'")
    return int(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("sog2d", description="Electrostatics in any box.")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("check", help="name the LAMMPS found, and test sog2d on an exact value")
    run = commands.add_parser("example", help="copy an example, and run it")
    run.add_argument("name", choices=example.names())
    run.add_argument("--brief", action="store_true", help="a few seconds, with poor statistics")
    run.add_argument("--ranks", type=rank_count, default=1, help="MPI ranks (default: 1)")
    run.add_argument(
        "--folder",
        type=Path,
        default=Path("sog2d-examples"),
        help="where the copy and its output go (default: %(default)s)",
    )
    return parser


def main() -> int:
    arguments = make_parser().parse_args()
    try:
        if arguments.command == "example":
            return example.run(arguments.name, arguments.folder, arguments.ranks, arguments.brief)
        check()
    except SetupError as error:
        print(f"sog2d: {error}", file=sys.stderr)
        return 1
    return 0
