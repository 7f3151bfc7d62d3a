//! What logic, memory and wires cost on a device. Every choice between two ways to build the same
//! thing asks here. The figures were measured on a Lattice ECP5, and suit most FPGAs.

use std::ops::RangeInclusive;

/// The costs that the generator builds for.
pub(crate) const DEVICE: Device = ECP5;

pub(crate) struct Device {
    /// The inputs of a LUT.
    pub lut_inputs: usize,
    pub memory: Memory,
    pub clock: Clock,
    pub solver: Solver,
    pub encoder: Encoder,
    pub calibration: Calibration,
}

/// What place and route makes of the generator's estimates.
pub(crate) struct Calibration {
    /// The clock rate that a streaming core reaches, and one that is large or has long paths.
    pub mhz: f64,
    pub slow_mhz: f64,
    pub large_luts: usize,
}

/// Where one kind of storage becomes cheaper than another.
pub(crate) struct Memory {
    /// Tables and RAMs of up to these address widths are left to logic.
    pub logic_rom_bits: usize,
    pub logic_ram_bits: usize,
    /// The widest address of a table. A wider key is hashed, and a wider element is inverted by products.
    pub table_bits: usize,
    /// The LUTs that are as dear as a block RAM which only holds a table.
    pub block_luts: usize,
    /// Up to this many checks, a set of syndromes is smaller as a truth table than as comparisons.
    pub truth_table_bits: usize,
    /// Up to this many clocks, or this many bits in all, a delay is a row of registers.
    pub register_delay_clocks: usize,
    pub register_delay_bits: usize,
    /// The clocks of one pass through a LUT RAM and the register after it.
    pub lut_ram_pass: usize,
    /// The most bits that several such passes may have side by side. More is left to block RAM.
    pub lut_ram_pass_bits: usize,
    /// With so many lanes, not every lane's logic can lie beside a block RAM of its own.
    pub far_lanes: usize,
}

/// How much fits between two registers, and still routes.
pub(crate) struct Clock {
    /// The largest decoder, by its estimate in LUTs, that one enable can stop.
    pub lockstep_luts: usize,
    /// The lanes that are counted.
    pub counted_lanes: usize,
    /// The bits of a beat whose sum over the lanes fits into the syndromes' feedback loop.
    pub loop_bits: usize,
    /// The bits of narrow symbols that are summed.
    pub summed_bits: usize,
    /// The lanes of a group whose sums are shared symbol by symbol.
    pub shared_lanes: usize,
    /// The groups of lanes whose sums go straight into that loop. More are first gathered, so many
    /// at a time, as their wires come from too far.
    pub loop_groups: usize,
    pub gathered_groups: usize,
    /// Syndromes of more digits than this take up to so many groups, to keep each small.
    pub near_digits: usize,
    pub small_groups: usize,
    /// The inputs times the lanes of one network of the search. More lanes go in groups.
    pub search_group_size: usize,
    /// A group's own copy of the registers costs about two lanes, so it has at least some; and with
    /// too many, each bit of that copy goes too far.
    pub search_group_lanes: RangeInclusive<usize>,
    pub search_groups: usize,
}

pub(crate) struct Solver {
    /// The most clocks of a digit-serial product. More would save little.
    pub phases: usize,
    /// The shared factors reach so many lanes soon enough for a whole product. With more, only two
    /// LUTs lie between them and the next register.
    pub near_lanes: usize,
    /// From so many rows on, they are kept in LUT RAM. With fewer, flip-flops cost nothing.
    pub ram_rows: usize,
    /// A link with fewer rows has no time to invert in logic at the full clock rate. It takes a table,
    /// unless the links are more than so many: tables lie in rows, and would draw the chain apart.
    pub table_rows: usize,
    pub table_links: usize,
    /// The rows of a member of a bank. With fewer its multipliers cannot be pipelined; with more the
    /// members are many, and each has cells of its own.
    pub bank_rows: RangeInclusive<usize>,
    /// The bits of an array from which one solver with a row or with two is too slow: each bit of a
    /// discrepancy then drives hundreds of LUTs.
    pub bank_bits: [usize; 2],
}

pub(crate) struct Encoder {
    /// With a feedback of so many bits, the register holds the sums within each of its groups.
    /// Three of those fill a LUT with the remainder.
    pub summed_bits: RangeInclusive<usize>,
    /// With so many, the sums come after the register. Yosys must keep them, or it may copy them into wide LUTs.
    pub kept_bits: RangeInclusive<usize>,
    /// From so many nested codes on, filters in a row are smaller than a network for each, though slower.
    pub cascaded_codes: usize,
    /// From this many bits a beat times check bits, division is too slow and too tangled to route.
    pub division_size: usize,
    /// Within so many steps of interpolation the message waits in a single LUT RAM, which is worth
    /// steps of up to this width.
    pub few_steps: usize,
    pub cheap_width: usize,
    /// A narrower beat is cheaper to delay, and so is worth less of the dense network of a step.
    pub lanes_a_width: usize,
}

impl Device {
    /// The inputs that a LUT has left beside one that it passes on.
    pub const fn lut_group(&self) -> usize {
        self.lut_inputs - 1
    }

    /// The LUTs of a general multiplier of so many digits.
    pub const fn multiplier_luts(&self, digits: usize) -> usize {
        3 * digits * digits / self.lut_inputs
    }
}

const ECP5: Device = Device {
    lut_inputs: 4,
    memory: Memory {
        logic_rom_bits: 6,
        logic_ram_bits: 5,
        table_bits: 12,
        block_luts: 40,
        truth_table_bits: 10,
        register_delay_clocks: 5,
        register_delay_bits: 20,
        lut_ram_pass: 16,
        lut_ram_pass_bits: 128,
        far_lanes: 8,
    },
    clock: Clock {
        lockstep_luts: 4_000,
        counted_lanes: 16,
        loop_bits: 32,
        summed_bits: 64,
        shared_lanes: 6,
        loop_groups: 4,
        gathered_groups: 3,
        near_digits: 256,
        small_groups: 12,
        search_group_size: 2800,
        search_group_lanes: 8..=20,
        search_groups: 16,
    },
    solver: Solver {
        phases: 4,
        near_lanes: 2,
        ram_rows: 7,
        table_rows: 6,
        table_links: 6,
        bank_rows: 3..=6,
        bank_bits: [100, 256],
    },
    encoder: Encoder {
        summed_bits: 4..=9,
        kept_bits: 10..=12,
        cascaded_codes: 4,
        division_size: 16_000,
        few_steps: 10,
        cheap_width: 3,
        lanes_a_width: 8,
    },
    calibration: Calibration { mhz: 150.0, slow_mhz: 110.0, large_luts: 6_000 },
};
