//! A set cover instance, stored as flat arrays by row and by column.

/// Many short lists in one array.
#[derive(Clone, Debug)]
pub(crate) struct Lists {
    pub(super) starts: Vec<usize>,
    pub(super) items: Vec<u32>,
}

impl Lists {
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, index: u32) -> &[u32] {
        &self.items[self.starts[index as usize]..self.starts[index as usize + 1]]
    }

    pub fn indices(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// For each item in `0..count`, the lists that hold it.
    pub(super) fn transpose(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        self.items.iter().for_each(|&item| starts[item as usize + 1] += 1);
        (0..count).for_each(|i| starts[i + 1] += starts[i]);
        let mut next = starts.clone();
        let mut items = vec![0; self.items.len()];
        for list in self.indices() {
            for &item in self.get(list) {
                items[next[item as usize]] = list;
                next[item as usize] += 1;
            }
        }
        Self { starts, items }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    /// The columns of each row, in rising order.
    pub rows: Lists,
    /// The rows of each column, in rising order.
    pub columns: Lists,
    pub costs: Vec<u128>,
    /// How many columns each row needs.
    pub needs: Vec<u32>,
}

impl Instance {
    pub fn new(rows: Lists, costs: Vec<u128>, needs: Vec<u32>) -> Self {
        Self { columns: rows.transpose(costs.len()), rows, costs, needs }
    }

    pub fn is_multiple(&self) -> bool {
        self.needs.iter().any(|&need| need > 1)
    }

    pub fn total(&self, columns: &[u32]) -> u128 {
        columns.iter().map(|&column| self.costs[column as usize]).sum()
    }

    /// How many of `columns` each row has.
    pub fn counts(&self, columns: &[u32]) -> Vec<u32> {
        let mut counts = vec![0; self.rows.len()];
        for &row in columns.iter().flat_map(|&column| self.columns.get(column)) {
            counts[row as usize] += 1;
        }
        counts
    }

    /// Whether the columns that are `open` make a cover.
    pub(super) fn has_cover_among(&self, open: impl Fn(u32) -> bool) -> bool {
        self.rows.indices().zip(&self.needs).all(|(row, &need)| {
            let columns = self.rows.get(row).iter().filter(|&&column| open(column));
            columns.take(need as usize).count() == need as usize
        })
    }

    pub fn is_cover(&self, columns: &[u32]) -> bool {
        self.counts(columns).iter().zip(&self.needs).all(|(count, need)| count >= need)
    }
}

/// Some rows of a larger instance, with the names that they and their columns have there.
#[derive(Clone)]
pub(super) struct Excerpt {
    pub instance: Instance,
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
}

impl Excerpt {
    /// The given sorted `rows`, with those of their columns that `keep` accepts.
    pub fn new(
        whole: &Instance,
        rows: Vec<u32>,
        needs: &[u32],
        keep: impl Fn(u32) -> bool,
    ) -> Self {
        let kept = |row: u32| whole.rows.get(row).iter().copied().filter(|&column| keep(column));
        let mut columns: Vec<u32> = rows.iter().flat_map(|&row| kept(row)).collect();
        columns.sort_unstable();
        columns.dedup();
        let mut lists = Lists::new();
        for &row in &rows {
            lists.push(kept(row).map(|column| columns.partition_point(|&c| c < column) as u32));
        }
        let costs = columns.iter().map(|&column| whole.costs[column as usize]).collect();
        let needs = rows.iter().map(|&row| needs[row as usize]).collect();
        Self { instance: Instance::new(lists, costs, needs), rows, columns }
    }
}

/// All rows of a pool, on some of its places.
pub(super) struct Core {
    pub instance: Instance,
    /// The place of each column, in rising order.
    pub places: Vec<u32>,
}

impl Core {
    /// The columns of those `places` that it holds.
    pub fn columns(&self, places: &[u32]) -> Vec<u32> {
        let column = |place| Some(self.places.binary_search(place).ok()? as u32);
        places.iter().filter_map(column).collect()
    }

    pub fn places_of(&self, columns: &[u32]) -> Vec<u32> {
        columns.iter().map(|&column| self.places[column as usize]).collect()
    }
}
