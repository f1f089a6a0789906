PYTHON ?= python3
BIN := .venv/bin
# A path may hold spaces, and a command may have flags.
CHOSEN := $(if $(shell test -f "$(PYTHON)" && echo path),"$(PYTHON)",$(PYTHON))

# .venv is made anew if its Python is gone, or if PYTHON is given and names another one.
identity = $(shell $(1) -c 'import sys; print(sys.base_prefix, sys.version)' 2>/dev/null)
PRESENT := $(call identity,$(BIN)/python)
WANTED := $(if $(filter file,$(origin PYTHON)),$(PRESENT),$(call identity,$(CHOSEN)))
ifneq ($(or $(PRESENT),none),$(WANTED))
.PHONY: .venv/pyvenv.cfg
endif

# tools/run.py says what each task runs, and installs what it needs.
TASKS := reproduce lab book pdf site test test-slow test-releases test-wheels test-oldest test-conda test-newest lint refresh benchmark
.PHONY: $(TASKS) test-all
.DEFAULT_GOAL := reproduce
.NOTPARALLEL:

# A misspelt name goes along too, to be refused: ignored, it would hand out the answers.
SOLUTIONS ?= yes
EDITION = "SOLUTIONS=$(SOLUTIONS)" $(filter-out SOLUTIONS=%,$(filter SOL% Sol% sol%,$(MAKEOVERRIDES)))

$(TASKS): .venv/pyvenv.cfg
	@$(BIN)/python tools/run.py $@ $(if $(filter lab,$@),$(LAB_FLAGS)) $(if $(filter book pdf site,$@),$(EDITION))

test-all: test test-slow test-wheels

.venv/pyvenv.cfg:
	@$(CHOSEN) -c 'import sys; sys.exit("Python 3.11 or newer is needed: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	rm -rf .venv && $(CHOSEN) -m venv .venv || { rm -rf .venv; exit 1; }
