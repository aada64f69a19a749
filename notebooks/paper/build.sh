#!/bin/sh
# Builds paper.pdf in the present folder, which must hold paper.tex, clinic.json and conjecture.py.
set -e

exactaudit explain clinic.json --parts game --label-prefix game -o game.tex

revenue="--over r --from 0 --to 1"
exactaudit sweep clinic.json $revenue --exact --label-prefix revenue -o revenue.tex -o revenue.pgf
exactaudit sweep clinic.json $revenue --exact --macros share -o revenue-numbers.tex

exactaudit explain clinic.json --parts rivals,proposition --label-prefix point -o point.tex

exactaudit sweep clinic.json $revenue --over q --from 0 --to 1 --exact \
  --label-prefix map -o map.tex -o map.pgf

# stress exits with status 1 when it finds a counterexample, and never replaces a saved one.
rm -f counterexample.json
exactaudit stress --property conjecture:keeping_the_fines --max-targets 3 --ordinary-scales \
  --label-prefix counter -o counterexample.json -o counterexample.tex || [ $? = 1 ]
exactaudit sweep counterexample.json --over revenue --from 0 --to 1 --exact \
  --macros refuted -o counterexample-numbers.tex

pdflatex -interaction=nonstopmode -halt-on-error paper
pdflatex -interaction=nonstopmode -halt-on-error paper
