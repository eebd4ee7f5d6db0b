# make bench-peers: funis beside MuJoCo and Chrono, which are installed into the build folder.

PEERS = $(BUILD)/peers
PEER_PACKAGES = python=3.12 libmujoco=3.12 pychrono=10.0
PYTHON_FILES += $(wildcard benchmarks/peers/*.py)

.PHONY: bench-peers lint-peers

# The first table has the cases whose peer is only a stated baseline.
bench-peers: setup $(PEERS)/mujoco_drum
	@$(SUBMAKE) $(BUILD)/funis $(BUILD)/benchmarks/processes
	@$(BUILD)/benchmarks/processes; status=$$?; \
	  $(PEERS)/env/bin/python -B benchmarks/peers/compare.py $(BUILD) && exit $$status

$(PEERS)/installed: tools/peers.mk
	@command -v micromamba >/dev/null || { echo "make bench-peers needs micromamba. It is a single" \
	  "program: take bin/micromamba out of conda-forge's package of that name, or follow the mamba" \
	  "project's guide to installing it, and put it on the PATH." >&2; exit 1; }
	micromamba create --yes --quiet --no-rc --override-channels --channel conda-forge \
	  --prefix $(abspath $(PEERS)/env) $(PEER_PACKAGES)
	@touch $@

$(PEERS)/mujoco_drum: benchmarks/peers/mujoco_drum.c $(PEERS)/installed
	$(CC) $(LANGUAGE) $(WARNINGS) -O2 -isystem $(PEERS)/env/include $< -L$(PEERS)/env/lib \
	  -Wl,-rpath,$(abspath $(PEERS)/env/lib) -lmujoco -lm -o $@

# Without MuJoCo's header only the layout of its driver can be checked.
lint: lint-peers
lint-peers:
	@tools/setup.sh lint
	@clang-format --dry-run --Werror $(wildcard benchmarks/peers/*.c)
