# `make` compiles every Coq file below this folder, and `make Theory/Name.vo` just one.
# `make validate` has coqchk, Coq's stand-alone kernel, check the compiled files again.

LIBRARY := -Q . ExactAudit
# Rocq 9 has the old commands only if its compatibility package is installed.
HAS_COQC := $(shell command -v coqc 2>/dev/null)
COMPILER = $(if $(HAS_COQC),coqc,rocq compile)
KERNEL = $(if $(HAS_COQC),coqchk,rocq check)
DEPENDENCIES = $(if $(HAS_COQC),coqdep,rocq dep)
SOURCES := $(wildcard *.v */*.v)
OBJECTS := $(SOURCES:.v=.vo)

all: $(OBJECTS)

%.vo: %.v
	$(COMPILER) -q -noglob $(LIBRARY) $<

validate: $(OBJECTS)
	$(KERNEL) -silent -o $(LIBRARY) $(OBJECTS)

clean:
	rm -f .depends $(OBJECTS) $(SOURCES:.v=.vok) $(SOURCES:.v=.vos) .*.aux */.*.aux .*.cache

.depends: $(SOURCES)
	@$(DEPENDENCIES) $(LIBRARY) $(SOURCES) > $@

-include .depends

.PHONY: all validate clean
.DELETE_ON_ERROR:
