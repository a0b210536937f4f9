# Each target sets up its own virtual environment, and does so again when pyproject.toml changes.
PYTHON ?= python3
DEMO := .venv/demo
DEV := .venv/dev

.PHONY: demo test lint docs benchmark

demo: $(DEMO)/ready
	$(DEMO)/bin/exactlp solve examples/matrix.txt --max-support
	$(DEMO)/bin/exactlp verify solution.json --against examples/matrix.txt

test: $(DEV)/ready
	$(DEV)/bin/pytest -q -n auto --maxprocesses 8

lint: $(DEV)/ready
	$(DEV)/bin/ruff check .
	$(DEV)/bin/ruff format --check .
	$(DEV)/bin/mypy
	$(DEV)/bin/lint-imports

docs: $(DEV)/ready
	$(DEV)/bin/mkdocs build

benchmark: $(DEV)/ready
	$(DEV)/bin/python -m benchmarks $(SUITES)

$(DEV)/ready: EXTRAS := [test,lint,docs]
.venv/%/ready: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --editable ".$(EXTRAS)"
	touch $@
