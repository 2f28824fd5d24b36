#!/bin/sh
# Installs the system packages that a job needs, if they are missing: setup.sh JOB...
set -eu
missing=

need() { # PACKAGE COMMAND...: the command fails if the package is missing
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}

has_libclang() {
    [ -n "${LIBCLANG_PATH:-}" ] || [ "$(uname -s)" = Darwin ] ||
        ls /usr/lib/llvm-*/lib/libclang.so || ls /usr/lib*/libclang.so
}

for job; do
    case $job in
    build)
        command -v cargo >/dev/null || {
            echo "tguard needs Rust 1.91 or later: install it with rustup" >&2
            exit 1
        }
        need g++ c++ --version
        need cmake cmake --version
        need sqlite3 sqlite3 --version
        need libclang-dev has_libclang
        ;;
    python)
        need python3-venv python3 -c 'import ensurepip, venv'
        ;;
    test)
        need pkg-config pkg-config --version
        need valgrind valgrind --version
        need coinor-cbc command -v cbc
        need glpk-utils glpsol --version
        need gdal-bin gdalinfo --version
        need libgdal-dev gdal-config --version
        ;;
    bench)
        need gdal-bin gdalinfo --version
        need python3-gdal /usr/bin/python3 -c 'import osgeo.gdal'
        need python3-scipy /usr/bin/python3 -c 'import scipy'
        ;;
    windows)
        need g++-mingw-w64-x86-64-posix x86_64-w64-mingw32-g++-posix --version
        ;;
    rust-source)
        need rustc-web dpkg -s rustc-web
        need cargo-web dpkg -s cargo-web
        need rust-web-src dpkg -s rust-web-src
        ;;
    wine)
        need wine command -v wine
        need wine64 dpkg -s wine64
        ;;
    qgis)
        need qgis command -v qgis
        need python3-qgis /usr/bin/python3 -c 'import qgis.core'
        need qgis-providers command -v qgis_process
        need python3-pytest /usr/bin/python3 -c 'import pytest'
        need gdal-bin gdalinfo --version
        need xvfb command -v xvfb-run
        need xauth command -v xauth
        ;;
    *)
        echo "setup.sh: unknown job $job" >&2
        exit 2
        ;;
    esac
done
[ -n "$missing" ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
echo "Installing missing packages:$missing"
# shellcheck disable=SC2086
if ! { command -v apt-get >/dev/null && $sudo apt-get update -qq &&
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $missing >/dev/null; }; then
    echo "Could not install them. Install these Debian packages, or their equivalents:$missing" >&2
    exit 1
fi
