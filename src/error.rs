//! The one error type of the library.

use std::fmt;
use std::path::Path;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option or argument has a value that makes no sense.
    Argument,
    /// A profile, point list or elevation model is malformed or ambiguous.
    Input,
    /// A file could not be read or written.
    Io,
    /// A format, CRS or combination of options is not supported.
    Unsupported,
    /// The input is past one of the stated limits.
    Limit,
    /// A fault in tguard itself.
    Internal,
}

/// A failure, with a message that names its cause and place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    line: Option<String>,
}

/// The result of any call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), line: None }
    }

    pub(crate) fn io(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action} {}: {cause}", path.display()))
    }

    /// Puts the place of the fault in front of the message.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// As [`Self::at`], unless the message names that file already.
    pub(crate) fn in_file(self, name: &str) -> Self {
        let named = self.message.starts_with(name)
            || self.message.starts_with(&format!("cannot read {name}"));
        if named { self } else { self.at(name) }
    }

    pub(crate) fn replace(self, words: &str, others: &str) -> Self {
        Self { message: self.message.replace(words, others), ..self }
    }

    /// Records which of a file's lines the fault belongs to.
    pub(crate) fn on_line(self, id: Option<&str>) -> Self {
        match id {
            Some(id) => Self { line: Some(id.into()), ..self.at(format_args!("line {id:?}")) },
            None => self,
        }
    }

    /// The id of the line that failed, where a file holds several.
    pub fn line(&self) -> Option<&str> {
        self.line.as_deref()
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// An [`Error`] of the named kind with a formatted message.
macro_rules! fault {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns early with a [`fault!`].
macro_rules! bail {
    ($($arguments:tt)+) => {
        return Err($crate::error::fault!($($arguments)+))
    };
}

pub(crate) use {bail, fault};
