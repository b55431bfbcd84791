PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
ORACLE = $(BIN)/spin-oracle
INSTALL = $(BIN)/pip install --quiet --disable-pip-version-check --constraint .ci/pins.txt --editable
# Libraries that come with no wheel are left out where there is no compiler, and their tests skipped.
COMPILED := $(shell command -v cc >/dev/null && echo ,compiled-peers)

.PHONY: verify prove paper faults reports peers mutants detection deep formal api test lint bench

# The last line gives the status, so that a refutation gets its page too.
verify: $(VENV)/.runtime
	rm -f reports/verification.json
	-$(ORACLE) verify --markdown reports/verification.md --json reports/verification.json
	$(ORACLE) report $(addprefix reports/,verification.json proofs.json formal.json paper.json) --index reports/index.html

prove: $(VENV)/.runtime
	$(ORACLE) prove --markdown reports/proofs.md --json reports/proofs.json

paper: $(VENV)/.runtime
	$(ORACLE) paper --markdown reports/paper.md --json reports/paper.json

faults: $(VENV)/.runtime
	$(BIN)/python -m tests.faults.table reports/faults.md

reports: prove paper formal verify faults

peers: $(VENV)/.heavy-peers
	$(BIN)/python -m tests.peers.report reports/peers.md

detection: $(VENV)/.heavy-peers
	$(BIN)/python -m tests.detection.run reports/detection.md

# make deep MINUTES=60 SEED=7; without SEED it takes a fresh one.
MINUTES ?= 10
deep: $(VENV)/.development
	$(BIN)/python -m properties.deep --minutes $(MINUTES) $(if $(SEED),--seed $(SEED))

formal: $(VENV)/.runtime
	.ci/apt-install coq $(addprefix libcoq-mathcomp-,algebra algebra-tactics field zify)
	$(BIN)/python -m tests.formal.run

api: $(VENV)/.development
	$(BIN)/python -m tests.docs.reference docs/api.md

mutants: $(VENV)/.development
	$(INSTALL) '.[mutation]'
	$(BIN)/python -m tests.mutation.run

# The tests fill every core, so threads of the linear algebra would only spin.
test: $(VENV)/.development
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.development
	$(BIN)/pytest -q tests/benchmarks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml .ci/pins.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

$(VENV)/.development: pyproject.toml .ci/pins.txt | $(BIN)/python
	$(INSTALL) '.[dev,formats,peers$(COMPILED)]'
	touch $@ $(VENV)/.runtime

$(VENV)/.heavy-peers: $(VENV)/.development
	$(INSTALL) '.[heavy-peers]'
	touch $@
