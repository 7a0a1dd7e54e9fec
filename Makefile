PYTHON ?= python3
CORES ?= all
# Looked up before .venv is put on the path, where an earlier attempt's Python would hide it.
OUTER_PYTHON := PATH="$(PATH)" $(PYTHON)
export PATH := $(CURDIR)/.venv/bin:$(PATH)

.PHONY: all env broken headline figures quick verify proofs test lint benchmark

all: env
	.venv/bin/snakemake --cores $(CORES)

headline: env
	.venv/bin/snakemake --cores $(CORES) --configfile workflow/config/headline.yaml

figures: env
	.venv/bin/snakemake --cores $(CORES) figures

quick: env
	.venv/bin/snakemake --cores $(CORES) --configfile workflow/config/quick.yaml

verify: env
	.venv/bin/python -m thresholding_bandits.study.verification --cores $(CORES)

proofs:
	@$(MAKE) --no-print-directory --directory proofs PYTHON=$(PYTHON) CORES=$(CORES)

test: env
	.venv/bin/pytest --numprocesses auto --maxprocesses 4

lint: env
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy src
	.venv/bin/snakefmt --check Snakefile workflow/rules
	.venv/bin/snakemake --lint

benchmark: env
	.venv/bin/python benchmarks/kernels.py

env: .venv/installed

# Its Python may have been removed or upgraded since .venv was made.
.venv/installed: requirements.lock pyproject.toml $(shell .venv/bin/python -c 'import pip' 2>/dev/null || echo broken)
	@$(OUTER_PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
	  echo "This needs Python 3.11 or later, but $(PYTHON) is $$($(OUTER_PYTHON) --version 2>&1)." >&2; \
	  echo "Name another, as in: make PYTHON=python3.11" >&2; exit 1; }
	@[ "$$(.venv/bin/python --version 2>&1)" = "$$($(OUTER_PYTHON) --version)" ] || rm -rf .venv
	$(OUTER_PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --no-deps --requirement requirements.lock
	.venv/bin/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

# Snakemake copies this file alone, so it holds the pins, and does not point to them.
environment.yml: requirements.lock
	sed '/^  - pip:$$/q' $@ > $@.new
	sed -e '/^#/d' -e 's/^/      - /' $< >> $@.new
	mv $@.new $@
