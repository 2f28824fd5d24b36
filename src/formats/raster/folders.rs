//! Which files of a folder or an archive are the tiles of its model.
//!
//! A delivery often has other rasters beside the terrain: its canopy, its errors, a count of points.
//! Only their names tell them apart.

use super::{HEAD, is_raster, vrt};
use crate::error::{Error, Result, bail};
use crate::formats::source::Source;

/// The extensions of rasters, also of those that are refused by name, and of archives.
const RASTERS: [&str; 17] = [
    "tif", "tiff", "hgt", "asc", "xyz", "dt0", "dt1", "dt2", "zip", "gz", "img", "bil", "flt",
    "nc", "dem", "sdat", "grd",
];

/// What a raster holds, by its name.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Terrain,
    /// The ground with all that stands on it. Global models are such, and serve as terrain.
    Surface,
    Other,
}

const TERRAIN: &str = "dem dtm dgm dmr dhm mnt mdt mde nmt terrain ground bare bareearth";
const SURFACE: &str = "dsm dom bdom dmp mns mds nmpt surface";
const OTHER: &str = "chm ndsm ndom mnh mnc canopy vegetation count counts density error errors err \
    uncertainty stddev std rmse accuracy quality confidence mask datamask bitmask matchtag mindate \
    maxdate hillshade shade shaded slope aspect intensity ortho browse";
/// These mean something only as the last word of a name.
const OTHER_AT_THE_END: &str = "num msk stk wbm edm flm hem acm ql mad hs swb cov com lsm amp";

/// The word in `name` that says what its raster holds, and what that is. The last one counts.
fn kind(name: &str) -> Option<(String, Kind)> {
    let name = name.to_lowercase();
    let stem = name.trim_end_matches(".gz").rsplit_once('.').map_or(&*name, |(stem, _)| stem);
    let words = stem.rsplit(|c: char| !c.is_alphanumeric());
    let is_in = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    for (from_the_end, whole) in words.enumerate() {
        // As in `dgm1` and `dtm50cm`.
        let word = whole.split(|c: char| c.is_ascii_digit()).next().unwrap_or(whole);
        let kind = if is_in(OTHER, word) || (from_the_end == 0 && is_in(OTHER_AT_THE_END, whole)) {
            Kind::Other
        } else if is_in(SURFACE, word) {
            Kind::Surface
        } else if is_in(TERRAIN, word) {
            Kind::Terrain
        } else {
            continue;
        };
        return Some((word.into(), kind));
    }
    None
}

/// The rasters among the `files` of one folder or archive, and the archives in it.
fn rasters(files: Vec<Source>) -> Result<Vec<Source>> {
    let having = |test: &dyn Fn(&Source) -> bool| -> Vec<Source> {
        files.iter().filter(|file| test(file)).cloned().collect()
    };
    let starts =
        |file: &Source, test: fn(&[u8]) -> bool| file.head(HEAD).is_ok_and(|head| test(&head));
    let mut found = having(&|file| RASTERS.contains(&file.extension().as_str()));
    if found.is_empty() {
        found = having(&|file| file.extension() == "vrt" && starts(file, vrt::recognises));
    }
    if found.is_empty() {
        // Overviews and masks are TIFF files too.
        let is_sidecar = |file: &Source| ["ovr", "msk"].contains(&file.extension().as_str());
        found = having(&|file| !is_sidecar(file) && starts(file, is_raster));
    }
    if found.is_empty() {
        // The largest file is the one to say what to do about.
        found.extend(files.into_iter().max_by_key(|file| file.size().unwrap_or(0)));
    }
    if found.is_empty() {
        bail!(Input, "there are no files in it");
    }
    Ok(found)
}

/// The files that a path stands for.
#[derive(Default)]
pub(super) struct Listing {
    pub files: Vec<Source>,
    /// Why some could not be listed or opened.
    pub failures: Vec<Error>,
    pub warnings: Vec<String>,
    /// Whether rasters were left out in favour of one that is named as terrain.
    pub chose_terrain: bool,
}

impl Listing {
    /// Adds `file`, or the rasters in it if it is an archive.
    pub fn add(&mut self, file: Source) {
        // Any four bytes may be the first two heights of an SRTM tile.
        let members = if file.extension() == "hgt" { Ok(None) } else { file.unpack() };
        let added = members.and_then(|members| match members {
            Some(members) => self.add_all(members),
            None => {
                self.files.push(file.clone());
                Ok(())
            }
        });
        if let Err(error) = added {
            self.failures.push(error.in_file(&file.name()));
        }
    }

    /// Adds the rasters among the `files` of a folder or an archive.
    pub fn add_all(&mut self, files: Vec<Source>) -> Result<()> {
        let rasters = if files.len() == 1 { files } else { rasters(files)? };
        for file in rasters {
            self.add(file);
        }
        Ok(())
    }

    /// Keeps the rasters whose file has this name, with or without its extension.
    pub fn keep_layer(&mut self, layer: &str) -> Result<()> {
        let stem =
            |file: &Source| file.path().file_stem().unwrap_or_default().display().to_string();
        let is_named = |file: &Source| {
            stem(file).to_lowercase() == layer.to_lowercase() || file.path().ends_with(layer)
        };
        if !self.files.is_empty() && !self.files.iter().any(is_named) {
            let names: Vec<String> = self.files.iter().take(20).map(stem).collect();
            let more = if self.files.len() > names.len() { " and more" } else { "" };
            bail!(Input, "it has no raster {layer:?}; its rasters are: {}{more}", names.join(", "));
        }
        self.files.retain(is_named);
        Ok(())
    }

    /// Leaves out what comes beside the terrain. `root` is the name of the folder or the archive,
    /// whose own words tell nothing.
    pub fn keep_terrain(&mut self, root: &str) {
        let kind_of = |file: &Source| kind(file.name().strip_prefix(root).unwrap_or_default());
        let kinds: Vec<_> = self.files.iter().map(kind_of).collect();
        let is = |named: &Option<(String, Kind)>, kind| named.as_ref().is_some_and(|n| n.1 == kind);
        // A folder of nothing else is meant as it is, as one of canopy heights is for clutter.
        if kinds.iter().all(|named| is(named, Kind::Other)) {
            return;
        }
        let has_terrain = kinds.iter().any(|named| is(named, Kind::Terrain));
        let mut words = std::collections::BTreeSet::new();
        let mut first = None;
        for (file, named) in std::mem::take(&mut self.files).into_iter().zip(kinds) {
            if is(&named, Kind::Other) || (has_terrain && is(&named, Kind::Surface)) {
                words.extend(named.map(|(word, _)| word));
                first.get_or_insert(file);
            } else {
                self.files.push(file);
            }
        }
        if let Some(first) = first {
            self.chose_terrain = has_terrain;
            self.warnings.push(format!(
                "rasters beside it were left out, as their names ({}) say that they hold no terrain, first {}; to use one, name it as a file, or as `|layername=`",
                Vec::from_iter(words).join(", "),
                first.name()
            ));
        }
    }
}
