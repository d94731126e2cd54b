PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PORT ?= 8000
BUILD := $(BIN)/jupyter-book build . --warningiserror --nitpick --keep-going

# uv leaves bytecode to the first import. Unsaved, it would be made again by every notebook.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help book chapter serve proofs test test-browser test-lowest refresh lab pdf mutate bench pins clean

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1	/p' Makefile | expand -t 14

book: $(VENV)/.has-book ## Run every notebook and build the book in _build/html
	rm -rf _build/html _build/.doctrees
	$(BUILD)

chapter: $(VENV)/.has-book ## Run and rebuild only NOTEBOOKS="book/dp.ipynb ..."
	@test -n "$(NOTEBOOKS)" || { echo "Name one: make chapter NOTEBOOKS=book/dp.ipynb"; exit 1; }
	BOOK_PAGES="$(NOTEBOOKS)" $(BUILD)

serve: ## Serve the built book on this computer, so that its notebooks run in the browser
	@test -f _build/html/index.html || $(MAKE) book
	$(PYTHON) book/_tools/serve.py _build/html $(PORT)

proofs: ## Check the theorems with Coq, in _build/formal
	$(PYTHON) book/_tools/proofs.py

test: $(VENV)/.has-test ## Lint, check types, and run the tests, the notebooks and the proofs
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

test-browser: $(VENV)/.has-test ## Run every notebook, or NOTEBOOKS, in Chromium on BOOK_PYODIDE
	@test -n "$(BOOK_PYODIDE)" || { echo "Set BOOK_PYODIDE to a copy of Pyodide, or to public"; exit 1; }
	BOOK_REQUIRE_BROWSER=1 $(BIN)/pytest tests/book/test_run_in_browser.py --capture=no \
	  $(if $(NOTEBOOKS),-k "$(subst $() , or ,$(notdir $(NOTEBOOKS)))")

test-lowest: $(BIN)/uv ## Test the package with the lowest versions that pyproject.toml allows
	$(BIN)/uv venv --clear --python $(BIN)/python _build/lowest
	$(BIN)/uv pip compile --quiet pyproject.toml --python _build/lowest --resolution lowest-direct \
	  -o _build/lowest/pins.txt
	$(BIN)/uv pip install --python _build/lowest -r _build/lowest/pins.txt --group unit -e .
	_build/lowest/bin/pytest --numprocesses auto --maxprocesses 4 tests ells ells_planner \
	  --ignore tests/book --ignore tests/test_types.py

refresh: $(VENV)/.has-book ## Store new outputs in every notebook, or in NOTEBOOKS
	$(BIN)/python book/_tools/refresh.py $(NOTEBOOKS)

lab: $(VENV)/.has-lab ## Open the notebooks in JupyterLab
	$(BIN)/jupyter-lab book/index.ipynb --ServerApp.root_dir=.

pdf: $(VENV)/.has-book ## Typeset the book as _build/ells.pdf (needs TeX)
	$(BIN)/python book/_tools/pdf.py

mutate: $(VENV)/.has-test ## Put faults into a copy of ells and see that the notebooks catch each
	$(BIN)/python book/_tools/mutate.py

bench: $(VENV)/.has-install ## Run the benchmarks
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/items.py
	$(BIN)/python benchmarks/ordering.py

pins: $(BIN)/uv ## Bring requirements.txt into line with pyproject.toml
	$(BIN)/uv pip compile --quiet pyproject.toml --group install --group lab --group test \
	  --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins" \
	  -o requirements.txt

clean: ## Remove what was built and cached, but not .venv
	rm -rf _build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache
	find . -name .venv -prune -o -name __pycache__ -prune -exec rm -rf {} +

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "ells needs Python 3.11 or later. Name one: make PYTHON=python3.12 $(MAKECMDGOALS)"; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --disable-pip-version-check --constraint requirements.txt uv

# Install ells and one group of pyproject.toml. uv does not read pip's settings, so where only
# those lead to an index, pip takes over. The last import builds Matplotlib's font cache, which a
# notebook would otherwise report.
$(VENV)/.has-%: requirements.txt pyproject.toml | $(BIN)/uv
	$(BIN)/uv pip install --python $(BIN)/python --constraint requirements.txt --group $* -e . || \
	  $(BIN)/python -m pip install --requirement requirements.txt -e .
	$(BIN)/python -c 'import matplotlib.pyplot'
	touch $@
