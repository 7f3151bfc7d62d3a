//! Every option, once. The command line, the keys of suites, the manifest, Python's keywords and
//! the random configurations all follow from this table.

use cyclotome_model::DecoderOptions;
use serde::{Deserialize, Serialize};

use super::flag::{Arity, Flag, Group};
use super::output::Output;
use super::target::Target;

/// Each row is the help of an option; its field, with a type and a default unless the model has
/// those; its group, flag and the name of its value; and how random configurations draw it.
macro_rules! options {
    ($(
        #[doc = $help:literal]
        $($inner:ident . $shared:ident)? $([$field:ident: $type:ty = $default:expr])?
        => $group:ident $name:literal $value:literal $(, one in $odds:literal: $samples:expr)?;
    )*) => {
        /// The choices for a [`Core`](crate::Core). Start from `default()` and set fields.
        ///
        /// ```
        /// let mut options = cyclotome_generator::Options::default();
        /// (options.lanes, options.cut_through) = (4, true);
        /// assert_eq!(options.arguments(), ["--lanes", "4", "--cut-through"]);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[doc = $help] pub $field: $type,)?)*
            /// The choices that the model shares.
            #[serde(flatten)]
            pub decoding: DecoderOptions,
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($($field: $default,)?)* decoding: DecoderOptions::default() }
            }
        }

        /// In the order in which [`Options::arguments`] gives them.
        pub const FLAGS: &[Flag<Options>] = &[$(Flag {
            key: stringify!($($shared)? $($field)?),
            name: $name,
            value_name: $value,
            help: $help.trim_ascii(),
            group: Group::$group,
            odds: [$($odds,)? 1][0],
            samples: |_code| {
                let all: &[Vec<String>] = &[$(texts(_code, $samples))?];
                all.concat()
            },
            field: |options| &mut options.$($inner.$shared)? $($field)?,
        }),*];
    };
}

/// `samples` is given n and k.
fn texts<I: IntoIterator<Item: ToString>>(
    code: &cyclotome_model::Code,
    samples: fn(usize, usize) -> I,
) -> Vec<String> {
    samples(code.n(), code.k()).into_iter().map(|it| it.to_string()).collect()
}

fn on(_: usize, _: usize) -> [bool; 1] {
    [true]
}

