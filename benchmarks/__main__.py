"""`python -m benchmarks`: measure plain games and offices, for docs/methods/benchmarks.md."""

import argparse

from . import commands, scale
from .comparison import compare, print_comparison

PARTS = ("peers", "scale", "offices", "commands", "coq")

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
parser.add_argument("--seeds", type=int, default=5, help="games of each size (5)")
parser.add_argument("--largest", type=int, default=10**6, help="leave out games with more targets")
parser.add_argument("--no-peers", action="store_true", help="only our own figures")
parser.add_argument("--beside", metavar="PYTHON", help="also compare with this Python's exactaudit")
parser.add_argument("--plot", metavar="FILE", help="also draw the log-log plot")
arguments = parser.parse_args()
parts = set(arguments.only) - ({"peers", "offices"} if arguments.no_peers else set())

records = []
if "peers" in parts:
    records += compare(arguments.seeds, arguments.largest)
    print_comparison(records)
if "scale" in parts:
    records += scale.growth(arguments.seeds, arguments.largest)
    scale.single_figures()
if "offices" in parts:
    scale.offices(arguments.largest)
if "commands" in parts:
    commands.ratios(arguments.largest)
    commands.solving(arguments.largest)
    commands.tasks(arguments.largest)
if "coq" in parts:
    commands.proving(arguments.largest)
if arguments.beside:
    scale.beside(arguments.beside, arguments.seeds, arguments.largest)
if arguments.plot:
    from .chart import draw

    draw(records, arguments.plot)
