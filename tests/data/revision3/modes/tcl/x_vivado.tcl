# cyclotome generate bch:n=15,t=2 --name x --sideband 2 --mode bch:n=12,t=1 --cut-through --bit-errors --single-file -o .
#
# Source this in Vivado to add the cores. In a larger design they need only its clock. For a core
# that is synthesised by itself, first set x_constraints to 1.
apply {{folder} {
    foreach name {
        rtl/x_encoder.v
        rtl/x_decoder.v
    } {
        read_verilog [list [file join $folder $name]]
    }
    if {[info exists ::x_constraints] && $::x_constraints} {
        read_xdc [list [file join $folder constraints x.xdc]]
    }
}} [file dirname [file dirname [file normalize [info script]]]]
