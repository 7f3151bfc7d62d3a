//! Signals, ports and registers. A signal without bits is left out of whatever it is put in, which
//! is how an option that is off leaves no trace.

/// The largest variable that Vivado takes, be it a vector or a memory.
pub(crate) const MAX_VARIABLE_BITS: usize = 1_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Signal {
    pub name: String,
    pub bits: usize,
    /// The index of its lowest bit; `None` for a scalar.
    pub lowest: Option<usize>,
    pub comment: String,
}

pub(crate) fn bit(name: impl Into<String>) -> Signal {
    Signal { lowest: None, ..bus(name, 1) }
}

pub(crate) fn bus(name: impl Into<String>, bits: usize) -> Signal {
    Signal { name: name.into(), bits, lowest: Some(0), comment: String::new() }
}

impl Signal {
    pub fn only_if(self, present: bool) -> Self {
        Self { bits: if present { self.bits } else { 0 }, ..self }
    }

    pub fn about(self, comment: impl Into<String>) -> Self {
        Self { comment: comment.into(), ..self }
    }

    /// A signal of the same shape.
    pub fn renamed(&self, name: impl Into<String>) -> Self {
        Self { name: name.into(), comment: String::new(), ..self.clone() }
    }

    /// So many of it side by side, the first lowest.
    pub fn times(&self, copies: usize) -> Self {
        Self { bits: copies * self.bits, lowest: Some(0), ..self.clone() }
    }

    /// A number of its width.
    pub fn number(&self, value: usize) -> String {
        format!("{}'d{value}", self.bits)
    }

    pub fn zero(&self) -> String {
        self.lowest.map_or("1'b0".into(), |_| format!("{}'d0", self.bits))
    }

    pub fn input(self) -> Port {
        Port { signal: self, input: true, attributes: Vec::new() }
    }

    pub fn output(self) -> Port {
        Port { input: false, ..self.input() }
    }

    /// The register that takes this value on every clock.
    pub fn takes(self, next: impl Into<String>) -> Register {
        Register { signal: self, next: next.into(), enable: None, reset: None }
    }

    /// `[7:0]`, or nothing for a scalar.
    pub(super) fn range(&self) -> String {
        self.lowest.map_or(String::new(), |low| format!("[{}:{low}]", low + self.bits - 1))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub signal: Signal,
    pub input: bool,
    pub attributes: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub(super) signal: Signal,
    pub(super) next: String,
    pub(super) enable: Option<String>,
    /// The condition and the value. It overrides the enable.
    pub(super) reset: Option<(String, String)>,
}

impl Register {
    /// An empty condition is always true.
    pub fn when(self, enable: &str) -> Self {
        Self { enable: Some(enable.to_owned()).filter(|enable| !enable.is_empty()), ..self }
    }

    pub fn set_by(self, condition: &str, value: impl Into<String>) -> Self {
        Self { reset: Some((condition.into(), value.into())), ..self }
    }

    /// Cleared by `rst`.
    pub fn reset(self) -> Self {
        let zero = self.signal.zero();
        self.set_by("rst", zero)
    }
}

/// `len` bits of a vector from bit `from`, with zeros where it has no more.
pub(crate) fn slice(vector: &Signal, from: usize, len: usize) -> String {
    let (name, there) = (&vector.name, vector.bits.saturating_sub(from).min(len));
    let part = match there {
        0 => return format!("{len}'d0"),
        _ if there == vector.bits => name.clone(),
        1 => format!("{name}[{from}]"),
        _ => format!("{name}[{}:{from}]", from + there - 1),
    };
    if there == len { part } else { format!("{{{}'d0, {part}}}", len - there) }
}

/// Expressions side by side, the first highest.
pub(crate) fn concatenation(parts: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(parts)[..] {
        [only] => only.clone(),
        all => format!("{{{}}}", all.join(", ")),
    }
}

/// `then` where a condition holds, and else `otherwise`.
pub(crate) fn choice(condition: &str, then: &str, otherwise: &str) -> String {
    if then == otherwise { then.into() } else { format!("{condition} ? {then} : {otherwise}") }
}
