#!/bin/sh
# Runs a Cargo command for a system that we ship to: cross.sh linux|windows COMMAND [ARGUMENT...]
set -eu
system=$1 command=$2
shift 2
target=${TGUARD_TARGET:-$PWD/target}
glibc=2.28

case $system in
linux)
    # Zig carries the symbols of every glibc, and links its own C++ runtime statically.
    export PATH="$target/venv/bin:$PATH"
    # Zig names its headers relative to the working folder if they are under it, and build scripts,
    # which run elsewhere, then miss them.
    cd "$(dirname "$0")"
    export CARGO_TARGET_DIR="$target"
    if [ "$command" = runtime ]; then
        # Not Cargo's: lists the archives of that runtime.
        echo 'int empty;' >"$target/empty.cpp"
        python -m ziglang c++ -target "$(uname -m)-linux-gnu.$glibc" -O2 -v -shared \
            "$target/empty.cpp" -o "$target/empty.so" 2>&1 | grep -oE '[^ ]*/libc\+\+(abi)?\.a' | sort -u
        exit
    fi
    triple=$(uname -m)-unknown-linux-gnu name=$(uname -m)_unknown_linux_gnu
    # Otherwise cargo-zigbuild puts a toolchain file of its own in place of ours.
    export "CMAKE_TOOLCHAIN_FILE_$name=$PWD/native.cmake"
    # Its compilers write debugging information unless they are told not to.
    export "CFLAGS_$name=-g0" "CXXFLAGS_$name=-g0"
    exec cargo-zigbuild "$command" --release --locked --target "$triple.$glibc" "$@"
    ;;
windows)
    triple=x86_64-pc-windows-gnu tools=x86_64-w64-mingw32
    export CC_x86_64_pc_windows_gnu=$tools-gcc-posix CXX_x86_64_pc_windows_gnu=$tools-g++-posix
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=$tools-gcc-posix
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    # Windows lacks MinGW's runtime DLLs. The linker looks here first, and finds only archives.
    mkdir -p "$target/mingw"
    for archive in libstdc++.a libwinpthread.a libpthread.a; do
        ln -sf "$($tools-g++-posix -print-file-name=$archive)" "$target/mingw/"
    done
    flags="target.$triple.rustflags=['-L', 'native=$target/mingw']"
    set -- "$command" --release --locked --target $triple --config "$flags" "$@"
    if rustup target add $triple 2>/dev/null; then
        exec cargo "$@"
    fi
    "$(dirname "$0")/../scripts/setup.sh" rust-source
    exec env PATH="/usr/bin:$PATH" RUSTC_BOOTSTRAP=1 cargo -Zbuild-std "$@"
    ;;
*)
    echo "cross.sh: unknown system $system" >&2
    exit 2
    ;;
esac
