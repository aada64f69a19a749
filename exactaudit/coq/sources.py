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

MAKEFILE = """\
# `make` has Coq check the theorem in Optimum.v, and prints it with the axioms that it rests on.
# `make validate` has coqchk, Coq's stand-alone kernel, check the compiled proof again.
# Needs Coq and Bignums. On Debian or Ubuntu: sudo apt-get install make coq libcoq-bignums

# Long lists and long numbers are deep terms, which need a deep stack.
DEEP = ulimit -s "$$(ulimit -H -s)" 2>/dev/null;
LIBRARY = -Q {folder} ExactAudit
COQC = $(DEEP) coqc -q -noglob -w -abstract-large-number $(LIBRARY)

report: Optimum.vo
\t@$(COQC) Report.v

validate: Optimum.vo
\t@$(DEEP) coqchk -silent -o -bytecode-compiler yes $(LIBRARY) Optimum

%.vo: %.v
\t@echo coqc $<
\t@$(COQC) $<

{order}

clean:
\trm -f $(foreach suffix,vo vos vok,$(STEMS:=.$(suffix)))

STEMS = {stems}

.PHONY: report validate clean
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
    stems = [path.removesuffix(".v") for path in (*THEORY_FILES, *PROOF_FILES)]
    order = "\n".join(f"{later}.vo: {earlier}.vo" for earlier, later in pairwise(stems))
    listed = " \\\n  ".join([*stems, "Report"])
    return MAKEFILE.format(folder=THEORY_FOLDER, order=order, stems=listed)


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
