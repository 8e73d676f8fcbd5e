# make example              minimize a fixture and print its Verilog
# make test                 lint, type-check and test
# make fuzz                 run the random tests long; FUZZ=200 is ten times longer, SEED=N repeats a run
# make sanitize             test a kernel built with ASan and UBSan; TESTS=tests/kernel takes a part
# make installs             try a wheel, an sdist and a git URL, and no compiler, in fresh environments
# make bench                measure on generated tables, beside espresso if ESPRESSO names it
# make bench SUITE=folder   measure on a folder of PLAs instead
#
# Each target makes the virtual environment itself. Set-up speaks on standard error only.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SANITIZED := .venv-sanitize
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# pip does this for an ordinary install, but not for an editable one.
PRECOMPILE := $(BIN)/python -m compileall -q qmtool

# The install is editable, so only these call for another.
BUILD_INPUTS := pyproject.toml $(wildcard qmtool/kernel/CMakeLists.txt qmtool/warm/client.c qmtool/kernel/native/*.cpp qmtool/kernel/native/*/*)

.PHONY: example test fuzz sanitize installs bench clean

example: $(VENV)/installed
	@$(BIN)/qmtool minimize fixtures/seven_segment.pla --to verilog

test: $(VENV)/installed-for-tests
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -n 2

FUZZ ?= 20
fuzz: $(VENV)/installed-for-tests
	QMTOOL_FUZZ=$(FUZZ) QMTOOL_FUZZ_SEED=$(or $(SEED),$(shell date +%s)) $(BIN)/pytest tests/properties

# Python is built without ASan, so its runtime is loaded first, with the C++ library whose exceptions it
# intercepts. Python leaks by design. pytest would swallow a report if it captured the descriptors.
sanitize: export QMTOOL_SANITIZE := ON
sanitize:
	@$(MAKE) --no-print-directory VENV=$(SANITIZED) $(SANITIZED)/installed-for-tests
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:verify_asan_link_order=0 \
	UBSAN_OPTIONS=print_stacktrace=1 PYTHONMALLOC=malloc \
	$(SANITIZED)/bin/pytest --capture=sys $(TESTS)

installs:
	PYTHON="$(PYTHON)" tests/installs.sh

bench: $(VENV)/installed
	@$(BIN)/python tests/benchmarks/$(if $(SUITE),bench.py "$(SUITE)",generated.py) $(BENCH_FLAGS)

clean:
	rm -rf build dist .mypy_cache .pytest_cache .ruff_cache .import_linter_cache .hypothesis

$(BIN)/pip:
	@echo "Making $(VENV)" >&2
	@$(PYTHON) -m venv $(VENV) >&2

$(VENV)/installed: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Building qmtool" >&2
	@$(INSTALL) --editable . >&2
	@$(PRECOMPILE)
	@touch $@

# From version 14, GCC refuses pyeda's C source without this flag.
$(VENV)/installed-for-tests: $(BUILD_INPUTS) | $(BIN)/pip
	@echo "Building qmtool, and installing what its tests need" >&2
	@CFLAGS="$(CFLAGS) -O2 -Wno-incompatible-pointer-types" $(INSTALL) --editable ".[espresso,test]" >&2
	@$(PRECOMPILE)
	@touch $@ $(VENV)/installed
