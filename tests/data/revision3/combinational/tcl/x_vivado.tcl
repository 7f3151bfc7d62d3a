# cyclotome generate hsiao:k=4 --name x --lanes 8 --combinational -o .
#
# Source this in Vivado to add the cores.
apply {{folder} {
    foreach name {
        rtl/x_encoder_parity.v
        rtl/x_encoder.v
        rtl/x_decoder.v
    } {
        read_verilog [list [file join $folder $name]]
    }
}} [file dirname [file dirname [file normalize [info script]]]]
