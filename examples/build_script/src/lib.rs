//! A rust-hdl design that holds a generated encoder and decoder.

use rust_hdl_core::prelude::*;

mod link {
    include!(concat!(env!("OUT_DIR"), "/link/rust_hdl/link.rs"));
}

/// Sends messages through the encoder and straight into the decoder.
#[derive(LogicBlock, Default)]
pub struct Echo {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub message: Signal<In, Bits<8>>,
    pub ready: Signal<Out, Bit>,
    pub decoded: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    pub last: Signal<Out, Bit>,
    pub verdict: Signal<Out, Bits<3>>,
    encoder: link::LinkEncoder,
    decoder: link::LinkDecoder,
}

impl Logic for Echo {
    #[hdl_gen]
    fn update(&mut self) {
        self.encoder.clk.next = self.clk.val();
        self.encoder.rst.next = self.rst.val();
        self.encoder.s_axis_tdata.next = self.message.val();
        self.encoder.s_axis_tvalid.next = true;
        self.encoder.s_axis_tlast.next = false;
        self.encoder.m_axis_tready.next = self.decoder.s_axis_tready.val();
        self.ready.next = self.encoder.s_axis_tready.val();

        self.decoder.clk.next = self.clk.val();
        self.decoder.rst.next = self.rst.val();
        self.decoder.s_axis_tdata.next = self.encoder.m_axis_tdata.val();
        self.decoder.s_axis_tvalid.next = self.encoder.m_axis_tvalid.val();
        self.decoder.s_axis_tlast.next = self.encoder.m_axis_tlast.val();
        self.decoder.m_axis_tready.next = true;
        self.decoded.next = self.decoder.m_axis_tdata.val();
        self.valid.next = self.decoder.m_axis_tvalid.val();
        self.last.next = self.decoder.m_axis_tlast.val();
        self.verdict.next = self.decoder.m_axis_tuser.val();
    }
}

/// The Verilog of a whole design, with the text of the cores in it.
pub fn verilog(mut design: impl Block) -> String {
    design.connect_all();
    generate_verilog(&design)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use cyclotome_tools::{Scratch, Tool, run_checked};

    use super::*;

    #[test]
    fn the_design_lints_even_with_the_cores_text_twice() {
        let Some(verilator) = Tool::VERILATOR.find_or_skip() else { return };
        let Verilog::Wrapper(again) = link::LinkDecoder::default().hdl() else {
            panic!("the core is wrapped")
        };
        let text = verilog(Echo::default()) + &again.cores;
        let scratch = Scratch::with([("top.v", text.as_str())]).unwrap();
        let mut lint = verilator.command();
        // rust-hdl writes all modules into one file.
        lint.current_dir(scratch.path()).args([
            "--lint-only",
            "-Wall",
            "-Wno-DECLFILENAME",
            "top.v",
        ]);
        let printed = run_checked(&mut lint, Duration::from_secs(600)).unwrap();
        assert!(
            !printed.contains("%Warning") && text.contains("link_decoder u_decoder"),
            "{printed}"
        );
    }
}
