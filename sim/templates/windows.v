    function [W-1:0] older(input [W-1:0] age);
        older = age < OLD ? age + 1'b1 : age;
    endfunction

    // Whether some frame has an age from `from` to `to`, and how far it is past `from`.
    function aged(input [FRAMES*W-1:0] x, input [W-1:0] from, input [W-1:0] to);
        integer j;
        begin
            aged = 1'b0;
            for (j = 0; j < FRAMES; j = j + 1)
                aged = aged || (from == to ? x[j*W +: W] == from : x[j*W +: W] >= from && x[j*W +: W] <= to);
        end
    endfunction

    function [W-1:0] progress(input [FRAMES*W-1:0] x, input [W-1:0] from, input [W-1:0] to);
        integer j;
        begin
            progress = {W{1'b0}};
            for (j = 0; j < FRAMES; j = j + 1)
                if (x[j*W +: W] >= from && x[j*W +: W] <= to)
                    progress = x[j*W +: W] - from;
        end
    endfunction

    // As functions, so that they are no wider than the counts.
    function [W-1:0] quotient(input [W-1:0] x, input [W-1:0] y);
        quotient = x / y;
    endfunction

    function [W-1:0] remainder(input [W-1:0] x, input [W-1:0] y);
        remainder = x % y;
    endfunction
