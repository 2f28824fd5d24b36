//! Whether a core has a cover of at most some cost, decided component by component.

use super::branching::{Branching, Verdict};
use super::instance::Excerpt;
use super::{Core, Cover, frontier, program, reduce, searched, start};
use crate::control::Control;

/// Past this many guards in one component, the gaps of its parts multiply the nodes, and the cuts of
/// HiGHS do better than branching alone.
pub(super) const BRANCHING_GUARDS: usize = 80;

struct Component {
    excerpt: Excerpt,
    cover: Cover,
    branching: Option<Branching>,
    needs_highs: bool,
}

pub(super) struct Decision {
    pub most: u128,
    /// The place of each column.
    places: Vec<u32>,
    forced: Vec<u32>,
    forced_cost: u128,
    /// From the smallest on.
    components: Vec<Component>,
    pub work: u64,
}

impl Component {
    fn new(excerpt: Excerpt, control: &Control) -> Self {
        let instance = &excerpt.instance;
        let mut cover = start(instance);
        if instance.total(&cover.columns) > cover.bound {
            cover = match frontier::solve(instance, frontier::NARROW, control) {
                Some(columns) => Cover { bound: instance.total(&columns), columns, swap_size: 0 },
                None => searched(instance, cover, control),
            };
        }
        let needs_highs = cover.columns.len() > BRANCHING_GUARDS;
        Self { excerpt, cover, branching: None, needs_highs }
    }

    fn cost(&self) -> u128 {
        self.excerpt.instance.total(&self.cover.columns)
    }

    /// Looks for a cheaper cover that costs at most `room`, for about so much `work`. Returns the
    /// work that it did.
    fn branch(&mut self, room: u128, work: u64, control: &Control) -> u64 {
        let instance = &self.excerpt.instance;
        let most = room.min(self.cost() - 1);
        let branching = self.branching.get_or_insert_with(|| Branching::new(instance, most));
        let before = branching.work;
        let verdict = branching.run(instance, work, control);
        let done = branching.work - before;
        match verdict {
            Verdict::Open => return done,
            Verdict::Cover(columns) => self.cover.columns = columns,
            Verdict::NoCover => self.cover.bound = branching.most + 1,
            Verdict::Undecidable => self.needs_highs = true,
        }
        self.branching = None;
        done
    }
}

impl Decision {
    /// `None` if the job is stopped. Every row of `core` must have the columns that it needs.
    pub fn new(core: Core, most: u128, control: &Control) -> Option<Self> {
        let reduce::Reduced { forced, mut components } = reduce::reduce(&core.instance, control)?;
        components.sort_by_key(|component| component.rows.len());
        let forced: Vec<u32> = forced.into_iter().map(|(_, column)| column).collect();
        Some(Self {
            most,
            forced_cost: core.instance.total(&forced),
            forced,
            components: control.map(&components, 1, |c| Component::new(c.clone(), control)),
            work: 200 * core.instance.rows.items.len() as u64,
            places: core.places,
        })
    }

    /// No cover of the core costs less.
    pub fn bound(&self) -> u128 {
        self.forced_cost + self.components.iter().map(|c| c.cover.bound).sum::<u128>()
    }

    fn cost(&self) -> u128 {
        self.forced_cost + self.components.iter().map(Component::cost).sum::<u128>()
    }

    /// The places of the cheapest cover so far, in order.
    fn cover(&self) -> Vec<u32> {
        let mut columns = self.forced.clone();
        for Component { excerpt, cover, .. } in &self.components {
            columns.extend(cover.columns.iter().map(|&column| excerpt.columns[column as usize]));
        }
        columns.sort_unstable();
        columns.into_iter().map(|column| self.places[column as usize]).collect()
    }

    /// Goes on for about so much `work`. HiGHS knows no such limit, so it is called only by a search
    /// that is `patient`.
    pub fn run(&mut self, work: u64, patient: bool, control: &Control) -> Verdict {
        let end = self.work.saturating_add(work);
        for index in 0..self.components.len() {
            while self.bound() <= self.most && self.most < self.cost() {
                let spare = self.most - self.bound();
                let component = &mut self.components[index];
                if component.cover.bound >= component.cost() {
                    break;
                }
                if self.work >= end || control.stopped() || component.needs_highs && !patient {
                    return Verdict::Open;
                }
                if component.needs_highs {
                    let cover = component.cover.clone();
                    component.cover = program::solve(&component.excerpt.instance, cover, control);
                    break;
                }
                let room = component.cover.bound + spare;
                self.work += component.branch(room, end - self.work, control);
            }
        }
        if self.bound() > self.most {
            Verdict::NoCover
        } else if self.cost() <= self.most {
            Verdict::Cover(self.cover())
        } else if control.stopped() {
            Verdict::Open
        } else {
            Verdict::Undecidable
        }
    }
}
