# Needs Rust, Python 3, a C++ compiler and make. Pinned tools go into .tools, without root.
export CYCLOTOME_TOOLS := $(CURDIR)/.tools
export PATH := $(PATH):$(CURDIR)/.tools/icarus/bin
CYCLOTOME := cargo run --quiet --locked --
RELEASE := cargo run --quiet --locked --release --

.PHONY: demo test long quick tools lint regress mutation bench fuzz golden packages

demo:
	cargo run --locked -- doctor --install simulation > /dev/null
	$(CYCLOTOME) generate dvb -o build/dvb
	$(CYCLOTOME) cosim build/dvb

test: export CYCLOTOME_SKIPPED := $(CURDIR)/target/skipped.txt
test: tools
	@mkdir -p target && rm -f "$$CYCLOTOME_SKIPPED"
	cargo test --locked --workspace --no-fail-fast; status=$$?; tests/skipped.sh "$$CYCLOTOME_SKIPPED"; exit $$status

# The tests that take minutes each: all that are ignored, but those that have a target or data of their own.
long: tools
	CI=true cargo test --locked --workspace --tests --no-fail-fast -- --ignored --skip mutation:: --skip vectors::

# For use between commits: the text of the Verilog, the readers, the imports, and a few cosimulations.
QUICK := command_line:: folders:: imports:: input:: library:: generated:: compatibility::stored_folders_cos compatibility::code
# It needs `make tools` once; with CI set, a tool that is absent fails its test.
quick:
	CI=true cargo test --locked --workspace --test e2e -- $(QUICK) --skip slang --skip icarus

# The command is built as the tests build it: `cargo run` picks other features, and would compile every crate again.
# tclint pins a library that mypy needs in another version, so it gets a folder of its own.
# Icarus is not on PyPI, but micromamba or mamba can fetch it.
TARGET = $(shell cargo metadata --no-deps --format-version 1 | python3 -c 'import json; print(json.loads(input())["target_directory"])')
tools:
	cargo test --locked --workspace --test e2e --no-run
	"$(TARGET)/debug/cyclotome" doctor --install simulation synthesis cocotb
	@cmp -s tests/requirements.txt .tools/tests.pins || { \
		pip='python3 -m pip --python .tools/bin/python'; \
		test -x .tools/bin/pip && pip='.tools/bin/python -m pip'; \
		$$pip install --quiet --disable-pip-version-check -r tests/requirements.txt && \
		$$pip install --quiet --disable-pip-version-check --no-warn-conflicts --upgrade --target .tools/tclint tclint==0.9.0 && \
		cp tests/requirements.txt .tools/tests.pins; }
	@conda=$$(command -v micromamba || command -v mamba); \
	command -v iverilog > /dev/null || test -z "$$conda" || \
		"$$conda" create --quiet --yes --prefix "$(CURDIR)/.tools/icarus" --channel conda-forge iverilog || \
		echo "Icarus could not be fetched, so the tests that need it will be skipped."

# Clippy compiles the model for the example's build script, which does not need it fast.
lint: tools
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets --config profile.dev.package.cyclotome-model.opt-level=0 -- -D warnings
	.tools/bin/ruff check
	.tools/bin/ruff format --check
	.tools/bin/python -m mypy

regress: tools
	$(RELEASE) regress tests/suites/full.toml --junit build/full.xml --json build/full.json

# `make mutation SEED=2` draws another sample, and `CORES=4,5` takes only the part of it in those cores.
SEED := 1
mutation: tools
	CYCLOTOME_MUTATION_SEED=$(SEED) CYCLOTOME_MUTATION_CORES=$(CORES) \
		cargo test --locked --workspace --test e2e -- --ignored --nocapture mutation

# Rewrites the tables of docs/performance.md.
bench: tools
	cargo build --locked --release --bin cyclotome --example model_speed
	.tools/bin/python bench/software.py
	.tools/bin/maturin build --locked --release --out build/wheels
	rm -rf build/package && .tools/bin/python -m zipfile -e build/wheels/*.whl build/package
	PYTHONPATH=build/package .tools/bin/python bench/package.py
	.tools/bin/python bench/hardware.py

# Five minutes of libFuzzer on the parsers.
COVERAGE := level=4 inline-8bit-counters pc-table trace-compares
fuzz:
	mkdir -p fuzz/corpus
	cd fuzz && RUSTFLAGS="-Cpasses=sancov-module $(COVERAGE:%=-Cllvm-args=-sanitizer-coverage-%)" \
		cargo run --example parsers --target $$(rustc --print host-tuple) -- corpus seeds -max_len=200 -max_total_time=300

golden:
	CYCLOTOME_UPDATE_GOLDEN=1 cargo test --locked --workspace --test e2e golden

# Installs the binary and the Python package as users do, and cosimulates with each outside the checkout.
packages: tools
	tests/install.sh
	tests/install_python.sh
