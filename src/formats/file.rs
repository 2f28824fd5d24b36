//! Reading and writing whole files.

use crate::error::{Error, Result, bail};
use crate::limits::FILE_BYTES;
use std::io::{Read, Write};
use std::path::Path;

pub(super) fn check_size(bytes: u64) -> Result<()> {
    if bytes > FILE_BYTES {
        bail!(Limit, "the input is larger than the limit of {} MiB", FILE_BYTES >> 20);
    }
    Ok(())
}

/// Reads a file and parses it; errors of both kinds name the file.
pub(super) fn parse<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let failed = |cause| Error::io("read", path, &cause);
    let file = std::fs::File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    check_size(size).map_err(|error| error.at(path.display()))?;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    parse(&bytes).map_err(|error| error.at(path.display()))
}

/// Writes `text` to `path` so that the file is either whole or as it was before.
///
/// A link is followed, and a device or pipe is written to directly.
pub fn write_file(path: impl AsRef<Path>, text: &str) -> Result<()> {
    write_bytes(path.as_ref(), text.as_bytes())
}

/// As [`write_file`].
pub(super) fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let old = std::fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return std::fs::write(path, bytes);
        }
        let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        // Made like any new file, so that its mode follows the umask.
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(".tguard").make_in(folder, create)?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_data()?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|cause| Error::io("write", path, &cause))
}
