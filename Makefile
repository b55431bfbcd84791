PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
ORACLE = $(BIN)/spin-oracle

.PHONY: verify prove paper peers test lint bench

verify: $(VENV)/.runtime
	$(ORACLE) verify --markdown reports/verification.md

prove: $(VENV)/.runtime
	$(ORACLE) prove --markdown reports/proofs.md

paper: $(VENV)/.runtime
	$(ORACLE) paper --markdown reports/paper.md

peers: $(VENV)/.development
	$(BIN)/python -m tests.conformance.peer_runs reports/peers.md

test: $(VENV)/.development
	$(BIN)/pytest -q -n auto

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
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint .ci/pins.txt --editable .
	touch $@

$(VENV)/.development: pyproject.toml .ci/pins.txt | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint .ci/pins.txt --editable '.[dev,peers]'
	touch $@
