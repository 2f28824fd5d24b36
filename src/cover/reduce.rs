//! Reductions that keep the optimum, and the split into connected components.
//!
//! - A row with no column to spare forces all of them.
//! - A row that holds all columns of another, and needs no more than it, is dropped.
//! - A column is dropped if as many others as its rows can need hold all its rows at no more cost.
//!
//! A dropped column hands all its live rows to another. So when every row needs one column, two
//! rows that force different columns, or end in different components, never had one in common.

use super::instance::{Excerpt, Instance, Lists};
use crate::control::Control;
use std::collections::VecDeque;

pub(super) struct Reduced {
    /// Each forced column, after the row that forced it.
    pub forced: Vec<(u32, u32)>,
    pub components: Vec<Excerpt>,
}

#[derive(Clone, Copy)]
struct Line {
    start: usize,
    /// Stored entries; more than `live` until dead ones are swept out.
    stored: u32,
    live: u32,
    /// One bit for each stored entry modulo 64: a quick test that rules out most subsets.
    signature: u64,
}

/// The rows or the columns.
struct Axis {
    lines: Vec<Line>,
    items: Vec<u32>,
    alive: Vec<bool>,
    queued: Vec<bool>,
    queue: VecDeque<u32>,
}

fn signature(items: &[u32]) -> u64 {
    items.iter().fold(0, |bits, item| bits | 1 << (item % 64))
}

impl Axis {
    fn new(lists: &Lists) -> Self {
        let line = |i: u32| {
            let start = lists.starts[i as usize];
            let live = lists.get(i).len() as u32;
            Line { start, stored: live, live, signature: signature(lists.get(i)) }
        };
        Self {
            lines: lists.indices().map(line).collect(),
            items: lists.items.clone(),
            alive: vec![true; lists.len()],
            queued: vec![true; lists.len()],
            queue: lists.indices().collect(),
        }
    }

    #[inline]
    fn get(&self, index: u32) -> &[u32] {
        let line = &self.lines[index as usize];
        &self.items[line.start..line.start + line.stored as usize]
    }

    #[inline]
    fn sweep(&mut self, index: u32, other: &Axis) {
        let line = &mut self.lines[index as usize];
        if line.stored != line.live {
            let items = &mut self.items[line.start..line.start + line.stored as usize];
            let mut kept = 0;
            for i in 0..items.len() {
                items[kept] = items[i];
                kept += usize::from(other.alive[items[i] as usize]);
            }
            line.stored = line.live;
            line.signature = signature(&items[..kept]);
        }
    }

    fn remove(&mut self, index: u32, other: &mut Axis) {
        self.alive[index as usize] = false;
        for &crossing in self.get(index) {
            let i = crossing as usize;
            if other.alive[i] {
                other.lines[i].live -= 1;
                if !std::mem::replace(&mut other.queued[i], true) {
                    other.queue.push_back(crossing);
                }
            }
        }
    }

    /// The next line that has changed since it was last looked at, swept.
    fn pop(&mut self, other: &Axis) -> Option<u32> {
        while let Some(index) = self.queue.pop_front() {
            self.queued[index as usize] = false;
            if self.alive[index as usize] {
                self.sweep(index, other);
                return Some(index);
            }
        }
        None
    }

    /// The other live lines that hold every entry of the swept line `index`.
    fn supersets(&self, index: u32, other: &Axis) -> impl Iterator<Item = u32> {
        let line = self.lines[index as usize];
        let items = self.get(index);
        let rarest = items.iter().min_by_key(|&&item| other.lines[item as usize].live);
        rarest.map_or(&[][..], |&item| other.get(item)).iter().copied().filter(move |&rival| {
            let larger = &self.lines[rival as usize];
            rival != index
                && line.signature & !larger.signature == 0
                && larger.live >= line.live
                && self.alive[rival as usize]
                && is_subset(items, self.get(rival))
        })
    }
}

pub(super) fn is_subset(small: &[u32], large: &[u32]) -> bool {
    let mut rest = large.iter();
    small.last() <= large.last()
        && small.iter().all(|item| rest.find(|&other| other >= item) == Some(item))
}

/// The connected parts of what is still alive of `instance`.
fn components(instance: &Instance, rows: &Axis, columns: &Axis, needs: &[u32]) -> Vec<Excerpt> {
    let mut components = Vec::new();
    let (mut unvisited, mut unused) = (rows.alive.clone(), columns.alive.clone());
    for first in instance.rows.indices() {
        if !std::mem::take(&mut unvisited[first as usize]) {
            continue;
        }
        let mut members = vec![first];
        let mut next = 0;
        while let Some(&row) = members.get(next) {
            next += 1;
            for &column in
                rows.get(row).iter().filter(|&&c| std::mem::take(&mut unused[c as usize]))
            {
                let reached = columns.get(column).iter();
                members.extend(reached.filter(|&&r| std::mem::take(&mut unvisited[r as usize])));
            }
        }
        members.sort_unstable();
        components.push(Excerpt::new(instance, members, needs, |c| columns.alive[c as usize]));
    }
    components
}

/// Returns `None` if stopped.
pub(super) fn reduce(instance: &Instance, control: &Control) -> Option<Reduced> {
    let mut rows = Axis::new(&instance.rows);
    let mut columns = Axis::new(&instance.columns);
    let mut needs = instance.needs.clone();
    let mut forced = Vec::new();
    let mut found = Vec::new();
    let mut steps = 0u32;
    let mut stopped = || {
        steps = steps.wrapping_add(1);
        steps.is_multiple_of(256) && control.stopped()
    };
    while !(rows.queue.is_empty() && columns.queue.is_empty()) {
        while let Some(column) = columns.pop(&rows) {
            let need =
                columns.get(column).iter().map(|&row| needs[row as usize]).max().unwrap_or(0);
            let cheap =
                |&rival: &u32| instance.costs[rival as usize] <= instance.costs[column as usize];
            let rivals = columns.supersets(column, &rows).filter(cheap);
            if rivals.take(need as usize).count() == need as usize {
                columns.remove(column, &mut rows);
            }
            if stopped() {
                return None;
            }
        }
        while let Some(row) = rows.pop(&columns) {
            let need = needs[row as usize];
            if rows.get(row).len() > need as usize {
                found.extend(rows.supersets(row, &columns).filter(|&r| needs[r as usize] <= need));
            } else {
                for i in 0..rows.get(row).len() {
                    let column = rows.get(row)[i];
                    forced.push((row, column));
                    for &met in columns.get(column).iter().filter(|&&r| rows.alive[r as usize]) {
                        needs[met as usize] = needs[met as usize].saturating_sub(1);
                        if needs[met as usize] == 0 {
                            found.push(met);
                        }
                    }
                    columns.remove(column, &mut rows);
                }
            }
            for done in found.drain(..) {
                if rows.alive[done as usize] {
                    rows.remove(done, &mut columns);
                }
            }
            if stopped() {
                return None;
            }
        }
    }

    Some(Reduced { forced, components: components(instance, &rows, &columns, &needs) })
}
