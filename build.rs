//! Gives the shared library its SONAME, and Windows the libraries that it needs.

/// Rises with every break of the C ABI. The Makefile reads it from this line.
const ABI: u32 = 0;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("macos") => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libtguard.dylib")
        }
        Ok("windows") => link_shell(),
        Err(_) => {}
        Ok(_) => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libtguard.so.{ABI}");
            link_soname();
        }
    }
}

/// A program linked with `-L target/release` looks there for the SONAME, which Cargo does not make.
fn link_soname() {
    #[cfg(unix)]
    if let Some(out) = std::env::var_os("OUT_DIR")
        && let Some(folder) = std::path::Path::new(&out).ancestors().nth(3)
    {
        // It is only a convenience, and fails harmlessly where the link is already there.
        _ = std::os::unix::fs::symlink("libtguard.so", folder.join(format!("libtguard.so.{ABI}")));
    }
}

/// PROJ calls into the shell, and its crate does not say so. GNU's linker needs it named last.
fn link_shell() {
    println!("cargo::rustc-link-lib=shell32");
    if std::env::var("CARGO_CFG_TARGET_ENV").as_deref() == Ok("gnu") {
        println!("cargo::rustc-link-arg=-lshell32");
    }
}
