//! What the SAT solver takes on trust, checked on the netlist that it is given.
//!
//! The solver steps every register together, whatever its clock, and sees no memory at all.

use serde_json::Value;

/// Writes the registers and the memories of the flattened design, with the ports of the RAMs.
pub(super) const DUMP: &str = "design -push-copy; opt_expr -mux_undef -mux_bool -fine; \
    opt_reduce -fine; opt_expr -mux_undef -mux_bool -fine; opt_clean; \
    json -o netlist.json t:$memwr* %ci2:+[EN,Y] t:$mem* t:*dff* m:* w:clk i:* w:*.enable w:*.write w:*_address w:*.write_data; design -pop";

/// A RAM that a claim relies on, by the path of its instance.
#[derive(Clone, Debug)]
pub(super) struct Ram {
    pub path: String,
    pub address_bits: usize,
    /// The path of the signal that its whole stage waits for, if there is one.
    pub enable: Option<String>,
}

pub(super) struct Netlist(Value);

fn entries(map: &Value) -> impl Iterator<Item = (&String, &Value)> {
    map.as_object().into_iter().flatten()
}

fn list(bits: &Value) -> &[Value] {
    bits.as_array().map_or(&[], Vec::as_slice)
}

/// Yosys writes a parameter as a string of bits.
fn is_set(parameter: &Value) -> bool {
    parameter.as_str().is_some_and(|bits| bits.contains('1'))
}

impl Netlist {
    pub fn new(json: &str, top: &str) -> Option<Self> {
        let mut all: Value = serde_json::from_str(json).ok()?;
        Some(Self(all.get_mut("modules")?.get_mut(top)?.take()))
    }

    fn net(&self, name: &str) -> &[Value] {
        list(&self.0["netnames"][name]["bits"])
    }

    /// The cells of one kind, `$memwr` or `$memrd`, on a memory.
    fn ports(&self, memory: &str, kind: &str) -> Vec<&Value> {
        let of_memory = |cell: &&Value| {
            cell["type"].as_str().is_some_and(|name| name.starts_with(kind))
                && cell["parameters"]["MEMID"].as_str().and_then(|id| id.strip_prefix('\\'))
                    == Some(memory)
        };
        entries(&self.0["cells"]).map(|cell| cell.1).filter(of_memory).collect()
    }

    /// Refuses a register or a memory that is not on the rising edge of `clk`.
    pub fn check_clocks(&self) -> Result<(), String> {
        let strays = |(_, cell): &(&String, &Value)| {
            let parameters = &cell["parameters"];
            let clocked = match parameters.get("CLK_ENABLE") {
                Some(enable) => is_set(enable),
                None => parameters.get("CLK_POLARITY").is_some(),
            };
            let rising = is_set(&parameters["CLK_POLARITY"]);
            clocked && !(rising && list(&cell["connections"]["CLK"]) == self.net("clk"))
        };
        entries(&self.0["cells"]).find(strays).map_or(Ok(()), |(name, cell)| {
            let places = cell["attributes"]["src"].as_str().unwrap_or(name);
            let place =
                places.split('|').rfind(|place| place.starts_with("rtl/")).unwrap_or(places);
            Err(format!("the register at {place} is not clocked by the rising edge of clk"))
        })
    }

    /// Refuses a memory without a place for every address, and any of `rams` that is not a plain
    /// RAM of its size behind the ports that the lemmas speak of.
    pub fn check_memories(&self, rams: &[Ram]) -> Result<(), String> {
        let size = |memory: &Value| memory["size"].as_u64().unwrap_or(0);
        let memories = || entries(&self.0["memories"]);
        for (name, memory) in memories() {
            for port in self.ports(name, "$memwr") {
                let needed = 1 << list(&port["connections"]["ADDR"]).len().min(63);
                if size(memory) < needed || memory["start_offset"] != 0 {
                    let (first, size) = (&memory["start_offset"], size(memory));
                    return Err(format!(
                        "{name} has {size} words from address {first}, and needs {needed} from 0"
                    ));
                }
            }
        }
        for ram @ Ram { path, address_bits, .. } in rams {
            let mut words = 0;
            for (name, memory) in memories().filter(|it| it.0.starts_with(&format!("{path}."))) {
                self.check_wiring(ram, name, memory)?;
                words += 1u64 << self.net(&sibling(name, "write_address")).len();
            }
            let address = self.net(&format!("{path}.write_address"));
            if words < 1 << address_bits || address.len() != *address_bits {
                return Err(format!(
                    "{path} has {words} words, and needs {}",
                    1u64 << address_bits
                ));
            }
        }
        Ok(())
    }

    /// Whether `bit` is `write`, and also `enable` where there is one.
    fn is_gated(&self, bit: &[Value], write: &[Value], enable: Option<&[Value]>) -> bool {
        let Some(enable) = enable else { return bit == write };
        let joins = |(_, cell): (&String, &Value)| {
            let [a, b, s, y] = ["A", "B", "S", "Y"].map(|port| list(&cell["connections"][port]));
            let both = |first: &[Value], second: &[Value]| {
                [[first, second], [second, first]].contains(&[write, enable])
            };
            y == bit
                && ((cell["type"] == "$mux" && a == ["0"] && both(b, s))
                    || (["$and", "$logic_and"].iter().any(|and| cell["type"] == *and)
                        && both(a, b)))
        };
        (write == ["1"] && bit == enable) || entries(&self.0["cells"]).any(joins)
    }

    /// A memory of the RAM has some bits of every word, or is a bank that takes the low address bits.
    fn check_wiring(&self, ram: &Ram, name: &str, memory: &Value) -> Result<(), String> {
        let path = &ram.path;
        let addressed = |port: &Value, side: &str| {
            let own = self.net(&sibling(name, side));
            let outer = self.net(&format!("{path}.{side}"));
            let padded =
                own.strip_prefix(outer).is_some_and(|rest| rest.iter().all(|bit| bit == "0"));
            list(&port["connections"]["ADDR"]) == own && (outer.starts_with(own) || padded)
        };
        let plain = match (&self.ports(name, "$memwr")[..], &self.ports(name, "$memrd")[..]) {
            ([write], [read]) => {
                let enable = ram.enable.as_ref().map(|path| self.net(path));
                // With several banks, each has a write of its own.
                let is_all = self.net(&sibling(name, "write_address")).len() >= ram.address_bits;
                let writes = self.net(&if is_all {
                    format!("{path}.write")
                } else {
                    sibling(name, "write")
                });
                memory["width"] == self.net(&sibling(name, "write_data")).len()
                    && addressed(write, "write_address")
                    && addressed(read, "read_address")
                    && list(&write["connections"]["EN"])
                        .chunks(1)
                        .all(|bit| self.is_gated(bit, writes, enable))
            }
            _ => false,
        };
        plain
            .then_some(())
            .ok_or_else(|| format!("{name} is not wired to its ports as a plain RAM"))
    }
}

/// Another signal of the instance that has this memory, which may be within a generate block.
fn sibling(name: &str, other: &str) -> String {
    let levels = Vec::from_iter(name.split('.'));
    let instance =
        levels.iter().rposition(|level| level.starts_with("u_")).map_or(0, |last| last + 1);
    [&levels[..instance], &[other]].concat().join(".")
}
