PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test replicate bench lint ui docs install compiled browser

demo: install  ## Value the example plans in ./demo
	$(BIN)/entryage demo demo

test: compiled browser
	$(BIN)/pytest -n 2

replicate: install  ## Value every example, and rewrite the replication's tables and chart
	$(BIN)/python -m replication

bench: compiled .venv/peers/installed  ## Measure speed: all of it, or such as ONLY="peers runs"
	$(BIN)/python -m benchmarks $(ONLY)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

ui: install  ## Browse ./demo in Dagster
	$(BIN)/entryage ui demo

docs: install  ## Regenerate the data dictionary, the tables of YAML keys and the cookbook
	$(BIN)/python -m schemas.dictionary > docs/data-dictionary.md
	$(BIN)/python -m schemas.key_tables docs
	$(BIN)/python -m tests.cases.cookbook > docs/cookbook.md

browser:  ## Chromium, for the tests of the HTML reports. Without it they are skipped, except in CI.
	@command -v chromium >/dev/null || [ "$$(id -u)" != 0 ] || ! command -v apt-get >/dev/null \
		|| { apt-get update -qq && apt-get install -qq --yes --no-install-recommends chromium; }

install: .venv/installed

compiled: install  # as pip leaves a package that is not editable
	$(BIN)/python -m compileall -q entryage assets schemas sql pipelines

.venv/peers/installed: benchmarks/peers/requirements.txt
	$(PYTHON) -m venv .venv/peers
	.venv/peers/bin/pip install --quiet --requirement $<
	touch $@

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	$(BIN)/pip install --quiet --upgrade --no-warn-conflicts --target .venv/duckdb1 "duckdb<2"  # an older client, for a test
	touch $@
