// Plays runs of beats into a core and logs what happens. It checks only the handshake.
//
// Usage: harness SEED [WAVEFORM RUN FROM UNTIL]. Runs come on stdin and events leave on stdout,
// both as 32-bit words; sim/src/protocol.rs has their layout.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

#include <unistd.h>

#include "Vbench.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

namespace {

enum Event : uint32_t { ACCEPTED, EMITTED, UNSTABLE, HUNG, ACTIVE_IN_RESET, END, FIRST_TAP };

struct Run {
    uint32_t decoder, beats, outputs, cut, readiness, lazy, stall, patience, silence, reset;
};

FILE* events;

uint64_t random_state;
uint32_t random_word() {
    random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;
    return random_state >> 32;
}

void log(Event event, uint32_t clock, const void* payload = nullptr, size_t bytes = 0) {
    const uint32_t head[] = {event, clock, uint32_t(bytes / 4)};
    fwrite(head, sizeof head, 1, events);
    if (bytes) fwrite(payload, bytes, 1, events);
}

}  // namespace

int main(int argc, char** argv) {
    // Whatever the Verilog prints goes to stderr, clear of the events.
    events = fdopen(dup(STDOUT_FILENO), "wb");
    dup2(STDERR_FILENO, STDOUT_FILENO);

    random_state = strtoull(argv[1], nullptr, 10);
    VerilatedContext context;
    context.randReset(2);
    context.randSeed(int(random_word() >> 2) + 1);
    context.assertOn(false);
    context.traceEverOn(argc > 2);
    Vbench top{&context};
    constexpr size_t IN_WORDS = sizeof top.in_bits / 4;

#if VM_TRACE
    VerilatedVcdC waveform;
    top.trace(&waveform, 99);
    waveform.open(argv[2]);
#endif

    Run run;
    for (uint32_t index = 0; fread(&run, sizeof run, 1, stdin) == 1; index++) {
        // Each beat is its idle clocks, then its bits.
        std::vector<uint32_t> beats(run.beats * (1 + IN_WORDS));
        if (fread(beats.data(), 4, beats.size(), stdin) != beats.size()) return 1;

        uint32_t clock = 0;
        bool last_of_reset = false;
        const auto settle = [&](bool high) {
            top.encoder_clk = high && !run.decoder;
            top.decoder_clk = high && run.decoder;
            top.eval();
#if VM_TRACE
            const uint32_t now = top.rst ? 0 : clock + 1;
            if (index == uint32_t(atoi(argv[3])) && (!top.rst || last_of_reset) && now >= uint32_t(atoi(argv[4])) && now <= uint32_t(atoi(argv[5])))
                waveform.dump(10 * uint64_t(now) + 5 * high);
#endif
        };
        const auto junk = [&] {
            for (size_t i = 0; i < IN_WORDS; i++) top.in_bits[i] = random_word();
        };

        // The reset, whatever is on the bus.
        top.decoder = run.decoder;
        top.rst = 1;
        context.assertOn(false);
        for (uint32_t held = 0; held < run.reset; held++) {
            last_of_reset = held + 1 == run.reset;
            top.in_valid = run.reset == 1 && random_word() & 1;
            top.out_ready = random_word() & 1;
            junk();
            for (bool high : {false, true}) {
                settle(high);
                if (top.in_ready || top.out_valid) log(ACTIVE_IN_RESET, clock);
            }
        }
        top.rst = 0;
        context.assertOn(true);

        uint32_t sent = 0, emitted = 0, idled = 0, quiet = 0, stall = run.stall;
        bool held = false;
        char offered[sizeof top.out_bits];
        for (; run.cut == 0 || clock < run.cut; clock++) {
            const uint32_t* beat = beats.data() + sent * (1 + IN_WORDS);
            top.in_valid = sent < run.beats && idled >= beat[0];
            if (top.in_valid) memcpy(&top.in_bits, beat + 1, sizeof top.in_bits);
            else junk();

            if (stall > 0) stall--;
            else if (run.stall > 0 && random_word() % run.stall < 2) stall = 1 + random_word() % (2 * run.stall);
            const bool done = sent == run.beats && emitted >= run.outputs;
            top.out_ready = done || (stall == 0 && random_word() % 256 < run.readiness && (held || !run.lazy));
            settle(false);

            if (held && (!top.out_valid || memcmp(offered, &top.out_bits, sizeof offered))) {
                log(UNSTABLE, clock);
                break;
            }
            held = top.out_valid && !top.out_ready;
            memcpy(offered, &top.out_bits, sizeof offered);

            // A word before each tap has its length, and in the lowest bit whether it is valid.
            uint32_t tap = FIRST_TAP;
            const uint32_t* taps = top.taps.data();
            for (size_t i = 0; i < sizeof top.taps / 4; i += 1 + taps[i] / 2, tap++)
                if (taps[i] & 1) log(Event(tap), clock, taps + i + 1, taps[i] / 2 * 4);
            const bool idle = !top.in_valid && sent < run.beats;
            // A stall only pauses the count: were it to restart it, a dead core might never be seen to hang.
            quiet = idle || held ? 0 : quiet + (stall == 0 || done);
            idled += idle;
            if (top.in_valid && top.in_ready) {
                log(ACCEPTED, clock);
                sent++, idled = 0, quiet = 0;
            }
            if (top.out_valid && top.out_ready) {
                log(EMITTED, clock, &top.out_bits, sizeof top.out_bits);
                emitted++, quiet = 0;
            }
            settle(true);

            // A run ends in silence, so that a beat too many is seen.
            if (emitted > run.outputs) break;
            if (quiet > (done ? run.silence : run.patience)) {
                if (!done) log(HUNG, clock);
                break;
            }
        }
        log(END, clock);
    }
    top.final();
    return 0;
}
