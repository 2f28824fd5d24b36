//! A file on the disk, in an archive or in memory, with the files beside it. Nothing is ever unpacked
//! onto the disk.

use super::file::check_size;
use crate::error::{Error, Result, bail, fault};
use crate::limits::{FILE_BYTES, MEMBERS, UNPACKED_BYTES};
use std::fs::File;
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use zip::ZipArchive;

trait Stream: Read + Seek {}
impl<T: Read + Seek> Stream for T {}

/// A zip archive, and the name and size of each file in it.
struct Zip {
    outer: Source,
    members: Vec<(usize, PathBuf, u64)>,
}

#[derive(Clone)]
enum Store {
    Disk,
    Memory,
    Zip(Arc<Zip>, usize),
    Gzip(Box<Source>),
}

#[derive(Clone)]
pub(super) struct Source {
    /// In an archive, its name there.
    path: PathBuf,
    store: Store,
    /// Its bytes, once they had to be unpacked.
    unpacked: Arc<OnceLock<Result<Arc<[u8]>>>>,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    fault!(
        Input,
        "the archive is damaged, or packed in a way that is not supported ({cause}): unpack it"
    )
}

fn too_large<T>(limit: u64) -> Result<T> {
    bail!(
        Limit,
        "the archive unpacks to more than the limit of {} MiB: unpack it yourself",
        limit >> 20
    )
}

/// Whether a file is one that people mean, and not hidden or a Mac's notes on another.
fn is_shown(path: &Path) -> bool {
    !path.iter().any(|part| part == "__MACOSX")
        && !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn quoted(name: String) -> String {
    let name = if name.starts_with('-') { format!("./{name}") } else { name };
    match name.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        true => name,
        false if cfg!(windows) => format!("\"{name}\""),
        false => format!("'{}'", name.replace('\'', r"'\''")),
    }
}

impl Source {
    fn new(path: PathBuf, store: Store) -> Self {
        Self { path, store, unpacked: Arc::default() }
    }

    pub fn disk(path: &Path) -> Self {
        Self::new(path.into(), Store::Disk)
    }

    /// `path` is where `bytes` came from, if the files beside it are to be found.
    pub fn memory(bytes: &[u8], path: Option<&Path>) -> Self {
        let store = if path.is_some() { Store::Disk } else { Store::Memory };
        Self {
            unpacked: Arc::new(Ok(bytes.into()).into()),
            ..Self::new(path.unwrap_or(Path::new("")).into(), store)
        }
    }

    /// The same file without the bytes that were unpacked.
    pub fn forgotten(&self) -> Self {
        Self::new(self.path.clone(), self.store.clone())
    }

    /// Its name in messages.
    pub fn name(&self) -> String {
        match &self.store {
            Store::Zip(zip, _) => format!("{}/{}", zip.outer.name(), self.path.display()),
            Store::Gzip(outer) => outer.name(),
            Store::Disk | Store::Memory => self.path.display().to_string(),
        }
    }

    fn gdal_path(&self) -> String {
        match &self.store {
            Store::Zip(zip, _) => zip.outer.gdal_path_of(&self.path),
            Store::Gzip(outer) => format!("/vsigzip/{}", outer.gdal_path()),
            Store::Disk | Store::Memory => self.name(),
        }
    }

    fn gdal_path_of(&self, member: &Path) -> String {
        format!("/vsizip/{{{}}}/{}", self.gdal_path(), member.display())
    }

    /// Its name for GDAL's tools, quoted for a shell.
    pub fn gdal_name(&self) -> String {
        quoted(self.gdal_path())
    }

