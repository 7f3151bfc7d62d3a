# {{ command }}
#
# Source this in an open Quartus project to add the cores.
{%- if clocked %} In a larger design they need only its clock. For a core
# that is synthesised by itself, first set {{ name }}_constraints to 1.
{%- endif %}
apply {{ "{{" }}folder} {
    foreach name {
{%- for file in files %}
        {{ file }}
{%- endfor %}
    } {
        set_global_assignment -name VERILOG_FILE [file join $folder $name]
    }
{%- if vhdl %}
    set_global_assignment -name VHDL_FILE [file join $folder vhdl {{ name }}_pkg.vhd]
{%- endif %}
{%- if clocked %}
    if {[info exists ::{{ name }}_constraints] && $::{{ name }}_constraints} {
        set_global_assignment -name SDC_FILE [file join $folder constraints {{ name }}.sdc]
    }
{%- endif %}
}} [file dirname [file dirname [file normalize [info script]]]]
