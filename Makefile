PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench reliability lock

run: .venv/runtime
	$(BIN)/snakemake --cores 4

test: lint
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/lint-imports

bench: .venv-bench/peers
	.venv-bench/bin/python benchmarks/speed.py

reliability: .venv/development
	$(BIN)/python benchmarks/reliability.py
	$(BIN)/python benchmarks/intervals.py
	$(BIN)/python benchmarks/slips_found.py
	$(BIN)/python benchmarks/kills.py

.venv-bench/peers: envs/requirements.lock benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --require-hashes --requirement envs/requirements.lock
	.venv-bench/bin/python -m pip install --quiet --no-deps --editable . --requirement benchmarks/requirements.txt
	touch $@

.venv/runtime: envs/requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --require-hashes --requirement envs/requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@

.venv/development: envs/development.lock .venv/runtime
	$(BIN)/python -m pip install --quiet --require-hashes --requirement envs/development.lock
	touch $@

# Needs uv. Unlike uv.lock, these files hold no download addresses.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-header
lock:
	$(COMPILE) pyproject.toml --output-file envs/requirements.lock
	$(COMPILE) pyproject.toml --extra dev --constraint envs/requirements.lock --output-file envs/development.lock
