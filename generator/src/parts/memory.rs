//! ROMs, RAMs and queues.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::buffer::Queue;
use cyclotome_rtl_templates::counter::Advance;
use cyclotome_rtl_templates::memory::{Banks, Rom, Write};
use cyclotome_rtl_templates::{Loop, Timing, hex};

use super::counter::{counter, lfsr};
use crate::hdl::{Instance, MAX_VARIABLE_BITS, Memory, Module, bit, bus};
use crate::target::DEVICE;

/// Whether a clocked table of this address width is block RAM.
pub(crate) fn is_block_rom(address_bits: usize) -> bool {
    address_bits > DEVICE.memory.logic_rom_bits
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
    counter(&mut module, "beat", "step", beats.len(), "at_last", &[]);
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

/// A RAM with one port to write and one to read.
pub(crate) fn ram(name: &str, bits: usize, address_bits: usize, read: Read) -> Module {
    let (mut module, data) = (Module::new(name, "", Timing::CLOCKED), bus("read_data", bits));
    module.ram = Some(address_bits);
    module.ports([bit("clk").input()]);
    module.ports([
        bit("write").input(),
        bus("write_address", address_bits).input(),
        bus("write_data", bits).input(),
    ]);
    module.ports([
        bit("read").only_if(read == Read::Registered).input(),
        bus("read_address", address_bits).input(),
        data.clone().output(),
    ]);
    let most = (MAX_VARIABLE_BITS / bits).ilog2() as usize;
    if address_bits > most {
        // The outputs of all banks are a variable too, so a bank may itself have banks.
        let low = most.max(address_bits.saturating_sub(most.min(5)));
        return in_banks(module, bits, address_bits, low, read);
    }

    let style = if address_bits > DEVICE.memory.logic_ram_bits { "block" } else { "auto" };
    let (header, attributes) = match read {
        Read::Registered => (
            "A RAM that gives its data a clock after the read. What is read from a place on the clock on \
             which it is written is never used, so no tool need add bypass logic.",
            format!(
                r#"ram_style = "{style}", no_rw_check, ramstyle = "no_rw_check", syn_ramstyle = "no_rw_check""#
            ),
        ),
        Read::Immediate => (
            "A small RAM that is read without a clock. A word may be used on the clock after it is written.",
            // With `no_rw_check`, an MLAB may still give the old word then.
            r#"ram_style = "auto", ramstyle = "MLAB""#.into(),
        ),
        Read::Settled => (
            "A small RAM that is read without a clock. No word is used on the clock after it is written, so \
             no tool need add bypass logic.",
            r#"ram_style = "auto", ramstyle = "MLAB, no_rw_check""#.into(),
        ),
    };
    module.header = header.into();
    module.comment("`ram_style` is for Vivado and Yosys, and `ramstyle` for Quartus. Each tool ignores the others.");
    module.memory(Memory { word: bus("words", bits), depth: 1 << address_bits, attributes });
    module.logic(Write {});
    match read {
        Read::Registered => module.registers([data.takes("words[read_address]").when("read")]),
        Read::Settled | Read::Immediate => module.assign("read_data", "words[read_address]"),
    }
    module
}

fn in_banks(
    mut module: Module,
    bits: usize,
    address_bits: usize,
    low: usize,
    read: Read,
) -> Module {
    module.header =
        "A RAM in banks, because Vivado takes no variable of more than a million bits.".into();
    module.logic(Banks { bits, address_bits, low });
    module.wire(bus("bank_data", bits << (address_bits - low)));
    let within = |address: &str| format!("{address}[{}:0]", low - 1);
    let bank = Instance::of(ram("bank", bits, low, read))
        .with("write", "writing")
        .with("write_address", within("write_address"))
        .with("read_address", within("read_address"))
        .with("read_data", "bank_data");
    let shared = ["write_address", "write_data", "read", "read_address"];
    module
        .instantiate(bank.repeated_sharing(Loop::new("bank", 1 << (address_bits - low)), &shared));

    let mut chosen = format!("read_address[{}:{low}]", address_bits - 1);
    if read == Read::Registered {
        module.registers([bus("read_bank", address_bits - low).takes(chosen).when("read")]);
        chosen = "read_bank".into();
    }
    module.assign("read_data", format!("bank_data[{chosen}*BITS +: BITS]"));
    module
}

/// Adds the pointers and the RAM of a queue for `entries` words. `signals` are its push, tail, pop and head.
pub(crate) fn add_queue(
    module: &mut Module,
    bits: usize,
    entries: usize,
    signals: [&'static str; 4],
    read: Read,
) {
    let ([push, tail, pop, head], lfsr) = (signals, lfsr(entries + 1));
    module.header +=
        &format!("\nIt has room for {}, and at most {entries} can be needed.", lfsr.states() - 1);
    module.function(Advance { name: "place", lfsr });
    ["write_pointer", "read_pointer"]
        .into_iter()
        .for_each(|name| module.reg(bus(name, lfsr.width)));
    module.logic(Queue { bits: lfsr.width, push, pop });
    let ram = Instance::of(ram("ram", bits, lfsr.width, read))
        .with("write", push)
        .with("write_address", "write_pointer")
        .with("write_data", tail)
        .with("read_address", "read_pointer")
        .with("read_data", head);
    module.instantiate(ram);
}

/// A queue that is never read when it is empty, nor written when it is full.
pub(crate) fn queue(name: &str, header: &str, bits: usize, entries: usize, read: Read) -> Instance {
    let mut module = Module::clocked(name, header);
    module.ports([
        bit("push").input(),
        bus("tail", bits).input(),
        bit("pop").input(),
        bus("head", bits).output(),
    ]);
    add_queue(&mut module, bits, entries, ["push", "tail", "pop", "head"], read);
    Instance::of(module)
}
