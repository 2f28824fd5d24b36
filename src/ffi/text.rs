//! `tguard_text`: text that the library made.

use super::boundary::*;
use super::codes::*;

/// UTF-8 text. It is immutable.
pub struct tguard_text(String);

impl From<String> for tguard_text {
    fn from(mut text: String) -> Self {
        text.push('\0');
        Self(text)
    }
}

impl tguard_text {
    /// One line for each of `messages`.
    pub(super) fn of_lines(messages: &[String]) -> Self {
        messages.iter().map(|text| text.replace('\n', " ") + "\n").collect::<String>().into()
    }

    fn text(&self) -> &str {
        &self.0[..self.0.len() - 1]
    }
}

/// The characters, ending in NUL; "" for NULL. They last until `text` is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_text_data(text: *const tguard_text) -> *const libc::c_char {
    unsafe { text.as_ref() }.map_or(c"".as_ptr(), |text| text.0.as_ptr().cast())
}

/// The number of bytes, without the NUL; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_text_length(text: *const tguard_text) -> usize {
    unsafe { text.as_ref() }.map_or(0, |text| text.text().len())
}

/// Writes the text so that the file is either whole or as it was before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_text_write(
    text: *const tguard_text,
    path: *const libc::c_char,
) -> tguard_status {
    call(|| unsafe { crate::write_file(file_path(path)?, shared(text, "text")?.text()) })
}

/// Frees `text`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_text_free(text: *mut tguard_text) {
    unsafe { free(text) }
}
