#!/bin/sh
# Makes a static library whose only global symbols are the C ABI: seal-archive.sh IN.a OUT.a [RUNTIME.a...]
# Cargo's own archive exports HiGHS and the Rust runtime, which would clash with a host's copies.
set -eu
archive=$1 sealed=$2
shift 2
symbols=$(dirname "$0")/symbols.txt
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [ "$(uname -s)" = Darwin ]; then
    sed 's/^/_/' "$symbols" >"$work/symbols"
    ld -r -all_load -exported_symbols_list "$work/symbols" "$archive" -o "$work/tguard.o"
else
    # shellcheck disable=SC2046
    ld -r --gc-sections --force-group-allocation $(sed 's/^/-u /' "$symbols") --start-group "$archive" "$@" --end-group \
        -o "$work/all.o"
    objcopy --strip-debug -R .llvmbc -R .llvmcmd "$work/all.o"
    # objcopy cannot make a GNU unique symbol local, but it can once that is weak.
    nm "$work/all.o" >"$work/names"
    awk '$2 == "u" { print $3 }' "$work/names" >"$work/unique"
    [ ! -s "$work/unique" ] || objcopy --weaken-symbols="$work/unique" "$work/all.o"
    objcopy --keep-global-symbols="$symbols" "$work/all.o" "$work/tguard.o"
fi
ar rcs "$work/libtguard.a" "$work/tguard.o"
mv "$work/libtguard.a" "$sealed"