    /// The same for a file or a folder in this zip archive.
    pub fn gdal_name_of(&self, member: &Path) -> String {
        quoted(self.gdal_path_of(member))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn on_disk(&self) -> Option<&Path> {
        matches!(self.store, Store::Disk).then_some(&self.path)
    }

    /// In lower case.
    pub fn extension(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    fn failed(&self, cause: &std::io::Error) -> Error {
        Error::io("read", &self.path, cause)
    }

    fn stream(&self) -> Result<Box<dyn Stream>> {
        if self.unpacked.get().is_none() && self.on_disk().is_some() {
            return Ok(Box::new(File::open(&self.path).map_err(|cause| self.failed(&cause))?));
        }
        Ok(Box::new(Cursor::new(self.bytes()?)))
    }

    /// At most its first `count` bytes.
    pub fn head(&self, count: u64) -> Result<Vec<u8>> {
        let take = |reader: &mut dyn Read| {
            let mut bytes = Vec::new();
            reader.take(count).read_to_end(&mut bytes).map(|_| bytes)
        };
        match &self.store {
            Store::Zip(zip, index) => {
                let mut archive = ZipArchive::new(zip.outer.stream()?).map_err(damaged)?;
                take(&mut archive.by_index(zip.members[*index].0).map_err(damaged)?)
                    .map_err(damaged)
            }
            Store::Gzip(outer) => {
                take(&mut flate2::read::MultiGzDecoder::new(outer.stream()?)).map_err(damaged)
            }
            Store::Disk | Store::Memory => {
                take(&mut self.stream()?).map_err(|cause| self.failed(&cause))
            }
        }
    }

    /// Its size in bytes; in an archive, as that states it.
    pub fn size(&self) -> Result<u64> {
        let mut trailer = [0; 4];
        let io = |cause| self.failed(&cause);
        match &self.store {
            Store::Zip(zip, index) => Ok(zip.members[*index].2),
            Store::Gzip(outer) => {
                let mut stream = outer.stream()?;
                stream
                    .seek(SeekFrom::End(-4))
                    .and_then(|_| stream.read_exact(&mut trailer))
                    .map_err(damaged)?;
                Ok(u32::from_le_bytes(trailer).into())
            }
            Store::Disk if self.unpacked.get().is_none() => {
                Ok(std::fs::metadata(&self.path).map_err(io)?.len())
            }
            Store::Disk | Store::Memory => Ok(self.bytes()?.len() as u64),
        }
    }

    /// All of it. That is kept for the next call.
    pub fn bytes(&self) -> Result<Arc<[u8]>> {
        let read = || {
            let fits = |size: u64| {
                if self.on_disk().is_some() {
                    check_size(size)
                } else if size > FILE_BYTES {
                    too_large(FILE_BYTES)
                } else {
                    Ok(())
                }
            };
            fits(self.size()?)?;
            let bytes = self.head(FILE_BYTES + 1)?;
            fits(bytes.len() as u64).map(|()| bytes.into())
        };
        self.unpacked.get_or_init(read).clone()
    }

    pub fn read_at(&self, offset: usize, count: usize) -> Result<Vec<u8>> {
        let mut stream = self.stream()?;
        let mut bytes = vec![0; count];
        let read =
            stream.seek(SeekFrom::Start(offset as u64)).and_then(|_| stream.read_exact(&mut bytes));
        read.map(|()| bytes)
            .map_err(|cause| fault!(Input, "the file is cut short, or cannot be read ({cause})"))
    }

    /// The regular file that `path` names where this one is stored.
    pub fn at(&self, path: &Path) -> Option<Self> {
        match &self.store {
            Store::Disk => path.is_file().then(|| Self::disk(path)),
            Store::Memory => None,
            Store::Gzip(outer) => outer.at(path),
            Store::Zip(zip, _) => {
                let index = zip
                    .members
                    .iter()
                    .position(|member| member.1.as_os_str().eq_ignore_ascii_case(path))?;
                Some(Self::new(zip.members[index].1.clone(), Store::Zip(zip.clone(), index)))
            }
        }
    }

    /// The file with this other extension, in either case.
    pub fn with_extension(&self, extension: &str) -> Option<Self> {
        [extension.into(), extension.to_uppercase()]
            .iter()
            .find_map(|own| self.at(&self.path.with_extension(own)))
    }

    /// The file whose name goes on with `suffix`.
    pub fn with_suffix(&self, suffix: &str) -> Option<Self> {
        let mut path = self.path.clone().into_os_string();
        path.push(suffix);
        self.at(Path::new(&path))
    }

    fn unzip(&self) -> Result<Vec<Self>> {
        let mut archive = ZipArchive::new(self.stream()?).map_err(damaged)?;
        let mut members = Vec::new();
        let mut total = 0u64;
        if archive.len() > MEMBERS {
            bail!(Limit, "an archive may hold at most {MEMBERS} files");
        }
        for index in 0..archive.len() {
            let file = archive.by_index_raw(index).map_err(damaged)?;
            let path = PathBuf::from(String::from_utf8_lossy(file.name_raw()).replace('\\', "/"));
            total = total.saturating_add(file.size());
            if file.is_file() && is_shown(&path) {
                members.push((index, path, file.size()));
            }
        }
        if total > UNPACKED_BYTES {
            return too_large(UNPACKED_BYTES);
        }
        let zip = Arc::new(Zip { outer: self.clone(), members });
        let member =
            |index: usize| Self::new(zip.members[index].1.clone(), Store::Zip(zip.clone(), index));
        Ok((0..zip.members.len()).map(member).collect())
    }

    /// The files in it, if it is an archive. One inside two others counts as none.
    pub fn unpack(&self) -> Result<Option<Vec<Self>>> {
        let outer = |source: &Self| match &source.store {
            Store::Zip(zip, _) => Some(zip.outer.clone()),
            Store::Gzip(outer) => Some((**outer).clone()),
            Store::Disk | Store::Memory => None,
        };
        Ok(match &self.head(4)?[..] {
            _ if outer(self).as_ref().and_then(outer).is_some() => None,
            b"PK\x03\x04" | b"PK\x05\x06" => Some(self.unzip()?),
            [0x1f, 0x8b, 8, _] => {
                let path = if self.extension() == "gz" {
                    self.path.with_extension("")
                } else {
                    self.path.clone()
                };
                Some(vec![Self::new(path, Store::Gzip(Box::new(self.clone())))])
            }
            _ => None,
        })
    }
}

/// The files in a folder and in those under it, by name. Links to folders are not followed.
pub(super) fn files_in(folder: &Path) -> Result<Vec<Source>> {
    let mut folders = vec![folder.to_path_buf()];
    let mut files = Vec::new();
    while let Some(folder) = folders.pop() {
        let failed = |cause| Error::io("read", &folder, &cause);
        for entry in std::fs::read_dir(&folder).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            match entry.path() {
                _ if !is_shown(Path::new(&entry.file_name())) => {}
                path if entry.file_type().map_err(failed)?.is_dir() => folders.push(path),
                path if path.is_file() => files.push(path),
                _ => {}
            }
        }
        if files.len() > MEMBERS {
            bail!(Limit, "a folder of tiles may hold at most {MEMBERS} files");
        }
    }
    files.sort();
    Ok(files.iter().map(|path| Source::disk(path)).collect())
}
