"""The text of each file of a proof."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from gmpy2 import mpq

from ..model.auditors import IndexedAuditor
from ..model.model import Model
from ..model.options import Option, ResolvedAttacker, attackers_of
from .statement import Statement, definitions_text, theorem_text
from .syntax import Hints, decimal_literal, list_literal, string_literal

THEORY_FOLDER = "theory"
PROOF_FILES = ("Game.v", "Certificate.v", "Optimum.v")  # each needs those before it


class Theory(NamedTuple):
    """The Coq modules that proofs share: a model, a checker, and the proof that it is sound."""

    model: str
    modules: tuple[str, ...]  # each needs only earlier ones; the last has the tactic

    @property
    def paths(self) -> list[str]:
        return [f"{THEORY_FOLDER}/{module.replace('.', '/')}.v" for module in self.modules]

    def sources(self) -> dict[str, str]:
        """A wheel holds a copy of them beside this file; a checkout has them in proofs/coq."""
        here = Path(__file__).resolve()
        packaged = here.with_name("library")
        home = packaged if packaged.is_dir() else here.parents[2] / "proofs" / "coq"
        return {
            path: (home / Path(path).relative_to(THEORY_FOLDER)).read_text(encoding="utf-8")
            for path in self.paths
        }


def _modules(folder: str, names: str) -> list[str]:
    return [f"{folder}.{name}" for name in names.split()]


_SHARED = _modules(
    "Checker",
    "Numbers Calculus Coefficients Polynomials Signs Fractions Comparisons Literals Irrational "
    "Assertions Reading",
)
_PLAIN = _modules("Checker", "Games Floors Strategy Rules Origin Cover Soundness Tactic")
_GENERAL = _modules("GeneralChecker", "Forms Written Staffing Responses Play Tree Verdict")
PLAIN = Theory("Model", ("Model", *_SHARED, "FloorBound", *_PLAIN))
GENERAL = Theory("General", ("Model", "General", *_SHARED, "Totals", *_GENERAL))

# make prefers this name to makefile and Makefile, so no stray file can be run in place of ours.
MAKEFILE_NAME = "GNUmakefile"

# All that a proof of either kind may write, and the files that ours would hide from make.
FILES = (
    *dict.fromkeys(PLAIN.paths + GENERAL.paths),
    *(MAKEFILE_NAME, "Makefile", "makefile", "Report.v"),
    *PROOF_FILES,
)

REPORT = """\
(* Prints the theorem, and every axiom that its proof rests on. *)

From ExactAudit Require Import {model}.
Require Import Game Optimum.

Set Printing Width 100.
Set Printing Depth 100000.
Check optimum.
Print Assumptions optimum.
"""

MAKEFILE = r"""# `make` has Coq check the theorem in Optimum.v, and prints it with its axioms.
# `make validate` has Coq's stand-alone kernel check the libraries that the proof uses, too.
# Needs Coq and Bignums. On Debian or Ubuntu: sudo apt-get install make coq libcoq-bignums

# They are compiled in this order. The referee need not read the checker or the certificate.
CHECKER = {checker}
SOURCES = {model} $(CHECKER) Game.v Certificate.v Optimum.v Report.v
UNREAD = $(CHECKER) Certificate.v

# Outside {folder}/, a file named Coq.v or Stdlib.v could pass for the standard library.
$(if $(filter-out {folder}/%.v,$(CHECKER))$(findstring ..,$(CHECKER)), \
  $(error a file of the checker is outside {folder}/))

# Rocq 9 has the old commands only if its compatibility package is installed.
HAS_COQC := $(shell command -v coqc 2>/dev/null)
COMPILER = $(if $(HAS_COQC),coqc,rocq compile)
KERNEL = $(if $(HAS_COQC),coqchk,rocq check)

# Long lists and long numbers are deep terms, which need a deep stack.
DEEP = ulimit -s "$$(ulimit -H -s)" 2>/dev/null;
LIBRARY = -Q {folder} ExactAudit
QUIET = -w -unknown-warning,-abstract-large-number,-deprecated
COMPILE = $(DEEP) $(COMPILER) -q -noglob $(QUIET) $(LIBRARY)

