-- {{ command }}
--
-- The cores themselves are Verilog, in rtl/. This package only declares them, so your simulator and
-- your synthesis tool must take both languages.
library ieee;
use ieee.std_logic_1164.all;

package {{ design.name }}_pkg is
{%- let prefix = design.name.to_uppercase() %}

    constant {{ prefix }}_N : natural := {{ design.code().n() }};  -- symbols in a codeword
    constant {{ prefix }}_K : natural := {{ design.code().k() }};  -- symbols in a message
    constant {{ prefix }}_T : natural := {{ design.model.t() }};  -- errors that the decoder corrects
    constant {{ prefix }}_SYMBOL_BITS : natural := {{ design.code().symbol_bits() }};
    constant {{ prefix }}_LANES : natural := {{ design.port_lanes().0 }};  -- {% if design.options.bus_bytes.is_some() %}bytes{% else %}symbols{% endif %} in a beat
{%- for wrapper in wrappers %}

    constant {{ wrapper.unit.top.to_uppercase() }}_LATENCY : natural := {{ wrapper.unit.latency }};

    component {{ wrapper.unit.top }} is
        port (
{%- for port in wrapper.ports %}
            {{ "{:17}"|format(port.name) }} : {% if port.input %}in {% else %}out{% endif %} std_logic{% if !port.is_flag() %}_vector({{ port.bits - 1 }} downto 0){% endif %}{% if !loop.last %};{% endif %}  -- {{ port.meaning }}
{%- endfor %}
        );
    end component;
{%- endfor %}

end package;
