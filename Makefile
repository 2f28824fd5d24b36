# Everything builds with --release, since each Cargo profile compiles HiGHS again.
PREFIX ?= /usr/local
SHARED ?= ../shared

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI := $(shell sed -n 's/^const ABI: u32 = \(.*\);/\1/p' build.rs)
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
BUILT := $(TARGET)/release
VENV := $(TARGET)/venv
PYTHON := $(VENV)/bin/python
PLATFORM := $(shell uname -s | tr A-Z a-z)-$(shell uname -m)
ROOT = $(DESTDIR)$(PREFIX)

ifeq ($(shell uname -s),Darwin)
LIBRARY := libtguard.dylib
SONAME := $(LIBRARY)
FILE := $(LIBRARY)
PRIVATE := -lc++
else
LIBRARY := libtguard.so
SONAME := $(LIBRARY).$(ABI)
FILE := $(LIBRARY).$(VERSION)
PRIVATE := -lstdc++ -lm -lpthread -ldl
endif

FILL = sed -e 's/@VERSION@/$(VERSION)/; s/@PRIVATE@/$(PRIVATE)/; s/@SONAME@/$(SONAME)/; s/@SHARED@/$(FILE)/'
export PYTHONDONTWRITEBYTECODE := 1
export TGUARD_TARGET := $(TARGET)

.PHONY: build demo install dist header lint test test-qgis test-installs conformance bench fuzz wheel
.NOTPARALLEL:

build:
	@scripts/setup.sh build
	@test -e "$(BUILT)/tguard" || echo "The first build compiles HiGHS, which takes some minutes."
	cargo build --release --locked

demo: build
	$(CC) -std=c99 examples/demo.c -Iinclude -L"$(BUILT)" -ltguard -Wl,-rpath,"$(BUILT)" -o "$(TARGET)/demo"
	"$(TARGET)/demo" examples/data/jacksboro.tif "$(TARGET)/demo.svg"

# After `make`, installing needs no Cargo, so it can be done as another user.
install: $(if $(and $(SUDO_USER),$(wildcard $(BUILT)/tguard)),,build)
	install -d "$(ROOT)/bin" "$(ROOT)/include" "$(ROOT)/lib/pkgconfig" "$(ROOT)/lib/cmake/tguard"
	install -m 755 "$(BUILT)/tguard" "$(ROOT)/bin/"
	install -m 644 include/tguard.h bindings/cpp/tguard.hpp "$(ROOT)/include/"
	install -m 755 "$(BUILT)/$(LIBRARY)" "$(ROOT)/lib/$(FILE)"
	test $(FILE) = $(LIBRARY) || { ln -sf $(FILE) "$(ROOT)/lib/$(SONAME)" && ln -sf $(SONAME) "$(ROOT)/lib/$(LIBRARY)"; }
	packaging/seal-archive.sh "$(BUILT)/libtguard.a" "$(ROOT)/lib/libtguard.a"
	$(FILL) packaging/tguard.pc.in >"$(ROOT)/lib/pkgconfig/tguard.pc"
	$(FILL) packaging/tguard-config.cmake.in >"$(ROOT)/lib/cmake/tguard/tguard-config.cmake"
	$(FILL) packaging/tguard-config-version.cmake.in >"$(ROOT)/lib/cmake/tguard/tguard-config-version.cmake"

$(VENV)/ready: scripts/requirements.txt
	@scripts/setup.sh python
	python3 -m venv "$(VENV)"
	"$(PYTHON)" -m pip install -q -r scripts/requirements.txt
	touch $@

# auditwheel finds the oldest Linux that the binaries run on, and tags the wheel with it.
wheel: build $(VENV)/ready
	rm -rf "$(TARGET)/wheel" dist/*.whl
	"$(PYTHON)" -m build -q --wheel --no-isolation --outdir "$(TARGET)/wheel"
ifeq ($(shell uname -s),Linux)
	PATH="$(VENV)/bin:$$PATH" auditwheel repair --only-plat -w dist "$(TARGET)"/wheel/*.whl 2>"$(TARGET)/wheel/log" || { cat "$(TARGET)/wheel/log"; false; }
else
	mkdir -p dist && cp "$(TARGET)"/wheel/*.whl dist/
endif
	"$(PYTHON)" -m pip install -q --force-reinstall --no-deps dist/*.whl

dist: NAME = tguard-$(VERSION)-$(PLATFORM)
dist: wheel
	rm -rf "$(TARGET)/$(NAME)"
	$(MAKE) -s install DESTDIR= PREFIX="$(TARGET)/$(NAME)"
	cp LICENSE-* "$(BUILT)/THIRD-PARTY-NOTICES.txt" "$(TARGET)/$(NAME)/"
	tar -czf dist/$(NAME).tar.gz -C "$(TARGET)" $(NAME)
	"$(PYTHON)" packaging/qgis_zips.py dist $(PLATFORM)

header: build
	TGUARD_WRITE_HEADER=1 cargo test --release --locked --test suite header

lint: $(VENV)/ready
	@scripts/setup.sh build
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- -D warnings
	"$(VENV)/bin/ruff" check .
	"$(VENV)/bin/ruff" format --check .
	"$(VENV)/bin/mypy"

test: dist
	@scripts/setup.sh test
	cargo test --release --locked
	"$(PYTHON)" -m pytest -q tests/c tests/python

# QGIS uses the system's Python. TGUARD_SHARED adds the DTED model, where it exists.
test-qgis: dist
	@scripts/setup.sh qgis
	TGUARD_SHARED="$(abspath $(SHARED))" xvfb-run -a -s "-screen 0 1400x900x24" /usr/bin/python3 -m pytest -q tests/qgis

# Installs the last commit with pip and with Cargo. Each compiles HiGHS again.
test-installs: build $(VENV)/ready
	"$(PYTHON)" -m pytest -q tests/installs

conformance: wheel
	@scripts/setup.sh test
	TGUARD_SHARED="$(abspath $(SHARED))" "$(PYTHON)" -m pytest -q tests/conformance

bench: wheel
	"$(PYTHON)" benches/run.py --shared "$(SHARED)" --work "$(TARGET)/bench"

SECONDS_EACH ?= 180
fuzz: build
	TGUARD_FUZZ_SECONDS=$(SECONDS_EACH) cargo test --release --locked --test suite fuzz