# $(call RECHECK,MODULES,FILE) runs the kernel, and writes what it had to assume into FILE.
RECHECK = $(DEEP) $(KERNEL) -silent -o -bytecode-compiler yes $(LIBRARY) $(1) >$(2) 2>&1 \
  && grep -q Axioms: $(2) || {{ echo "Error: the kernel rejects the proof"; cat $(2); exit 1; }} >&2

# The sources are copied to an empty folder, so that no compiled file is ever taken on trust.
# A file that the referee does not read may not load code, or write files such as those he reads.
report validate:
	@if grep -E 'ML|Load|Cd|Redirect|Extract|Universes' $(UNREAD) >&2; \
	then echo "Error: the proof has a command that reaches outside it" >&2; exit 1; fi
	@set -e; fresh=$$(mktemp -d); trap 'rm -rf "$$fresh"' EXIT; trap 'exit 1' HUP INT TERM; \
	tar chf - GNUmakefile $(SOURCES) | tar xf - -C "$$fresh"; \
	$(MAKE) -s --no-print-directory -C "$$fresh" $@-here

report-here: axioms.txt
	@cat Report.out

validate-here: axioms.txt
	@$(call RECHECK,Report.vo,validated.txt)
	@cat validated.txt

# The compiler forgets some checks that were turned off, so the kernel checks every module again.
# It lists each axiom by its whole path. The list may have no line that the libraries' own lacks.
axioms.txt: $(SOURCES:.v=.vo)
	@echo checking all of it again with the kernel
	@echo "From Coq Require Reals String List Lia Lra Permutation Qreals RMicromega." >Libraries.v
	@echo "From Bignums Require BigZ BigQ." >>Libraries.v
	@$(COMPILE) Libraries.v
	@$(call RECHECK,-norec Libraries.vo,allowed.txt)
	@$(call RECHECK,$(SOURCES:%.v=-norec %.vo),$@)
	@awk 'NR == FNR {{ allowed[$$0]; next }} !($$0 in allowed) && !/Axioms:/ \
	{{ found = 1; print "Error: the proof assumes", $$0 }} END {{ exit found }}' allowed.txt $@ >&2

# What a file prints is not shown, as it could look like a theorem.
%.vo: %.v
	@echo checking $<
	@$(COMPILE) $< >$*.out

Optimum.vo: Game.vo Certificate.vo
Report.vo: Optimum.vo

clean:
	rm -f $(foreach suffix,vo vos vok out,$(SOURCES:.v=.$(suffix)) Libraries.$(suffix))
	rm -f Libraries.v allowed.txt axioms.txt validated.txt

GNUmakefile $(SOURCES): ;
.PHONY: report validate report-here validate-here clean
.DELETE_ON_ERROR:
.NOTPARALLEL:
"""


def proof_sources(statement: Statement, hints: Hints) -> dict[str, str]:
    """The text of each file, by its path in the folder. The file with the theorem comes last."""
    model = statement.model
    theory = PLAIN if model.is_plain else GENERAL
    return {
        **theory.sources(),
        MAKEFILE_NAME: _makefile(theory),
        "Report.v": REPORT.format(model=theory.model),
        "Game.v": _plain_game(model) if model.is_plain else _general_game(model),
        "Certificate.v": _certificate(theory, hints),
        "Optimum.v": _optimum(theory, statement),
    }


def _makefile(theory: Theory) -> str:
    count = theory.modules.index(theory.model) + 1
    model, checker = " ".join(theory.paths[:count]), " \\\n  ".join(theory.paths[count:])
    return MAKEFILE.format(folder=THEORY_FOLDER, model=model, checker=checker)


def _arguments(*values: mpq) -> str:
    """Numbers as the arguments of a Coq constructor."""
    texts = map(decimal_literal, values)
    return " ".join(f"({text})" if "-" in text or "/" in text else text for text in texts)


def _numbered(items: Iterable[str], indent: int = 4) -> str:
    lines = (f"\n{' ' * indent}(* {index} *) {item}" for index, item in enumerate(items))
    return f"[{';'.join(lines)}]"


def _plain_game(model: Model) -> str:
    targets = _numbered(
        f"Target {string_literal(name)} {_arguments(*payoffs)}"
        for name, payoffs in zip(model.names, model.payoffs, strict=True)
    )
    return f"""\
