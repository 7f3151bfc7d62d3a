//! Delay lines, in the cheapest kind of storage for their size.

use super::counter::marked_counter;
use super::memory::{Read, ram};
use crate::hdl::{Instance, Module, Signal, bit, bus, slice};
use crate::target::DEVICE;

/// What to call `signal` so many steps later. An empty `step` is every clock.
pub(crate) fn add(module: &mut Module, signal: &Signal, steps: usize, step: &str) -> String {
    let delayed = format!("{}_delayed", signal.name);
    if steps <= DEVICE.memory.register_delay_clocks
        || steps * signal.bits <= DEVICE.memory.register_delay_bits
    {
        return in_registers(module, signal, steps, step);
    }
    let line = line(&format!("{}_delay", signal.name), signal.bits, steps, !step.is_empty());
    let line = Instance::of(line).with("entering", &signal.name).with("step", step);
    module.instantiate(line.with("delayed", &delayed));
    delayed
}

/// The same without RAM.
pub(crate) fn in_registers(
    module: &mut Module,
    signal: &Signal,
    steps: usize,
    step: &str,
) -> String {
    registers(module, signal, module.resolve(&signal.name), steps, step)
}

fn registers(
    module: &mut Module,
    signal: &Signal,
    from: String,
    steps: usize,
    step: &str,
) -> String {
    (1..=steps).fold(from, |before, i| {
        let name = format!("{}_{i}", signal.name);
        module.registers([signal.renamed(&name).takes(before).when(step)]);
        name
    })
}

fn line(name: &str, bits: usize, steps: usize, stepped: bool) -> Module {
    let unit = if stepped { "steps" } else { "clocks" };
    let mut module = Module::clocked(name, format!("A delay of {steps} {unit}."));
    let (entering, step) = (bus("entering", bits), if stepped { "step" } else { "" });
    module.ports([
        bit("step").only_if(stepped).input(),
        entering.clone().input(),
        bus("delayed", bits).output(),
    ]);
    // A clock or two more are cheaper as registers than as another pass.
    let passes = (steps - 2).div_ceil(DEVICE.memory.lut_ram_pass);
    let result = if passes > 2 && passes * bits > DEVICE.memory.lut_ram_pass_bits {
        in_block_ram(&mut module, bits, steps, step)
    } else {
        let each = DEVICE.memory.lut_ram_pass.min(steps / passes);
        let last = in_lut_ram(&mut module, bits, passes, each, step);
        registers(&mut module, &entering.renamed("rest"), last, steps - passes * each, step)
    };
    module.assign("delayed", result);
    module
}

/// The RAM of a ring whose `place` moves on with every step, and the width of that.
fn ring(
    module: &mut Module,
    bits: usize,
    places: usize,
    step: &str,
    read: Read,
) -> (Instance, usize) {
    let step = if step.is_empty() { "1'b1" } else { step };
    let width = marked_counter(
        module,
        "place",
        step,
        &[("unused_last", places - 1)],
        &[("state", "place")],
    )
    .width;
    let ram = ram(bits, width, read)
        .with("write", step)
        .with("read", step)
        .with("read_address", "place")
        .with("read_data", "oldest");
    (ram, width)
}

fn in_lut_ram(module: &mut Module, bits: usize, passes: usize, each: usize, step: &str) -> String {
    module.header += " Each place of a ring is read just before it is written again.";
    let (passed, mut written) = (bus("passed", passes * bits), "entering".to_owned());
    let (ram, _) = ring(module, passed.bits, each - 1, step, Read::Settled);
    module.reg(passed.clone());
    if passes > 1 {
        module.header +=
            &format!(" A word goes round {passes} times, in one column after another.");
        written = format!("{{{}, entering}}", slice(&passed, 0, passed.bits - bits));
    }
    module.instantiate(ram.with("write_address", "place").with("write_data", written));
    module.registers([passed.clone().takes("oldest").when(step)]);
    slice(&passed, passed.bits - bits, bits)
}

fn in_block_ram(module: &mut Module, bits: usize, steps: usize, step: &str) -> String {
    module.header += " Each place of a ring is written a step after it is read.";
    let (ram, width) = ring(module, bits, steps - 1, step, Read::Registered);
    module.registers([bus("emptied", width).takes("place").when(step)]);
    module.instantiate(ram.with("write_address", "emptied").with("write_data", "entering"));
    module.registers([bus("passed", bits).takes("oldest").when(step)]);
    "passed".into()
}
