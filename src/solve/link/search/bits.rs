//! Sets of small numbers.

#[derive(Clone)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    /// The `members`, which are below `count`.
    pub fn new(count: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = Self(vec![0; count.div_ceil(64)]);
        for member in members {
            bits.insert(member);
        }
        bits
    }

    pub fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    pub fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    pub fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    /// Takes out the members that the `other` has too, and adds them to `taken`.
    pub fn take_shared(&mut self, other: &Self, taken: &mut Vec<usize>) {
        for (index, (own, other)) in self.0.iter_mut().zip(&other.0).enumerate() {
            let mut shared = *own & other;
            *own ^= shared;
            while shared != 0 {
                taken.push(64 * index + shared.trailing_zeros() as usize);
                shared &= shared - 1;
            }
        }
    }
}
