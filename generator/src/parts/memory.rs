//! ROMs, RAMs and queues.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::memory::Rom;
use cyclotome_rtl_templates::modules::{ECP5_RAM, QUEUE, RAM, STAGED_RAM};
use cyclotome_rtl_templates::{Timing, hex};

use super::counter::{lfsr, marked_counter};
use crate::hdl::{Instance, Module, bit, bus, concatenation};
use crate::options::Target;
use crate::target::DEVICE;

/// The bits of an ECP5's block RAM.
const ECP5_BITS: usize = 18 * 1024;

/// Whether a clocked table of this address width is block RAM.
pub(crate) fn is_block_rom(address_bits: usize) -> bool {
    address_bits > DEVICE.memory.logic_rom_bits
}

/// A table of constants.
pub(crate) struct Table {
    pub name: &'static str,
    pub header: &'static str,
    /// One for every address.
    pub words: Vec<Vec<bool>>,
}

impl Table {
    /// A module with the ports `address` and `data`, and a latency of one clock if it has any.
    pub fn rom(&self, timing: Timing) -> Module {
        rom(self.name, self.header, timing, &self.words)
    }

    /// Looks `address` up in a `module`. Returns what the word is called, which is `name` or a later
    /// copy of that, and its latency. It then comes from a register that is fast.
    pub fn look_up(
        &self,
        module: &mut Module,
        target: Option<Target>,
        address: &str,
        name: &str,
    ) -> (String, usize) {
        let (word, address_bits) = (bus(name, self.words[0].len()), bits(self.words.len() - 1));
        let block = module.timing.clocked && is_block_rom(address_bits);
        let wide =
            [36, 18, 9].get(address_bits.saturating_sub(9)).filter(|&&wide| word.bits <= wide);
        if let (true, Some(Target::Ecp5), Some(&wide)) = (block, target, wide) {
            module.comment(self.header);
            let padded =
                |word: &Vec<bool>| hex(&[&word[..], &vec![false; wide - word.len()]].concat());
            let spare = (ECP5_BITS > wide * self.words.len())
                .then(|| bus("", ECP5_BITS - wide * self.words.len()).zero());
            let contents =
                concatenation(spare.into_iter().chain(self.words.iter().rev().map(padded)));
            let table =
                Instance::library(ECP5_RAM, &[("WIDTH", word.bits), ("ADDRESS", address_bits)])
                    .parameter("CONTENTS", contents)
                    .labelled(self.name)
                    .wired([
                        ("write", "1'b0"),
                        ("write_address", &bus("", address_bits).zero()),
                        ("write_data", &word.zero()),
                    ]);
            module.instantiate(table.wired([
                ("read", "1'b1"),
                ("read_address", address),
                ("read_data", name),
            ]));
            return (name.into(), 2);
        }
        module.instantiate(
            Instance::of(self.rom(module.timing)).wired([("address", address), ("data", name)]),
        );
        if block {
            module.comment("A block RAM's output is slow, so it goes straight into a register.");
        }
        (module.delayed(&word, block.into()), 1 + usize::from(block))
    }
}

/// A table with the ports `address` and `data`. `words` has one word for every address.
pub(crate) fn rom(name: &str, header: &str, timing: Timing, words: &[Vec<bool>]) -> Module {
    table(name, header, timing, false, words)
}

fn table(name: &str, header: &str, timing: Timing, enable: bool, words: &[Vec<bool>]) -> Module {
    let (mut module, address_bits) = (Module::new(name, header, timing), bits(words.len() - 1));
    let mut data = bus("data", words[0].len()).output();
    // Vivado reads the attribute on the register, and Yosys on the case statement.
    let block = timing.clocked && is_block_rom(address_bits);
    data.attributes.extend(block.then(|| "rom_style = \"block\"".into()));
    module.ports([
        bit("clk").only_if(timing.clocked).input(),
        bit("read").only_if(enable).input(),
        bus("address", address_bits).input(),
        data.clone(),
    ]);
    module.reg(data.signal);
    module.logic(Rom {
        timing,
        guard: if enable { " if (read)" } else { "" },
        style: if block { "(* rom_style = \"block\" *) " } else { "" },
        address_bits,
        words: words.iter().map(|word| hex(word)).collect(),
    });
    module
}

