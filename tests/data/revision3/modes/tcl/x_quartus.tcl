# cyclotome generate bch:n=15,t=2 --name x --sideband 2 --mode bch:n=12,t=1 --cut-through --bit-errors --single-file -o .
#
# Source this in an open Quartus project to add the cores. In a larger design they need only its clock. For a core
# that is synthesised by itself, first set x_constraints to 1.
apply {{folder} {
    foreach name {
        rtl/x_encoder.v
        rtl/x_decoder.v
    } {
        set_global_assignment -name VERILOG_FILE [file join $folder $name]
    }
    if {[info exists ::x_constraints] && $::x_constraints} {
        set_global_assignment -name SDC_FILE [file join $folder constraints x.sdc]
    }
}} [file dirname [file dirname [file normalize [info script]]]]
