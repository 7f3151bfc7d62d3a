# {{ command }}
#
# Source this in Vivado to add the cores.
{%- if clocked %} In a larger design they need only its clock. For a core
# that is synthesised by itself, first set {{ name }}_constraints to 1.
{%- endif %}
apply {{ "{{" }}folder} {
    foreach name {
{%- for file in files %}
        {{ file }}
{%- endfor %}
    } {
        read_verilog [list [file join $folder $name]]
    }
{%- if vhdl %}
    read_vhdl [list [file join $folder vhdl {{ name }}_pkg.vhd]]
{%- endif %}
{%- if clocked %}
    if {[info exists ::{{ name }}_constraints] && $::{{ name }}_constraints} {
        read_xdc [list [file join $folder constraints {{ name }}.xdc]]
    }
{%- endif %}
}} [file dirname [file dirname [file normalize [info script]]]]
