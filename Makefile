PYTHON ?= python3
BIN := .venv/bin

.PHONY: report test lint examples

# Into build/, so that the committed reports change only through `make examples`.
report: .venv/has-core
	$(BIN)/ehvreport build specs/long-line-330kv.toml -o build

test: .venv/has-test
	$(BIN)/pytest -n auto

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

examples: .venv/has-core
	$(BIN)/ehvreport build specs/*.toml --format json
	$(BIN)/ehvreport build specs/long-line-330kv.toml --format pdf

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