/// A ROM that gives the words of `beats` in turn as `columns`, again and again.
pub(crate) fn columns(beats: Vec<Vec<bool>>) -> Module {
    let header =
        "The matrix columns of each lane, one clock after the step that begins their beat.";
    let (mut module, bits) = (Module::clocked("columns", header), beats[0].len());
    module.shared = true;
    module.ports([bit("step").input(), bus("columns", bits).output()]);
    marked_counter(
        &mut module,
        "beat",
        "step",
        &[("at_last", beats.len() - 1)],
        &[("state", "beat")],
    );
    module.ignore("last", &["at_last".into()]);
    module.ignore("reset", &Vec::from_iter((beats.len() == 1).then(|| "rst".into())));
    let states = lfsr(beats.len());
    let address =
        if beats.len() > 1 { "beat".into() } else { format!("{{{}{{!at_last}}}}", states.width) };
    let mut words = vec![vec![false; bits]; states.states() + 1];
    states.sequence().zip(beats).for_each(|(address, word)| words[address] = word);
    let header = "The columns of each beat, by the state of the LFSR that counts them.";
    let rom = Instance::of(table("rom", header, Timing::CLOCKED, true, &words));
    module.instantiate(rom.with("read", "step").with("address", address).with("data", "columns"));
    module
}

/// When a RAM gives its data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Read {
    /// On the clock after `read`.
    Registered,
    /// Without a clock, but never from a place that was written on the clock before.
    Settled,
    /// Without a clock, and from any place.
    Immediate,
}

/// 1 if a RAM with a clock on its output and this address width is to be block RAM, and else 0.
pub(crate) fn block(address_bits: usize) -> usize {
    (address_bits > DEVICE.memory.logic_ram_bits).into()
}

/// A RAM with one port to write and one to read.
pub(crate) fn ram(bits: usize, address_bits: usize, read: Read) -> Instance {
    let kind = match read {
        Read::Registered => &[("BLOCK", block(address_bits))][..],
        Read::Settled => &[("REGISTERED", 0), ("SETTLED", 1)],
        Read::Immediate => &[("REGISTERED", 0)],
    };
    Instance::library(RAM, &[&[("WIDTH", bits), ("ADDRESS", address_bits)], kind].concat())
        .with_ram("", address_bits)
}

/// The same with a second register, so that its data comes two reads later, and early in the clock.
pub(crate) fn staged_ram(target: Option<Target>, bits: usize, address_bits: usize) -> Instance {
    let (sizes, block) = ([("WIDTH", bits), ("ADDRESS", address_bits)], block(address_bits));
    let ram = match target {
        Some(Target::Ecp5) if block == 1 && 1 << address_bits <= ECP5_BITS => {
            Instance::library(ECP5_RAM, &sizes)
        }
        Some(Target::Ecp5) | None => {
            Instance::library(STAGED_RAM, &[&sizes[..], &[("BLOCK", block)]].concat())
        }
    };
    ram.with_ram("", address_bits)
}

/// A queue for so many `entries`, which is never read when it is empty, nor written when it is full.
pub(crate) fn queue(name: &str, bits: usize, entries: usize, read: Read) -> Instance {
    let (places, settled) = (lfsr(entries + 1), read == Read::Settled);
    let parameters = [
        ("WIDTH", bits),
        ("ADDRESS", places.width),
        ("TAPS", places.taps),
        ("SETTLED", settled.into()),
    ];
    Instance::library(QUEUE, &parameters)
        .labelled(name)
        .with_ram("u_ram", places.width)
        .unread(&["last_place", "holding"])
}

/// The clocks from a word into `fifo.v` to that word out.
pub(crate) const FIFO_LATENCY: usize = 3;

/// The parameters of these names that give a `fifo.v` at least `depth` words: its address, its taps and its kind.
pub(crate) fn fifo(names: [&'static str; 3], depth: usize) -> [(&'static str, usize); 3] {
    let places = lfsr(depth + 1);
    [(names[0], places.width), (names[1], places.taps), (names[2], block(places.width))]
}
