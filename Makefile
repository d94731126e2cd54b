PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: help book test refresh lab pdf mutate bench clean

help: ## List the targets
	@sed -n 's/^\([a-z]*\):.*## /\1	/p' Makefile | expand -t 10

book: $(READY) ## Run every notebook and build the book in _build/html
	rm -rf _build/html _build/.doctrees
	$(BIN)/jupyter-book build . --warningiserror --nitpick --keep-going

test: $(READY) ## Lint, check types, run the tests and notebooks, open the book in a browser
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

refresh: $(READY) ## Store new outputs in every notebook, or in NOTEBOOKS="book/dp.ipynb ..."
	$(BIN)/python book/_tools/refresh.py $(NOTEBOOKS)

lab: $(READY) ## Open the notebooks in JupyterLab
	$(BIN)/jupyter-lab book/index.ipynb --ServerApp.root_dir=.

pdf: $(READY) ## Typeset the book as _build/ells.pdf (needs TeX)
	$(BIN)/python book/_tools/pdf.py

mutate: $(READY) ## Put faults into a copy of ells and see that the notebooks catch each
	$(BIN)/python book/_tools/mutate.py

bench: $(READY) ## Run the benchmarks
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/items.py

clean: ## Remove what was built and cached, but not .venv
	rm -rf _build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache
	find . -name .venv -prune -o -name __pycache__ -prune -exec rm -rf {} +

# The last import builds Matplotlib's font cache, which a notebook would otherwise report.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "ells needs Python 3.11 or later. Name one: make PYTHON=python3.12 $(MAKECMDGOALS)"; exit 1; }
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	$(BIN)/python -c 'import matplotlib.pyplot'
	touch $@
