//! Sets of numbers as words of bits. Neighbouring places see alike, so a row takes few words.

/// The words that are not zero, in order, each after its index.
pub(super) struct Bits(Vec<(u32, u64)>);

fn ones(index: u32, mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| 64 * index + word.trailing_zeros());
        word &= word.wrapping_sub(1);
        bit
    })
}

impl Bits {
    /// The `members` may come in any order.
    pub fn new(members: &[u32]) -> Self {
        let first = members.iter().min().map_or(0, |least| least / 64);
        let end = members.iter().max().map_or(0, |most| most / 64 + 1);
        let mut words = vec![0; (end - first) as usize];
        for member in members {
            words[(member / 64 - first) as usize] |= 1 << (member % 64);
        }
        Self((first..).zip(words).filter(|&(_, word)| word != 0).collect())
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        let mut rest = other.0.iter();
        self.0.iter().all(|(index, word)| {
            let theirs = rest.find(|(other, _)| other >= index);
            theirs.is_some_and(|(other, theirs)| other == index && word & !theirs == 0)
        })
    }

    /// Where its members are in `choice`, in the order of the members.
    pub fn among(&self, choice: &Choice) -> impl Iterator<Item = u32> {
        let common = |&(index, word): &(u32, u64)| ones(index, word & choice.words[index as usize]);
        self.0.iter().flat_map(common).map(|member| choice.positions[member as usize])
    }
}

/// A list of different numbers, to be looked for in many sets.
pub(super) struct Choice {
    words: Vec<u64>,
    positions: Vec<u32>,
}

impl Choice {
    /// No set holds a number from `limit` on.
    pub fn new(list: &[u32], limit: usize) -> Self {
        let mut choice = Self { words: vec![0; limit.div_ceil(64)], positions: vec![0; limit] };
        for (&member, position) in list.iter().zip(0..) {
            choice.words[member as usize / 64] |= 1 << (member % 64);
            choice.positions[member as usize] = position;
        }
        choice
    }
}
