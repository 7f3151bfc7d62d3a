genvar lane;
generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
        assign product[lane*M +: M] =
            gf_sub(gf_apply({{ pivot }}, above[lane*M +: M]), gf_apply({{ discrepancy }}, saved[lane*M +: M]));
    end
endgenerate
