#include <assert.h>
#include <string.h>

#include "cyclotome.h"

int main(void) {
    assert(!cyclotome_open("dbv", -1, 0) && strstr(cyclotome_error(), "not a preset"));
    assert(!cyclotome_open(0, -1, 0) && cyclotome_n(0) == CYCLOTOME_ERROR);

    cyclotome_codec* codec = cyclotome_open("rs:n=7,k=3", -1, 1);
    assert(cyclotome_n(codec) == 7 && cyclotome_k(codec) == 3);
    assert(cyclotome_t(codec) == 2 && cyclotome_symbol_bits(codec) == 3);
    const uint16_t sent[] = {1, 2, 3, 0, 0, 1, 3}, outside[] = {1, 2, 8};
    uint16_t word[7], message[3];
    assert(cyclotome_encode(codec, sent, word) == 0 && !memcmp(word, sent, sizeof word));
    assert(cyclotome_encode(codec, outside, word) == CYCLOTOME_ERROR && strstr(cyclotome_error(), "GF(8)"));
    assert(cyclotome_encode(codec, sent, 0) == CYCLOTOME_ERROR);

    const uint8_t erased[7] = {1, 1, 1};
    word[0] = word[1] = word[2] = 7;
    assert(cyclotome_decode(codec, word, erased, word, message) == 3);
    assert(!memcmp(word, sent, sizeof word) && !memcmp(message, sent, sizeof message));
    const uint16_t hopeless[] = {0, 0, 0, 1, 2, 5, 1};
    assert(cyclotome_decode(codec, hopeless, 0, 0, 0) == CYCLOTOME_FAILED);
    cyclotome_close(codec);
    cyclotome_close(0);
    return 0;
}
