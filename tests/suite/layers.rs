//! Each folder of the source uses only those before it.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 18] = [
    "error",
    "limits",
    "names",
    "control",
    "geometry",
    "discretize",
    "cover",
    "surface",
    "earth",
    "dem",
    "profile",
    "ground",
    "route",
    "region",
    "link",
    "solve",
    "formats",
    "ffi",
];
/// The folders of `solve`, which all come after its loose files.
const SOLVERS: [&str; 6] = ["partial", "ground", "route", "region", "profile", "link"];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn name(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// The code of each file at or under `path`, without its comments and its tests.
fn code(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|path| code(path)).collect();
    }
    if path.extension().is_none_or(|extension| extension != "rs") || name(path) == "tests" {
        return Vec::new();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = product.lines().filter(|line| !line.trim_start().starts_with("//"));
    vec![(path.into(), lines.collect::<Vec<_>>().join("\n"))]
}

/// The names that follow `prefix` in `code`.
fn named_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let is_end = |c: char| !(c.is_alphanumeric() || c == '_');
    code.split(prefix).skip(1).map(move |rest| rest.split(is_end).next().unwrap())
}

#[test]
fn layers_are_one_way() {
    let mut faults = Vec::new();
    for path in entries(&source()).iter().filter(|path| !["lib", "bin"].contains(&name(path))) {
        let own = LAYERS.iter().position(|&layer| layer == name(path));
        let allowed = &LAYERS[..=own.unwrap_or_else(|| panic!("{path:?} is in no layer"))];
        for (file, code) in code(path) {
            // The last two layers may also use the crate's public names, which hide their layer.
            let is_shell = ["formats", "ffi"].contains(&name(path));
            let is_fault = |used: &&str| !allowed.contains(used) && (!is_shell || *used == "ffi");
            for used in named_after(&code, "crate::").filter(is_fault) {
                faults.push(format!("{} uses crate::{used}", file.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn what_solvers_share_knows_none_of_them() {
    let mut paths = entries(&source().join("solve"));
    paths.retain(|path| name(path) != "mod");
    assert!(paths.iter().filter(|path| path.is_file()).count() <= 12);
    let mut faults = Vec::new();
    for path in &paths {
        let own = SOLVERS.iter().position(|&folder| path.is_dir() && folder == name(path));
        let later = &SOLVERS[own.map_or(0, |own| own + 1)..];
        for (file, code) in code(path) {
            let is_top = file.parent() == path.parent() || name(&file) == "mod";
            let siblings = named_after(&code, "super::").filter(|_| is_top);
            for used in named_after(&code, "crate::solve::").chain(siblings) {
                if later.contains(&used) {
                    faults.push(format!("{} uses solve::{used}", file.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
