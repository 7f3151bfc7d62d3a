// The model of cyclotome in SystemVerilog, through DPI-C. Link with libcyclotome_ffi.
package cyclotome_pkg;

    localparam int FAILED = -1, ERROR = -2;

    // Frames lie at the start of these. As they are not open arrays, the C side needs no glue.
    // The symbols are packed, since Verilator compiles a statement for each element of an unpacked output.
    // That is the layout of a C array on a little-endian host.
    localparam int MAX_LENGTH = 65536;
    typedef bit [MAX_LENGTH-1:0][15:0] symbols_t;
    typedef byte unsigned flags_t[MAX_LENGTH];

    import "DPI-C" function chandle cyclotome_open(string code, int correct, int erasures);
    import "DPI-C" function void cyclotome_close(chandle codec);
    import "DPI-C" function string cyclotome_error();
    import "DPI-C" function int cyclotome_n(chandle codec);
    import "DPI-C" function int cyclotome_k(chandle codec);
    import "DPI-C" function int cyclotome_t(chandle codec);
    import "DPI-C" function int cyclotome_symbol_bits(chandle codec);
    import "DPI-C" function int cyclotome_encode(chandle codec, input symbols_t message, output symbols_t word);
    import "DPI-C" function int cyclotome_decode(chandle codec, input symbols_t received, input flags_t erased,
        output symbols_t word, output symbols_t message);

    typedef shortint unsigned frame_t[$];
    typedef int indices_t[$];

    // A code with its decoder. A wrong call ends the simulation with the reason.
    class Codec;
        int n, k, t, symbol_bits;
        local chandle codec;
        local symbols_t given, word, message;
        local flags_t erased;

        function new(string code, int correct = -1, bit erasures = 1'b0);
            codec = cyclotome_open(code, correct, int'(erasures));
            if (codec == null) $fatal(1, "cyclotome: %s", cyclotome_error());
            n = cyclotome_n(codec);
            k = cyclotome_k(codec);
            t = cyclotome_t(codec);
            symbol_bits = cyclotome_symbol_bits(codec);
            if (n > MAX_LENGTH) $fatal(1, "cyclotome: n=%0d is past the limit of %0d", n, MAX_LENGTH);
        endfunction

        function void close();
            cyclotome_close(codec);
            codec = null;
        endfunction

        local function void load(frame_t frame, int length);
            if (frame.size() != length) $fatal(1, "cyclotome: expected %0d symbols, found %0d", length, frame.size());
            foreach (frame[i]) given[i] = frame[i];
        endfunction

        function frame_t encode(frame_t frame);
            frame_t result;
            load(frame, k);
            if (cyclotome_encode(codec, given, word) == ERROR) $fatal(1, "cyclotome: %s", cyclotome_error());
            for (int i = 0; i < n; i++) result.push_back(word[i]);
            return result;
        endfunction

        // Returns the symbols changed, or FAILED. `erasures` are indices, and may be none.
        function int decode(frame_t frame, indices_t erasures, output frame_t decoded);
            int corrected;
            load(frame, n);
            for (int i = 0; i < n; i++) erased[i] = 8'd0;
            foreach (erasures[i]) erased[erasures[i]] = 8'd1;
            corrected = cyclotome_decode(codec, given, erased, word, message);
            if (corrected == ERROR) $fatal(1, "cyclotome: %s", cyclotome_error());
            decoded.delete();
            for (int i = 0; i < k; i++) decoded.push_back(message[i]);
            return corrected;
        endfunction
    endclass

endpackage
