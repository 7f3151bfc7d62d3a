//! What a core is held to.

/// Our own cores keep all of it. Another's must keep only what any encoder or decoder must.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub backpressure: bool,
    /// Whether `m_axis_tuser` has the symbols changed above its flag.
    pub count: bool,
    /// Whether frames take the clocks that the manifest states.
    pub timing: bool,
    /// A bit for each [`HouseRule`] that is required.
    house_rules: u8,
}

/// What our cores do, and a correct core need not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HouseRule {
    Malformed,
    TiedLast,
    ShortReset,
    FailedFrames,
    VerdictOnEveryBeat,
    SpareLanes,
}

impl HouseRule {
    pub const ALL: [Self; 6] = [
        Self::Malformed,
        Self::TiedLast,
        Self::ShortReset,
        Self::FailedFrames,
        Self::VerdictOnEveryBeat,
        Self::SpareLanes,
    ];

    pub fn describe(self) -> &'static str {
        match self {
            Self::Malformed => "recovers from an early tlast, and from a value outside the field",
            Self::TiedLast => "ends a full frame by its count, without tlast",
            Self::ShortReset => "needs one clock of reset, with tready and tvalid low",
            Self::FailedFrames => "gives a failed frame as it came, with a count of zero",
            Self::VerdictOnEveryBeat => {
                "gives the verdict on every beat, or with --cut-through zero until the last"
            }
            Self::SpareLanes => "gives zeros in spare lanes",
        }
    }
}

impl Rules {
    pub const OURS: Self = Self { backpressure: true, count: true, timing: true, house_rules: !0 };

    pub fn essential(backpressure: bool, count: bool) -> Self {
        Self { backpressure, count, timing: false, house_rules: 0 }
    }

    pub fn with(self, rule: HouseRule) -> Self {
        Self { house_rules: self.house_rules | 1 << rule as u8, ..self }
    }

    pub fn has(self, rule: HouseRule) -> bool {
        self.house_rules >> rule as u8 & 1 == 1
    }
}
