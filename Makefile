PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
ORACLE = $(BIN)/spin-oracle

.PHONY: verify test lint bench

verify: $(VENV)/.runtime
	$(ORACLE) verify --markdown reports/verification.md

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

$(VENV)/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.development: pyproject.toml .ci/peers.txt | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint .ci/peers.txt --editable '.[dev,peers]'
	touch $@
