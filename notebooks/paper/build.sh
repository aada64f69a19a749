#!/bin/sh
# Builds paper.pdf in the present folder, which must hold paper.tex and clinic.json.
set -e

exactaudit explain hospital --medium --cite blocki13 --label-prefix hospital -o hospital.tex
exactaudit solve hospital --macros hospital --digits 3 -o hospital-numbers.tex
exactaudit plot hospital --figure utility -o hospital.pgf
exactaudit sweep hospital --label-prefix costs -o costs.tex

exactaudit explain clinic.json --medium --label-prefix clinic -o clinic.tex
exactaudit solve clinic.json --macros clinic --digits 3 -o clinic-numbers.tex
exactaudit plot clinic.json --figure utility -o clinic.pgf

pdflatex -interaction=nonstopmode -halt-on-error paper
pdflatex -interaction=nonstopmode -halt-on-error paper
