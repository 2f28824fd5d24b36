//! The patterns of `LIKE`.

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    /// `%`
    Any,
    /// `_`
    One,
    Letter(char),
}

pub(super) struct Pattern(Vec<Piece>);

impl Pattern {
    /// `None` if `text` ends in its `escape`.
    pub fn new(text: &str, escape: Option<char>) -> Option<Self> {
        let mut pieces = Vec::new();
        let mut letters = text.chars();
        while let Some(letter) = letters.next() {
            pieces.push(match letter {
                _ if Some(letter) == escape => Piece::Letter(letters.next()?),
                '%' => Piece::Any,
                '_' => Piece::One,
                _ => Piece::Letter(letter),
            });
        }
        Some(Self(pieces))
    }

    /// On a mismatch only the last `%` need take more, so this costs at most the product of the
    /// lengths.
    pub fn matches(&self, text: &str, same: impl Fn(char, char) -> bool) -> bool {
        let letters: Vec<char> = text.chars().collect();
        let mut piece = 0;
        let mut at = 0;
        let mut retry = None;
        while at < letters.len() {
            let fits = match self.0.get(piece) {
                Some(Piece::Any) => {
                    piece += 1;
                    retry = Some((piece, at + 1));
                    continue;
                }
                Some(Piece::One) => true,
                Some(&Piece::Letter(letter)) => same(letter, letters[at]),
                None => false,
            };
            if fits {
                piece += 1;
                at += 1;
            } else if let Some(next) = retry {
                (piece, at) = next;
                retry = Some((piece, at + 1));
            } else {
                return false;
            }
        }
        self.0[piece..].iter().all(|&rest| rest == Piece::Any)
    }
}
