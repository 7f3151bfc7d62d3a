reg [{{ bits - 1 }}:0] staged_errors;
integer {{ beats.variables() }};

always @* begin
    staged_errors = {{ bits }}'d0;
    {{ beats }}
        staged_errors = staged_errors | (staged_word[{{ beats.lane(bits) }}] & { {{- bits }}{staged_slot[index]}});
end
