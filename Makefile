# Every target installs what it lacks, QGIS included, from Debian's packages and PyPI.

VENV ?= .venv
PYTHON = $(abspath $(VENV))/bin/python
SCRIPT = PYTHONPATH=.:tests $(PYTHON)
SETUP = sh scripts/setup.sh $(VENV)
IN_NEWEST = sh scripts/in_newest_qgis.sh
SOURCE = __init__.py plugin solver
# A file's tests share costly fixtures, such as a walk through the desktop, so they stay on one core.
PYTEST = -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

export QT_QPA_PLATFORM = offscreen

.PHONY: test setup lint pytest test-newest-qgis test-qt6 test-exchange demo zip bench gallery docs reference translations clean

test: lint pytest

setup:
	@$(SETUP) test lint

# mypy names a package after its folder, so it is shown the source under the plugin's name.
lint:
	@$(SETUP) lint
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	@mkdir -p build/mypy/boundary_labeling
	@ln -sfn $(addprefix ../../../,$(SOURCE)) build/mypy/boundary_labeling/
	cd build/mypy && $(PYTHON) -m mypy --config-file ../../pyproject.toml --package boundary_labeling

pytest:
	@$(SETUP) test
	$(PYTHON) $(PYTEST) $(ARGS)

test-newest-qgis:
	@$(IN_NEWEST) sh scripts/setup.sh /opt/venv test
	$(IN_NEWEST) python $(PYTEST) $(ARGS)

# PyQt6 gets an environment of its own, away from QGIS's PyQt5.
test-qt6:
	@sh scripts/setup.sh $(VENV)-qt6 qt6
	$(abspath $(VENV))-qt6/bin/python -m pytest tests/qt6 $(ARGS)

# Each QGIS saves a labeled project, and prints the other's.
test-exchange:
	@$(SETUP) test
	@$(IN_NEWEST) sh scripts/setup.sh /opt/venv test
	$(SCRIPT) tests/layout/saved_project.py build/saved
	$(IN_NEWEST) PYTHONPATH=.:tests python tests/layout/saved_project.py build/saved
	$(PYTHON) -m pytest tests/layout/test_saved_files.py -k build
	$(IN_NEWEST) python -m pytest tests/layout/test_saved_files.py -k build

demo:
	@$(SETUP)
	$(SCRIPT) scripts/demo.py build/demo

zip:
	python3 scripts/build_zip.py dist

bench:
	@$(SETUP) test bench
	@set -e; for script in tests/benchmarks/bench_*.py; do \
		echo; echo "## $$script"; echo; $(SCRIPT) $$script; done

gallery:
	@$(SETUP)
	$(SCRIPT) scripts/gallery.py

# Everything in docs/ that is generated, apart from the gallery and the benchmarks.
docs: reference demo
	cp build/demo/spain.png docs/images/demo.png
	$(SCRIPT) scripts/screenshots.py docs/images build/tutorial
	$(SCRIPT) scripts/method_figures.py

reference:
	@$(SETUP)
	$(SCRIPT) scripts/parameter_reference.py > docs/parameters.md

translations:
	@$(SETUP)
	$(PYTHON) scripts/translations.py resources/i18n

clean:
	rm -rf build dist
