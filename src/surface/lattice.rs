//! A grid of which only some square blocks are stored.

const SHIFT: u32 = 5;
/// The cells along one side of a block.
pub(crate) const SIDE: usize = 1 << SHIFT;
const AREA: usize = SIDE * SIDE;

pub(crate) struct Lattice<T> {
    /// The stored blocks, by column and row of blocks.
    blocks: Vec<[i64; 2]>,
    /// The first block, and the number of blocks, of the rectangle that `directory` covers.
    origin: [i64; 2],
    size: [usize; 2],
    /// For each block, its place in `values`. Place 0 stands for all that are not stored.
    directory: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Lattice<T> {
    /// The distinct `blocks`, with `blank` in every cell there and elsewhere.
    pub fn new(blocks: Vec<[i64; 2]>, blank: T) -> Self {
        let ends = |axis: usize| blocks.iter().map(move |block| block[axis]);
        let origin = [0, 1].map(|axis| ends(axis).min().unwrap_or(0));
        let size = [0, 1].map(|axis| ends(axis).max().map_or(0, |end| end - origin[axis] + 1));
        let mut directory = vec![0; (size[0] * size[1]) as usize];
        for (place, [x, y]) in (1..).zip(&blocks) {
            directory[((y - origin[1]) * size[0] + x - origin[0]) as usize] = place;
        }
        let values = vec![blank; (blocks.len() + 1) * AREA];
        Self { blocks, origin, size: size.map(|blocks| blocks as usize), directory, values }
    }

    /// Gives `value` to every cell that is not stored.
    pub fn set_elsewhere(&mut self, value: T) {
        self.values[..AREA].fill(value);
    }

    pub fn blocks(&self) -> &[[i64; 2]] {
        &self.blocks
    }

    /// The cells of all stored blocks in turn, each row by row.
    pub fn values(&self) -> &[T] {
        &self.values[AREA..]
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values[AREA..]
    }

    #[inline(always)]
    fn index(&self, x: i64, y: i64) -> usize {
        let column = (x >> SHIFT).wrapping_sub(self.origin[0]) as usize;
        let row = (y >> SHIFT).wrapping_sub(self.origin[1]) as usize;
        if column >= self.size[0] || row >= self.size[1] {
            return 0;
        }
        let block = self.directory[row.wrapping_mul(self.size[0]).wrapping_add(column)] as usize;
        (block << (2 * SHIFT)) | ((y as usize % SIDE) << SHIFT) | (x as usize % SIDE)
    }

    #[inline(always)]
    pub fn get(&self, x: i64, y: i64) -> T {
        self.values[self.index(x, y)]
    }

    /// Fills `line` with the cells from `first` on, in steps of 1 or -1 along `axis`.
    #[inline]
    pub fn copy_line(&self, mut first: [i64; 2], axis: usize, step: i64, mut line: &mut [T]) {
        while !line.is_empty() {
            let within = first[axis] as usize % SIDE;
            let in_block = if step > 0 { SIDE - within } else { within + 1 };
            let (part, rest) = line.split_at_mut(in_block.min(line.len()));
            let mut index = self.index(first[0], first[1]);
            let stride = if index < AREA { 0 } else { (step as isize) << (SHIFT * axis as u32) };
            for value in part {
                *value = self.values[index];
                index = index.wrapping_add_signed(stride);
            }
            first[axis] += step * in_block as i64;
            line = rest;
        }
    }

    /// `count` cells in a row of one stored block.
    pub fn row_mut(&mut self, x: i64, y: i64, count: usize) -> &mut [T] {
        let index = self.index(x, y);
        &mut self.values[index..index + count]
    }
}

/// `value.floor()`, which is a library call on the processors that we must support. Adding `WHOLE`
/// rounds a value below 2^51 to a whole number, which then stands in the low bits.
#[inline(always)]
pub(super) fn floor(value: f64) -> i64 {
    const WHOLE: f64 = (3u64 << 51) as f64;
    let rounded = value + WHOLE;
    let whole = rounded.to_bits().wrapping_sub(WHOLE.to_bits()) as i64;
    whole.wrapping_sub(i64::from(rounded - WHOLE > value))
}

#[inline(always)]
pub(super) fn ceil(value: f64) -> i64 {
    floor(-value).wrapping_neg()
}
