# `make proofs` runs this. docs/proofs/coq.md says what it checks.
PYTHON ?= python3
CORES ?= all
JOBS := $(if $(filter all,$(CORES)),$(shell getconf _NPROCESSORS_ONLN),$(CORES))

.PHONY: all tools build audit compare
.NOTPARALLEL:

all: audit compare

tools:
	@for tool in coqc coqchk coq_makefile ocamlopt; do command -v $$tool > /dev/null || { \
	  echo "The proofs need Coq (8.16 to 8.20) and OCaml, and $$tool is missing. On Debian or Ubuntu: sudo apt-get install coq" >&2; \
	  exit 1; }; done

# Later versions of Coq rename some lemmas, and would warn at each use of the names that 8.16 has.
build: tools
	@coq_makefile -f _CoqProject $$(find . -name '*.v') -o Makefile.coq
	@$(MAKE) --no-print-directory --file Makefile.coq --jobs $(JOBS) COQEXTRAFLAGS='-w -deprecated'

audit: build
	@$(PYTHON) audit.py

# The extracted interface would hide that a real is a float, so it is removed.
compare: build
	@$(MAKE) --silent --directory .. env
	@cd extraction && rm -f algorithms.mli && ocamlopt -w -a -o replay algorithms.ml replay.ml
	@../.venv/bin/python extraction/compare.py