options! {
    /// The prefix of every module and file; by default it is made from the code.
    [name: Option<String> = None] => Hardware "name" "NAME";
    /// The symbols that pass in one clock, up to a whole codeword.
    [lanes: usize = 1] => Hardware "lanes" "P", one in 1: |n, _| [1, 1, 1, 2, 2, 3, 4, 5, 8, n / 3, n.div_ceil(2), n - 1, n, n];
    /// In place of `--lanes`: make tdata N bytes wide, and pack the symbols into those as `encode --binary` does.
    [bus_bytes: Option<usize> = None] => Hardware "bus-bytes" "N", one in 3: |n, _| [1, 1, 2, 3, 4, 8, n.div_ceil(8), n / 2];
    /// Mix I codewords into each frame, symbol by symbol, so that a long burst of errors is spread over them.
    [interleave: usize = 1] => Hardware "interleave" "I", one in 3: |_, _| [2, 3, 5];
    /// The algorithm that locates the errors: Berlekamp-Massey or Euclid. Both correct the same.
    decoding.solver => Decoding "solver" "auto|bm|eea", one in 2: |_, _| ["bm", "eea"];
    /// Find errors by algebra or in a table (meggitt); auto takes the one that corrects more.
    decoding.decoder => Decoding "decoder" "auto|algebraic|meggitt", one in 16: |_, _| ["meggitt"];
    /// Correct at most T errors in a codeword. More of those beyond are then detected.
    decoding.correct => Decoding "correct" "T", one in 8: |_, _| 0..3;
    /// Correct any damage that lies within B symbols in a row, in place of scattered errors.
    decoding.burst => Decoding "burst" "B", one in 6: |n, k| 1..=(n - k).div_ceil(2);
    /// What the decoder gives: the corrected message, all of the corrected codeword, or only the errors.
    [output: Output = Output::Message] => Hardware "output" "message|codeword|errors", one in 1: |_, _| ["message", "message", "codeword", "codeword", "errors"];
    /// With `--variable-length`, the shortest codeword that must run at full speed; by default a quarter of the longest.
    [min_length: Option<usize> = None] => Hardware "min-length" "SYMBOLS", one in 2: |n, k| n - k + 1..=n;
    /// The longest latency that the decoder may have, in clocks. The command line also takes a time, such as 2us.
    [max_latency: Option<usize> = None] => Hardware "max-latency" "CLOCKS|TIME";
    /// Your clock rate, for rates, times and the constraint files; by default 100. Without it, `synth` aims at 400.
    [clock_mhz: Option<f64> = None] => Hardware "clock-mhz" "F";
    /// Tune the cores for this family of FPGAs, whose primitives they then use; by default they suit any.
    [target: Option<Target> = None] => Hardware "target" "ecp5", one in 4: |_, _| ["ecp5"];
    /// Carry a tag of W bits through with each frame, on tid.
    [sideband: usize = 0] => Hardware "sideband" "W", one in 6: |_, _| 1..40;
    /// A further code for the same cores. An input then chooses the code of each frame.
    [modes: Vec<String> = Vec::new()] => Hardware "mode" "CODE";
    /// Start a frame's output before it is known whether it failed. That saves a frame of latency, and memory.
    [cut_through: bool = false] => Hardware "cut-through" "", one in 2: on;
    /// Put the earliest symbol in the highest lane.
    [msb_first: bool = false] => Hardware "msb-first" "", one in 4: on;
    /// Let the receiver mark symbols that it knows to be unreliable. Each then counts as half an error.
    decoding.erasures => Decoding "erasures" "", one in 4: on;
    /// Let tlast and tkeep end a frame at any length up to that of the code.
    [variable_length: bool = false] => Hardware "variable-length" "", one in 5: on;
    /// Make modules without a clock, which take a whole word at once, as for a memory.
    [combinational: bool = false] => Hardware "combinational" "", one in 4: on;
    /// Add an output that shows what was corrected in each symbol.
    [error_mask: bool = false] => Hardware "error-mask" "", one in 4: on;
    /// Add an output that counts the bits changed from 0 to 1, and from 1 to 0.
    [bit_errors: bool = false] => Hardware "bit-errors" "", one in 5: on;
    /// Pad tdata to whole bytes.
    [byte_align: bool = false] => Hardware "byte-align" "", one in 5: on;
    /// Put all modules of a core into one file.
    [single_file: bool = false] => Hardware "single-file" "";
    /// Add a wrapper for rust-hdl designs.
    [rust_hdl: bool = false] => Files "rust-hdl" "";
    /// Add a VHDL package with the components and their constants; the cores stay Verilog.
    [vhdl: bool = false] => Files "vhdl" "";
    /// Add Amaranth components.
    [amaranth: bool = false] => Files "amaranth" "";
    /// Add LiteX stream modules.
    [litex: bool = false] => Files "litex" "";
}

impl Options {
    /// The arguments that give these options on the command line.
    pub fn arguments(&self) -> Vec<String> {
        // A bus of bytes decides the lanes.
        let given = Self { lanes: self.bus_bytes.map_or(self.lanes, |_| 1), ..self.clone() };
        let words = |flag: &Flag<Self>| {
            let with = |value| {
                [Some(format!("--{}", flag.name)), (flag.arity() != Arity::Switch).then_some(value)]
            };
            Vec::from_iter(flag.values(&given).into_iter().flat_map(with).flatten())
        };
        FLAGS.iter().flat_map(words).collect()
    }
}