From ExactAudit Require Import Model.

(* Target name defender_audited defender_unaudited attacker_audited attacker_unaudited *)
Definition game : audit_game := {{|
  targets := {targets};
  cost := [{"; ".join(map(decimal_literal, model.cost))}];
  dummy_target := {str(model.dummy_target).lower()};
  resources := {decimal_literal(model.k)};
  max_punishment := {decimal_literal(model.max_punishment)} |}}.
"""


def staff_of(model: Model) -> tuple[IndexedAuditor, ...]:
    """General.v has no resources, so k of them become k auditors who may each audit any target."""
    anywhere = tuple((target,) for target in range(len(model.names)))
    return model.auditors or (IndexedAuditor("resources", anywhere, int(model.k), False),)


def _access(option: Option | None) -> str:
    return "Closed" if option is None else f"Open {_arguments(*option.payoffs)}"


def _attacker(model: Model, attacker: ResolvedAttacker) -> str:
    options = (_access(attacker.options.get(target)) for target in range(len(model.names)))
    return (
        f"{{| attacker_name := {string_literal(attacker.name)}; "
        f"weight := {decimal_literal(attacker.weight)}; attacks := {attacker.attacks}; "
        f"may_abstain := {str(attacker.may_abstain).lower()};\n"
        f"      options := {_numbered(options, indent=8)} |}}"
    )


def _general_game(model: Model) -> str:
    rates = (model.fine_rate, model.revenue, model.audit_cost, model.effort)
    targets = _numbered(
        f"Target {string_literal(name)} {_arguments(*(rate(target) for rate in rates))}"
        for target, name in enumerate(model.names)
    )
    auditors = _numbered(
        f"{{| auditor_name := {string_literal(each.name)}; count := {each.copies}; "
        f"schedules := {list_literal(each.schedules)}%nat |}}"
        for each in staff_of(model)
    )
    return f"""\
From ExactAudit Require Import General.

(* Target name fine_rate revenue audit_cost effort
   Open defender_audited defender_unaudited attacker_audited attacker_unaudited *)
Definition game : general_game := {{|
  targets := {targets};
  attackers := {_numbered(_attacker(model, each) for each in attackers_of(model))};
  auditors := {auditors};
  budget := {"None" if model.budget is None else f"Some {_arguments(model.budget)}"};
  cost := [{"; ".join(map(decimal_literal, model.cost))}];
  max_punishment := {decimal_literal(model.max_punishment)} |}}.
"""


def _certificate(theory: Theory, hints: Hints) -> str:
    definitions = "".join(f"{each}\n" for each in hints.definitions)
    fields = ";\n".join(f"  {name} := {text}" for name, text in hints.fields.items())
    return f"""\
(* Hints for the checker. Nothing here needs to be read or trusted. *)

From ExactAudit Require Import {theory.modules[-1]}.
Local Open Scope bigQ_scope.

{definitions}Definition hints : certificate := {{|
{fields} |}}.
"""


def _optimum(theory: Theory, statement: Statement) -> str:
    # The checker and the certificate are not imported, so they can redefine no word of the theorem.
    tactic = theory.modules[-1]
    return f"""\
(* x is the punishment, and p i the probability that target i is audited.
   Game.v and {THEORY_FOLDER}/{theory.model}.v define every other word of the theorem. *)

From ExactAudit Require Import {theory.model}.
Require Import Game.
Require ExactAudit.{tactic} Certificate.

{definitions_text(statement)}{theorem_text(statement)}\
Proof. {tactic}.by_certificate Certificate.hints. Qed.
"""
