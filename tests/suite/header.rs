//! The committed header is what cbindgen writes, and declares only names of our own.

use std::path::Path;

#[test]
fn the_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new()
        .with_config(config)
        .with_src(root.join("src/ffi/mod.rs"))
        .generate()
        .unwrap();
    let (path, mut fresh) = (root.join("include/tguard.h"), Vec::new());
    if std::env::var_os("TGUARD_WRITE_HEADER").is_some() {
        bindings.write_to_file(&path);
    }
    bindings.write(&mut fresh);
    assert!(
        std::fs::read(path).unwrap() == fresh,
        "include/tguard.h is out of date: run `make header`"
    );
}

#[test]
fn every_type_and_macro_has_the_prefix() {
    let header = include_str!("../../include/tguard.h");
    let declarations =
        header.lines().filter(|line| line.starts_with("typedef") || line.starts_with("#define"));
    let mut count = 0;
    for line in declarations {
        assert!(line.contains("tguard_") || line.starts_with("#define TGUARD_"), "{line}");
        count += 1;
    }
    assert!(count > 80);
}
