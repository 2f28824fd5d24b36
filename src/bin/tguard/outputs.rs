//! Where results go and in which format, and what is refused of that before any work.

use crate::Outcome;
use crate::args::Output;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use tguard::{Format, file_of};

/// One thing to write.
pub struct Target {
    /// `None` is standard output.
    pub file: Option<PathBuf>,
    pub format: Format,
}

pub struct Outputs {
    pub result: Target,
    pub plot: Option<Target>,
    /// The files that are written besides.
    others: Vec<PathBuf>,
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn file(path: &Path) -> Option<PathBuf> {
    (path != Path::new("-")).then(|| path.into())
}

fn result(args: &Output) -> Outcome<Target> {
    let format = match (args.format, &args.output) {
        (None | Some(Format::Summary), None) if std::io::stdout().is_terminal() => Format::Terminal,
        (Some(format), _) => format,
        (None, Some(path)) => Format::of_path(path)?,
        (None, None) => Format::Summary,
    };
    let file = args.output.as_deref().and_then(file);
    if format == Format::GeoPackage && file.is_none() {
        return Err("a GeoPackage cannot go to standard output: give -o FILE.gpkg".into());
    }
    Ok(Target { file, format })
}

fn plot(path: &Path) -> Outcome<Target> {
    if Format::of_path(path)? == Format::GeoPackage {
        return Err(format!("--plot writes SVG, and {} is no name for it", path.display()).into());
    }
    Ok(Target { file: file(path), format: Format::Svg })
}

fn same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

fn same_name(a: &Path, b: &Path) -> bool {
    std::path::absolute(a).ok() == std::path::absolute(b).ok()
}

/// Whether `path` is the file that `input` is read from.
fn is_input(path: &Path, input: &Path) -> bool {
    if input != Path::new("-") {
        return same_file(path, file_of(input));
    }
    path.is_file()
        && match (same_file::Handle::stdin(), same_file::Handle::from_path(path)) {
            (Ok(stdin), Ok(file)) => stdin == file,
            _ => false,
        }
}

impl Outputs {
    /// Refuses names that ask for a format that is not written. `others` are further outputs.
    pub fn new(args: &Output, others: &[&Option<PathBuf>]) -> Outcome<Self> {
        Ok(Self {
            result: result(args)?,
            plot: args.plot.as_deref().map(plot).transpose()?,
            others: others.iter().copied().flatten().cloned().collect(),
        })
    }

    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        [&self.result].into_iter().chain(&self.plot)
    }

    /// Refuses outputs that would overwrite one of the `inputs`, each other, or what is not
    /// tguard's in a GeoPackage, and those that have no folder to go in. `layers` are the result's.
    pub fn check(&self, inputs: &[PathBuf], layers: &[&str]) -> Outcome<()> {
        let files = self.targets().flat_map(|target| &target.file).chain(&self.others);
        let files: Vec<&PathBuf> = files.collect();
        for (index, path) in files.iter().enumerate() {
            let name = path.display();
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            if inputs.iter().any(|input| is_input(path, input)) {
                let message = "is an input, and is not overwritten: choose another name";
                return Err(format!("{name} {message}").into());
            }
            if files[..index].iter().any(|other| same_file(path, other) || same_name(path, other)) {
                return Err(format!("{name} is named for two outputs").into());
            }
            if folder.is_some_and(|folder| !folder.is_dir()) {
                return Err(format!("cannot write {name}: its folder does not exist").into());
            }
            if path.is_dir() {
                return Err(format!("cannot write {name}: it is a folder").into());
            }
        }
        for target in self.targets() {
            if let Some(path) = &target.file {
                target.format.check_file(path, layers)?;
            }
        }
        Ok(())
    }
}
