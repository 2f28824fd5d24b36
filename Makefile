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
PORTABLE ?= yes
endif

# What we ship for Linux is built for an old glibc. PORTABLE= packs the plain build instead.
SHIPPED := $(if $(PORTABLE),$(TARGET)/$(shell uname -m)-unknown-linux-gnu/release,$(BUILT))
WINDOWS := $(TARGET)/x86_64-pc-windows-gnu/release
DIST := dist
WHEEL = $(DIST)/*-none-$(if $(filter linux-%,$(PLATFORM)),manylinux,macosx)*.whl

FILL = sed -e 's/@VERSION@/$(VERSION)/; s/@PRIVATE@/$(PRIVATE)/; s/@SONAME@/$(SONAME)/; s/@SHARED@/$(FILE)/'
PYTEST = "$(PYTHON)" -m pytest -q -n auto --maxprocesses 4 --dist worksteal
export PYTHONDONTWRITEBYTECODE := 1
export TGUARD_TARGET := $(TARGET)

.PHONY: build demo install install-files shipped wheel dist dist-windows plain-wheel plain-dist
.PHONY: header lint test test-portable test-qgis test-windows test-installs conformance bench fuzz
.NOTPARALLEL:

build:
	@scripts/setup.sh build
	@test -e "$(BUILT)/tguard" || echo "The first build compiles HiGHS and PROJ, which takes some minutes."
	cargo build --release --locked

demo: build
	$(CC) -std=c99 examples/demo.c -Iinclude -L"$(BUILT)" -ltguard -Wl,-rpath,"$(BUILT)" -o "$(TARGET)/demo"
	"$(TARGET)/demo" examples/data/jacksboro.tif "$(TARGET)/demo.svg" \
		examples/data/jacksboro_road.geojson "$(TARGET)/demo-road.svg"

# After `make`, installing needs no Cargo, so it can be done as another user.
install: $(if $(and $(SUDO_USER),$(wildcard $(BUILT)/tguard)),,build) install-files

install-files:
	install -d "$(ROOT)/bin" "$(ROOT)/include/tguard" "$(ROOT)/lib/pkgconfig" "$(ROOT)/lib/cmake/tguard"
	install -m 755 "$(BUILT)/tguard" "$(ROOT)/bin/"
	install -m 644 include/tguard.h bindings/cpp/tguard.hpp "$(ROOT)/include/"
	install -m 644 bindings/cpp/tguard/*.hpp "$(ROOT)/include/tguard/"
	install -m 755 "$(BUILT)/$(LIBRARY)" "$(ROOT)/lib/$(FILE)"
	test $(FILE) = $(LIBRARY) || { ln -sf $(FILE) "$(ROOT)/lib/$(SONAME)" && ln -sf $(SONAME) "$(ROOT)/lib/$(LIBRARY)"; }
	packaging/seal-archive.sh "$(BUILT)/libtguard.a" "$(ROOT)/lib/libtguard.a" $(RUNTIME)
	$(FILL) packaging/tguard.pc.in >"$(ROOT)/lib/pkgconfig/tguard.pc"
	$(FILL) packaging/tguard-config.cmake.in >"$(ROOT)/lib/cmake/tguard/tguard-config.cmake"
	$(FILL) packaging/tguard-config-version.cmake.in >"$(ROOT)/lib/cmake/tguard/tguard-config-version.cmake"

$(VENV)/ready: scripts/requirements.txt
	@scripts/setup.sh python
	python3 -m venv "$(VENV)"
	"$(PYTHON)" -m pip install -q -r scripts/requirements.txt
	touch $@

$(VENV)/portable: scripts/requirements-portable.txt $(VENV)/ready
	"$(PYTHON)" -m pip install -q -r scripts/requirements-portable.txt
	touch $@

shipped: $(if $(PORTABLE),$(VENV)/portable,build)
	@scripts/setup.sh build
	$(if $(PORTABLE),packaging/cross.sh linux build)

# auditwheel finds the oldest Linux that the binaries run on, and tags the wheel with it.
wheel: shipped $(VENV)/ready
	rm -rf "$(TARGET)/wheel" $(WHEEL)
	TGUARD_BUILT="$(SHIPPED)" "$(PYTHON)" -m build -q --wheel --no-isolation --outdir "$(TARGET)/wheel"
ifeq ($(shell uname -s),Linux)
	PATH="$(VENV)/bin:$$PATH" auditwheel repair --only-plat -w $(DIST) "$(TARGET)"/wheel/*.whl 2>"$(TARGET)/wheel/log" || { cat "$(TARGET)/wheel/log"; false; }
else
	mkdir -p $(DIST) && cp "$(TARGET)"/wheel/*.whl $(DIST)/
endif
	"$(PYTHON)" -m pip install -q --force-reinstall --no-deps $(WHEEL)

dist: NAME = tguard-$(VERSION)-$(PLATFORM)
dist: wheel
	rm -rf "$(TARGET)/$(NAME)"
	$(MAKE) -s install-files DESTDIR= PREFIX="$(TARGET)/$(NAME)" BUILT="$(SHIPPED)" \
		RUNTIME="$$($(if $(PORTABLE),packaging/cross.sh linux runtime | xargs))"
	cp LICENSE-* "$(SHIPPED)/THIRD-PARTY-NOTICES.txt" "$(TARGET)/$(NAME)/"
	tar -czf $(DIST)/$(NAME).tar.gz -C "$(TARGET)" $(NAME)
	"$(PYTHON)" packaging/qgis_zips.py $(WHEEL) $(PLATFORM)

# The tests pack the build that `make demo` made, and leave what is in dist/ alone.
plain-wheel plain-dist: plain-%:
	$(MAKE) --no-print-directory $* PORTABLE= DIST='"$(TARGET)/dist"'

dist-windows: NAME = tguard-$(VERSION)-windows-x86_64
dist-windows: $(VENV)/ready
	@scripts/setup.sh build windows
	packaging/cross.sh windows build
	rm -rf "$(TARGET)/$(NAME)" dist/*-win_amd64.whl dist/$(NAME).zip
	TGUARD_BUILT="$(WINDOWS)" TGUARD_PLATFORM=win_amd64 "$(PYTHON)" -m build -q --wheel --no-isolation --outdir dist
	install -D -t "$(TARGET)/$(NAME)/bin" "$(WINDOWS)/tguard.exe" "$(WINDOWS)/tguard.dll"
	install -D -t "$(TARGET)/$(NAME)/lib" -m 644 "$(WINDOWS)/libtguard.dll.a"
	{ echo LIBRARY tguard.dll; echo EXPORTS; cat packaging/symbols.txt; } >"$(TARGET)/$(NAME)/lib/tguard.def"
	install -D -t "$(TARGET)/$(NAME)/include" -m 644 include/tguard.h bindings/cpp/tguard.hpp
	install -D -t "$(TARGET)/$(NAME)/include/tguard" -m 644 bindings/cpp/tguard/*.hpp
	cp LICENSE-* "$(WINDOWS)/THIRD-PARTY-NOTICES.txt" "$(TARGET)/$(NAME)/"
	"$(PYTHON)" -m zipfile -c dist/$(NAME).zip "$(TARGET)/$(NAME)"
	"$(PYTHON)" packaging/qgis_zips.py dist/*-win_amd64.whl windows-x86_64

header: build
	TGUARD_WRITE_HEADER=1 cargo test --release --locked --test suite header

lint: $(VENV)/ready
	@scripts/setup.sh build
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- -D warnings
	"$(VENV)/bin/ruff" check .
	"$(VENV)/bin/ruff" format --check .
	"$(VENV)/bin/mypy"

test: plain-dist
	@scripts/setup.sh test
	cargo test --release --locked
	$(PYTEST) tests/c tests/python

# What we ship for Linux. It compiles HiGHS and PROJ again, for an old glibc.
test-portable: build dist
	@scripts/setup.sh test
	$(PYTEST) tests/portable tests/python/test_api.py

# QGIS uses the system's Python. TGUARD_SHARED adds the DTED model, where it exists.
test-qgis: plain-dist
	@scripts/setup.sh qgis
	TGUARD_SHARED="$(abspath $(SHARED))" xvfb-run -a -s "-screen 0 1400x900x24" /usr/bin/python3 -m pytest -q tests/qgis

# TGUARD_SHARED adds the reference cases, where they exist.
test-windows: build dist-windows
	@scripts/setup.sh wine
	TGUARD_SHARED="$(abspath $(SHARED))" "$(PYTHON)" -m pytest -q tests/windows

# Installs the last commit with pip and with Cargo. Each compiles HiGHS again.
test-installs: build $(VENV)/ready
	"$(PYTHON)" -m pytest -q tests/installs

conformance: plain-wheel
	@scripts/setup.sh test
	TGUARD_SHARED="$(abspath $(SHARED))" "$(PYTHON)" -m pytest -q tests/conformance

bench: plain-wheel
	@scripts/setup.sh bench
	"$(PYTHON)" benches/run.py --shared "$(SHARED)" --work "$(TARGET)/bench"

SECONDS_EACH ?= 180
fuzz: build
	TGUARD_FUZZ_SECONDS=$(SECONDS_EACH) cargo test --release --locked --test suite fuzz
