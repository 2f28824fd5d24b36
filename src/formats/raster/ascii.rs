//! ESRI ASCII grids. All cells are read when the first is needed.

use crate::dem::{Blocks, Encoding, Lazy, ReadOptions, Tile};
use crate::error::{Result, bail, fault};
use crate::formats::source::Source;
use crate::formats::text;
use std::collections::HashMap;
use std::iter::Peekable;
use std::sync::Arc;

/// The header is within this many bytes.
const HEADER: u64 = 4096;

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

/// The words of `text`, each with its line.
fn words(text: &str) -> Peekable<impl Iterator<Item = (&str, usize)>> {
    text.lines()
        .zip(1..)
        .flat_map(|(line, at)| line.split_whitespace().map(move |word| (word, at)))
        .peekable()
}

struct Header {
    size: [usize; 2],
    transform: [f64; 6],
    nodata: Option<f64>,
}

fn header<'a>(words: &mut Peekable<impl Iterator<Item = (&'a str, usize)>>) -> Result<Header> {
    let mut keys = HashMap::new();
    while let Some((key, line)) = words
        .next_if(|(word, _)| word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err())
    {
        keys.insert(key.to_lowercase(), number(words.next().map_or("", |(word, _)| word), line)?);
    }
    let get = |names: &[&str]| {
        let found = names.iter().find_map(|&name| keys.get(name).copied());
        found.ok_or_else(|| fault!(Input, "the header has no {}", names[0]))
    };
    let [columns, rows] = [get(&["ncols"])?, get(&["nrows"])?];
    let [dx, dy] = [get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?];
    if !(dx > 0.0
        && dy > 0.0
        && [columns, rows].iter().all(|count| (1.0..1e9).contains(count) && count.fract() == 0.0))
    {
        bail!(
            Input,
            "the header's ncols, nrows and cellsize must be positive, and the first two whole"
        );
    }
    let edge = |corner, centre, cell: f64| {
        get(&[corner])
            .or_else(|missing| get(&[centre]).map(|at| at - cell / 2.0).map_err(|_| missing))
    };
    let (west, south) = (edge("xllcorner", "xllcenter", dx)?, edge("yllcorner", "yllcenter", dy)?);
    let transform = [west, dx, 0.0, south + rows * dy, 0.0, -dy];
    Ok(Header {
        size: [columns as usize, rows as usize],
        transform,
        nodata: get(&["nodata_value", "nodata"]).ok(),
    })
}

fn cells(source: &Source) -> Result<Arc<dyn Blocks>> {
    let bytes = source.forgotten().bytes()?;
    let text = text::decode(&bytes, &ReadOptions::new(), &mut Vec::new())?;
    let mut words = words(&text);
    let Header { size: size @ [columns, rows], transform, nodata } = header(&mut words)?;
    // The header's claim is never used to set memory aside.
    let values = words.map(|(word, line)| number(word, line)).collect::<Result<Vec<_>>>()?;
    if values.len() != columns * rows {
        bail!(
            Input,
            "the header promises {columns} × {rows} cells, but there are {} values",
            values.len()
        );
    }
    // Only the cells show whether they were single-precision, so they are decoded here.
    let encoding = Encoding::of(&values, nodata);
    Ok(Tile::from_grid(
        "",
        values.into_iter().map(|value| encoding.height(value)).collect(),
        size,
        transform,
        None,
    )?
    .blocks)
}

pub(super) fn open(source: &Source) -> Result<Tile> {
    let head = source.head(HEADER)?;
    let Header { size, transform, .. } =
        header(&mut words(&text::decode(&head, &ReadOptions::new(), &mut Vec::new())?))?;
    if (head.len() as u64) < HEADER {
        // The whole file is at hand, so a header that promises too much is found out at once.
        cells(source)?;
    }
    let own = source.clone();
    Ok(Tile::new(&source.name(), size, transform, Lazy::new([256; 2], move || cells(&own))))
}
