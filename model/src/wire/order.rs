//! The order in which the symbols of a word are sent.

/// Each is a permutation of the plain order: the message and then the checks, highest power first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// The plain order.
    #[default]
    MessageFirst,
    /// The check symbols and then the message, each in its plain order.
    ParityFirst,
    /// All of it backwards.
    Reversed,
}

impl Order {
    pub(crate) const ALL: [Self; 3] = [Self::MessageFirst, Self::ParityFirst, Self::Reversed];

    /// Its value of the key `order`.
    pub fn name(self) -> &'static str {
        match self {
            Self::MessageFirst => "message-first",
            Self::ParityFirst => "parity-first",
            Self::Reversed => "reversed",
        }
    }

    /// Puts a word with so many check symbols from the plain order into this one. A message has none.
    pub fn arrange<T>(self, word: &mut [T], checks: usize) {
        match self {
            Self::MessageFirst => {}
            Self::ParityFirst => word.rotate_right(checks),
            Self::Reversed => word.reverse(),
        }
    }

    /// The way back.
    pub fn restore<T>(self, word: &mut [T], checks: usize) {
        self.arrange(word, word.len() - checks);
    }

    /// Where a symbol of a word of this `length` stands in the plain order.
    pub fn plain_index(self, index: usize, length: usize, checks: usize) -> usize {
        match self {
            Self::MessageFirst => index,
            Self::ParityFirst => (index + length - checks) % length,
            Self::Reversed => length - 1 - index,
        }
    }

    /// The index at which the message starts.
    pub fn message_start(self, checks: usize) -> usize {
        if self == Self::MessageFirst { 0 } else { checks }
    }
}
