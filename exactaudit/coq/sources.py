"""The text of each file of a proof."""

from itertools import pairwise

from gmpy2 import mpq

from ..model.model import Model
from .elaboration.certificate import Certificate
from .literals import decimal_literal, string_literal
from .statement import Statement, definitions_text, theorem_text
from .terms import argument_text, term_text
from .theory import THEORY_FILES, THEORY_FOLDER, theory_sources

PROOF_FILES = ("Game.v", "Certificate.v", "Optimum.v")  # each needs those before it
FILES = (*THEORY_FILES, "Makefile", "Report.v", *PROOF_FILES)

REPORT = """\
(* Prints the theorem, and every axiom that its proof rests on. *)

From ExactAudit Require Import Model.
Require Import Game Optimum.

Set Printing Width 100.
Set Printing Depth 100000.
Check optimum.
Print Assumptions optimum.
"""

MAKEFILE = r"""# `make` has Coq check the theorem in Optimum.v, and prints it with its axioms.
# `make validate` also has Coq's stand-alone kernel check the whole proof again.
# Needs Coq and Bignums. On Debian or Ubuntu: sudo apt-get install make coq libcoq-bignums

# Each needs only those before it.
SOURCES = {sources}

# Rocq 9 has the old commands only if its compatibility package is installed.
HAS_COQC := $(shell command -v coqc 2>/dev/null)
COMPILER = $(if $(HAS_COQC),coqc,rocq compile)
KERNEL = $(if $(HAS_COQC),coqchk,rocq check)

# Long lists and long numbers are deep terms, which need a deep stack.
DEEP = ulimit -s "$$(ulimit -H -s)" 2>/dev/null;
LIBRARY = -Q {folder} ExactAudit
QUIET = -w -unknown-warning,-abstract-large-number,-deprecated
COMPILE = $(DEEP) $(COMPILER) -q -noglob $(QUIET) $(LIBRARY)

# The sources are copied to an empty folder, so that no compiled file is ever taken on trust.
report validate:
	@set -e; fresh=$$(mktemp -d); trap 'rm -rf "$$fresh"' EXIT; trap 'exit 1' HUP INT TERM; \
	tar chf - Makefile $(SOURCES) | tar xf - -C "$$fresh"; \
	$(MAKE) -s --no-print-directory -C "$$fresh" $@-here

report-here: axioms.txt
	@cat Report.out

validate-here: axioms.txt
	@$(DEEP) $(KERNEL) -silent -o -bytecode-compiler yes $(LIBRARY) Optimum

# The kernel lists, by its whole path, each axiom and all that was defined with a check turned off.
# All must be the standard library's, and its AdmitAxiom, which assumes False, is refused too.
FOREIGN = /\./ && !/^(Coq|Corelib|Stdlib)\./ || /AdmitAxiom/
axioms.txt: Report.vo
	@$(DEEP) $(KERNEL) -silent -o $(LIBRARY) -norec Report >$@ 2>&1 || {{ cat $@ >&2; exit 1; }}
	@grep -q Axioms: $@
	@tr ' ' '\n' <$@ | awk '$(FOREIGN) {{ print "Error: the proof assumes", $$0; found = 1 }} \
	  END {{ exit found }}' >&2

# What a file prints is not shown, as it could look like a theorem.
%.vo: %.v
	@echo checking $<
	@$(COMPILE) $< >$*.out

{order}

clean:
	rm -f $(foreach suffix,vo vos vok out,$(SOURCES:.v=.$(suffix))) axioms.txt

Makefile $(SOURCES): ;
.PHONY: report validate report-here validate-here clean
.DELETE_ON_ERROR:
"""


def proof_sources(model: Model, statement: Statement, certificate: Certificate) -> dict[str, str]:
    """By their paths in the folder. The theorem is the last."""
    return {
        **theory_sources(),
        "Makefile": _makefile(),
        "Report.v": REPORT,
        "Game.v": _game(model),
        "Certificate.v": _certificate(certificate),
        "Optimum.v": _optimum(statement),
    }


def _makefile() -> str:
    paths = (*THEORY_FILES, *PROOF_FILES, "Report.v")
    order = "\n".join(f"{later}o: {earlier}o" for earlier, later in pairwise(paths))
    return MAKEFILE.format(folder=THEORY_FOLDER, order=order, sources=" \\\n  ".join(paths))


def _payoff(value: mpq) -> str:
    text = decimal_literal(value)
    return f"({text})" if value < 0 or "/" in text else text


def _game(model: Model) -> str:
    targets = ";\n".join(
        f"    (* {index} *) Target {string_literal(name)} {' '.join(map(_payoff, payoffs))}"
        for index, (name, payoffs) in enumerate(zip(model.names, model.payoffs, strict=True))
    )
    return f"""\
From ExactAudit Require Import Model.

(* Target name defender_audited defender_unaudited attacker_audited attacker_unaudited *)
Definition game : audit_game := {{|
  targets := [
{targets}];
  cost := [{"; ".join(map(decimal_literal, model.cost))}];
  dummy_target := {"true" if model.dummy_target else "false"};
  resources := {decimal_literal(model.k)};
  max_punishment := {decimal_literal(model.max_punishment)} |}}.
"""


def _certificate(certificate: Certificate) -> str:
    strategy = certificate.strategy
    steps = ";\n    ".join(map(term_text, certificate.cover))
    return f"""\
(* Hints for the checker. Nothing here needs to be read or trusted. *)

From ExactAudit Require Import Checker.Soundness.
Local Open Scope bigQ_scope.

Definition hints : certificate := {{|
  claimed_strategy := {{|
    punishment := {term_text(strategy.punishment.as_term())};
    level := {term_text(strategy.level.name)};
    threshold := {argument_text(strategy.threshold)};
    spare := {argument_text(strategy.spare)} |}};
  under_optimum := {argument_text(strategy.under)};
  origin_floor := {term_text(certificate.origin_floor)};
  origin_level := {argument_text(certificate.origin_level)};
  cover := [
    {steps}] |}}.
"""


def _optimum(statement: Statement) -> str:
    # The checker and the certificate are not imported, so they can redefine no word of the theorem.
    return f"""\
(* x is the punishment, and p i the probability that target i is audited.
   Game.v and {THEORY_FOLDER}/Model.v define every other word of the theorem. *)

From ExactAudit Require Import Model.
Require Import Game.
Require ExactAudit.Checker.Tactic Certificate.

{definitions_text(statement)}{theorem_text(statement)}\
Proof. Tactic.by_certificate Certificate.hints. Qed.
"""
