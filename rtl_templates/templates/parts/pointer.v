
        if (rst)
            {{ name }} <= {{ lfsr.width }}'d0;
        else if ({{ step }})
            {{ name }} <= {{ lfsr.advance(name) }};
