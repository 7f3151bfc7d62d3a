//! Hands each frame to the engine of its mode, and takes the results in the same order.

use cyclotome_rtl_templates::hex;

use crate::hdl::{Instance, Module, Record, Signal, bit, bus};
use crate::parts::memory::{Read, add_queue};
use crate::parts::mode_table::ModeTable;
use crate::stream::facts::{Invariant, Place};
use crate::stream::stage::Stage;

pub(crate) struct Switch {
    /// Has a row for every mode.
    pub table: ModeTable,
    /// The engine of each mode, and the beats of its longest input.
    pub engines: Vec<usize>,
    pub beats: Vec<usize>,
    pub sideband: usize,
    /// The most frames that are under way at line rate.
    pub frames: usize,
}

impl Switch {
    /// A bit for each engine.
    pub fn flags(&self, name: &str) -> Signal {
        bus(name, self.engines.iter().max().map_or(1, |last| last + 1))
    }

    fn marks(&self, module: &mut Module, mode: &str) -> String {
        let engines = self.flags("engine");
        let mark =
            |&own: &usize| hex(&Vec::from_iter((0..engines.bits).map(|engine| engine == own)));
        self.table.literals(module, &engines, mode, &Vec::from_iter(self.engines.iter().map(mark)))
    }

    pub fn stage(&self) -> Stage {
        let header = "Follows the frames into the engines and out of them. What is read with a frame's first beat waits in \
            a queue until its last beat has left, and so the results stay in order.";
        let (mut module, table) = (Module::clocked("switch", header), &self.table);
        let (id, none) = (bus("s_axis_tid", self.sideband), self.flags("none").zero());
        let given = Record::new([id.clone(), table.mode("s_axis_mode")]);
        let handshake = [
            bit("s_axis_tvalid").input(),
            bit("s_axis_tready").output(),
            bit("s_axis_tlast").input(),
        ];
        module.ports(given.fields().iter().map(|it| it.clone().input()).chain(handshake));
        module.ports([
            self.flags("engines_in_valid").output(),
            self.flags("engines_in_ready").input(),
        ]);
        module.ports([
            self.flags("serving").about("marks the engine that has the oldest frame").output(),
            bit("leaving").about("the last beat of that frame is taken").input(),
        ]);
        let oldest = Record::new([id.renamed("result_id"), table.mode("result_mode")]);
        module.ports(oldest.fields().iter().map(|it| it.clone().output()));

        module.define(bit("step"), "s_axis_tvalid && s_axis_tready");
        let last = Vec::from_iter(self.beats.iter().map(|beats| beats - 1));
        let counter =
            table.count_input(&mut module, "(at_last || s_axis_tlast)", &[("last", last)]);
        module.define(bit("entering"), "step && first");
        module.wire(given.signal("given"));
        module.assign("given", given.names());
        add_queue(
            &mut module,
            given.bits(),
            self.frames,
            ["entering", "given", "leaving", "oldest"],
            Read::Immediate,
        );
        oldest.unpack(&mut module, "oldest", |_| true);

        let fills = "entering && next_place(next_place(write_pointer)) == read_pointer";
        module.registers([bit("room").takes(format!("rst || leaving || (room && !({fills}))"))]);
        let (chosen, held, serving) = (
            self.marks(&mut module, "mode"),
            self.marks(&mut module, "held_mode"),
            self.marks(&mut module, "result_mode"),
        );
        let (mut free, mut ready) = ("room", "engines_in_ready".to_owned());
        if self.flags("engines").bits > 1 {
            module.comment("A frame starts when every engine is ready, so that tready does not depend on its mode.");
            (free, ready) =
                ("(room && &engines_in_ready)", format!("(first || |(engines_in_ready & {held}))"));
        }
        module.define(bit("admitted"), format!("!first || {free}"));
        module.assign("s_axis_tready", format!("admitted && {ready}"));
        module.assign("engines_in_valid", format!("s_axis_tvalid && admitted ? {chosen} : {none}"));
        module.assign("serving", format!("write_pointer != read_pointer ? {serving} : {none}"));
        let held = (table.bits > 0).then(|| Invariant::Held { signal: "held_mode".into() });
        let queue = Invariant::Switched { ram: "u_ram".into(), room: "room".into() };
        Stage::new("Switch", Instance::of(module), 0, "as beats only pass it by")
            .keeps([Invariant::Counted { place: Place::Input, counter }, queue])
            .keeps(held)
    }
}
