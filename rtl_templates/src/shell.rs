//! What lies between the ports of a core and its stages.

use crate::loops::Loop;

templates! {
    Reset "shell/reset.v" {}
    /// Marks the signals with these `names` for Yosys.
    Kept "shell/kept.v" { names: String, bits: Loop }
    /// `to` and `from` are a lane each.
    EachLane "shell/each_lane.v" { lanes: Loop, label: String, to: String, from: String }
}
