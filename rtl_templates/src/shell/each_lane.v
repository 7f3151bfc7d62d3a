generate
    {{ lanes.open(label) }}
        assign {{ to }} = {{ from }};
    {{ lanes.close() }}
endgenerate
