# `make` compiles every Coq file below this folder, and `make Theory/Name.vo` just one.
# `make validate` has coqchk, Coq's stand-alone kernel, check the compiled files again.

LIBRARY := -Q . ExactAudit
SOURCES := $(wildcard *.v */*.v)
OBJECTS := $(SOURCES:.v=.vo)

all: $(OBJECTS)

%.vo: %.v
	coqc -q -noglob $(LIBRARY) $<

validate: $(OBJECTS)
	coqchk -silent -o $(LIBRARY) $(OBJECTS)

clean:
	rm -f .depends $(OBJECTS) $(SOURCES:.v=.vok) $(SOURCES:.v=.vos) .*.aux */.*.aux .*.cache

.depends: $(SOURCES)
	coqdep $(LIBRARY) $(SOURCES) > $@

-include .depends

.PHONY: all validate clean
.DELETE_ON_ERROR:
