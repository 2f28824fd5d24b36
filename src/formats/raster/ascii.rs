//! ESRI ASCII grids, with the CRS from a `.prj` file beside them.

use crate::error::{Result, bail, fault};
use crate::formats::{file, text};
use crate::profile::{ReadOptions, Tile};
use std::collections::HashMap;
use std::path::Path;

pub(in crate::formats) fn recognises(head: &[u8]) -> bool {
    let letters: Vec<u8> = head
        .iter()
        .take(64)
        .filter(|byte| byte.is_ascii_alphabetic())
        .map(u8::to_ascii_lowercase)
        .collect();
    letters.starts_with(b"ncols") || letters.starts_with(b"nrows")
}

fn number(word: &str, line: usize) -> Result<f64> {
    let value = word.parse().or_else(|_| word.replace(',', ".").parse());
    value.map_err(|_| {
        fault!(
            Input,
            "line {line}: {:?} is not a number",
            word.chars().take(40).collect::<String>()
        )
    })
}

fn projection(path: &Path) -> Result<Option<String>> {
    let beside = ["prj", "PRJ"]
        .map(|extension| path.with_extension(extension))
        .into_iter()
        .find(|path| path.exists());
    let read =
        |bytes: &[u8]| Ok(text::decode(bytes, &ReadOptions::new(), &mut Vec::new())?.into_owned());
    beside.map(|path| file::parse(&path, read)).transpose()
}

pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<Tile> {
    let text = text::decode(bytes, &ReadOptions::new(), &mut Vec::new())?;
    let mut words = text
        .lines()
        .zip(1..)
        .flat_map(|(line, at)| line.split_whitespace().map(move |word| (word, at)))
        .peekable();
    let mut header = HashMap::new();
    while let Some((key, line)) = words
        .next_if(|(word, _)| word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err())
    {
        header.insert(key.to_lowercase(), number(words.next().map_or("", |(word, _)| word), line)?);
    }
    let get = |keys: &[&str]| {
        let found = keys.iter().find_map(|&key| header.get(key).copied());
        found.ok_or_else(|| fault!(Input, "the header has no {}", keys[0]))
    };
    let [columns, rows] = [get(&["ncols"])?, get(&["nrows"])?];
    let [dx, dy] = [get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?];
    if !(dx > 0.0
        && dy > 0.0
        && [columns, rows].iter().all(|count| *count >= 1.0 && count.fract() == 0.0))
    {
        bail!(
            Input,
            "the header's ncols, nrows and cellsize must be positive, and the first two whole"
        );
    }
    let west = get(&["xllcorner"])
        .or_else(|missing| get(&["xllcenter"]).map(|x| x - dx / 2.0).map_err(|_| missing))?;
    let south = get(&["yllcorner"])
        .or_else(|missing| get(&["yllcenter"]).map(|y| y - dy / 2.0).map_err(|_| missing))?;
    // The header's claim is never used to set memory aside.
    let values = words.map(|(word, line)| number(word, line)).collect::<Result<Vec<_>>>()?;
    if values.len() as f64 != columns * rows {
        bail!(
            Input,
            "the header promises {columns} × {rows} cells, but there are {} values",
            values.len()
        );
    }
    let (size, transform) =
        ([columns as usize, rows as usize], [west, dx, 0.0, south + rows * dy, 0.0, -dy]);
    let tile = Tile::from_grid(
        &path.display().to_string(),
        values,
        size,
        transform,
        get(&["nodata_value", "nodata"]).ok(),
    )?;
    Ok(Tile { crs: projection(path), ..tile })
}
