//! The files that a VRT names, and the limits on VRTs inside it.

use super::patch::Input;
use crate::dem::Tile;
use crate::error::{Result, bail, fault};
use crate::formats::raster::{CONVERT, plain, tile};
use crate::formats::source::Source;
use crate::formats::xml::Node;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A VRT may hold others to this depth, itself included.
const DEPTH: usize = 5;
/// One VRT may be a source so many times in all. A few small files could otherwise stand for
/// billions of sources.
const USES: usize = 64;

/// The file that a source names, if there is one. It must be local, and in an archive one of that.
fn file(vrt: &Source, node: &Node) -> Result<Option<Source>> {
    let name = node.text();
    let has_drive = name.as_bytes().get(1) == Some(&b':');
    let is_remote = ["/vsi", "//", r"\\", "<"].iter().any(|start| name.starts_with(start));
    if is_remote || (name.contains(':') && !has_drive) {
        bail!(Unsupported, "a VRT may name only local raster files, and not {name:?}; {CONVERT}");
    }
    let folder = vrt.path().parent().filter(|_| node.attribute("relativeToVRT") == Some("1"));
    Ok(vrt.at(&folder.unwrap_or(Path::new("")).join(name)))
}

/// The same for all names of one file.
fn identity(source: &Source) -> PathBuf {
    let real = source.on_disk().and_then(|path| path.canonicalize().ok());
    real.unwrap_or_else(|| source.path().into())
}

/// The sources of one VRT, and of those inside it.
#[derive(Default)]
pub(super) struct Sources {
    /// The VRTs that are being read, the outermost first.
    chain: Vec<PathBuf>,
    uses: HashMap<PathBuf, usize>,
    /// Each file and band is opened once, however many windows it gives.
    inputs: HashMap<(PathBuf, usize), Arc<Input>>,
}

impl Sources {
    /// Runs `read` on the sources of `vrt`, unless that is nested too deep or in itself.
    pub fn within(
        &mut self,
        vrt: &Source,
        read: impl FnOnce(&mut Self) -> Result<Tile>,
    ) -> Result<Tile> {
        let own = identity(vrt);
        if self.chain.contains(&own) {
            bail!(Input, "this VRT includes itself");
        }
        if self.chain.len() == DEPTH {
            bail!(Limit, "VRTs may be nested at most {DEPTH} deep; {CONVERT}");
        }
        let uses = self.uses.entry(own.clone()).or_default();
        *uses += 1;
        if *uses > USES {
            bail!(Limit, "one VRT may be a source of others at most {USES} times; {CONVERT}");
        }
        self.chain.push(own);
        let tile = read(self);
        self.chain.pop();
        tile
    }

    /// The `band` of the file that `name` in `vrt` stands for. Another VRT is read at once.
    pub fn input(&mut self, vrt: &Source, name: &Node, band: usize) -> Result<Arc<Input>> {
        let ready = |tile: Result<Tile>| Arc::new(Input::new(Box::new(|| tile)));
        let Some(file) = file(vrt, name)? else {
            return Ok(ready(Err(fault!(Io, "its source {:?} is no file here", name.text()))));
        };
        if file.extension() == "vrt" {
            // The error keeps its placeholder, so that the command in it names the outermost VRT.
            let inner = super::read(&file, band, self);
            return Ok(ready(Ok(inner.map_err(|error| error.at(file.name()))?)));
        }
        let key = (file.path().into(), band);
        let open = move || tile(&file, band, plain);
        Ok(self.inputs.entry(key).or_insert_with(|| Arc::new(Input::new(Box::new(open)))).clone())
    }
}
