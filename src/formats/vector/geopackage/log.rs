//! SQLite's write-ahead log, in which edits wait while a GIS has the file open. SQLite itself would
//! have to lock the file, and write another beside it, to read them.
//!
//! The layout is that of section 4 of "Database File Format", sqlite.org/fileformat2.html.

use crate::error::{Result, bail};

const HEADER: usize = 32;
const FRAME_HEADER: usize = 24;
/// With the lowest bit set, the checksums are of big-endian words.
const MAGIC: u32 = 0x377f_0682;

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

/// The checksum that runs through the header and all frames.
struct Checksum {
    big_endian: bool,
    sums: [u32; 2],
}

impl Checksum {
    fn add(&mut self, bytes: &[u8]) {
        for pair in bytes.as_chunks::<8>().0 {
            let words = [word(pair, 0), word(pair, 4)];
            let [a, b] = if self.big_endian { words } else { words.map(u32::swap_bytes) };
            self.sums[0] = self.sums[0].wrapping_add(a).wrapping_add(self.sums[1]);
            self.sums[1] = self.sums[1].wrapping_add(b).wrapping_add(self.sums[0]);
        }
    }

    fn is_at(&self, bytes: &[u8], at: usize) -> bool {
        self.sums == [word(bytes, at), word(bytes, at + 4)]
    }
}

/// The frames up to the last commit. The first that is torn, or left from an earlier log, ends them.
fn committed(log: &[u8]) -> Vec<&[u8]> {
    let Some((header, body)) = log.split_at_checked(HEADER) else { return Vec::new() };
    let page = word(header, 8) as usize;
    let mut checksum = Checksum { big_endian: word(header, 0) & 1 == 1, sums: [0; 2] };
    checksum.add(&header[..24]);
    let sized = page.is_power_of_two() && (512..=65536).contains(&page);
    if word(header, 0) & !1 != MAGIC || !sized || !checksum.is_at(header, 24) {
        return Vec::new();
    }
    let mut frames = Vec::new();
    let mut count = 0;
    for frame in body.chunks_exact(FRAME_HEADER + page) {
        checksum.add(&frame[..8]);
        checksum.add(&frame[FRAME_HEADER..]);
        if frame[8..16] != header[16..24] || !checksum.is_at(frame, 16) || word(frame, 0) == 0 {
            break;
        }
        frames.push(frame);
        if word(frame, 4) > 0 {
            count = frames.len();
        }
    }
    frames.truncate(count);
    frames
}

/// Brings `database` to the last commit in its `log`.
pub(super) fn apply(database: &mut Vec<u8>, log: &[u8]) -> Result<()> {
    let frames = committed(log);
    let Some(last) = frames.last() else { return Ok(()) };
    let page = last.len() - FRAME_HEADER;
    let pages = word(last, 4) as usize;
    if pages > database.len() / page + frames.len() {
        bail!(Input, "its -wal file does not fit it; close it in the program that has it open");
    }
    database.resize(pages * page, 0);
    for frame in frames.iter().filter(|frame| word(frame, 0) as usize <= pages) {
        let start = (word(frame, 0) as usize - 1) * page;
        database[start..start + page].copy_from_slice(&frame[FRAME_HEADER..]);
    }
    Ok(())
}
