PYTHON ?= python3
BIN := .venv/bin

# The examples whose PDF is in git: one for each study.
SHOWN := long-line-330kv constants-220kv induced-220kv open-phase-750kv identify-220kv

.PHONY: report test lint examples verify

# Into build/, so that the committed reports change only through `make examples`.
report: .venv/has-core
	$(BIN)/ehvreport build specs/long-line-330kv.toml -o build

test: .venv/has-test
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

examples: .venv/has-core
	$(BIN)/ehvreport build specs --format md,json
	$(BIN)/ehvreport build $(SHOWN:%=specs/%.toml) --format pdf
	pdftoppm -r 80 -f 9 -l 9 -singlefile -png reports/long-line-330kv.pdf docs/page

verify: .venv/has-core
	$(BIN)/ehvreport verify specs

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/has-core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
