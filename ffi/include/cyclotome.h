/* The bit-exact model of cyclotome. Link with libcyclotome_ffi.
 *
 * Symbols are in the order in which they are sent. A codec may be used by several threads at once.
 * A call that returns NULL or CYCLOTOME_ERROR has written nothing, and cyclotome_error() says why.
 */
#ifndef CYCLOTOME_H
#define CYCLOTOME_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CYCLOTOME_FAILED (-1) /* no codeword lies within reach */
#define CYCLOTOME_ERROR (-2)  /* the call itself was wrong */

typedef struct cyclotome_codec cyclotome_codec;

/* Takes a preset, a spec file or a CODE string. `correct` is as --correct, or negative for all that
 * the decoder can. If `erasures` is not 0, the decoder takes them. */
cyclotome_codec* cyclotome_open(const char* code, int correct, int erasures);
void cyclotome_close(cyclotome_codec* codec);

/* The message of this thread's last error, valid until its next. */
const char* cyclotome_error(void);

int cyclotome_n(const cyclotome_codec* codec);
int cyclotome_k(const cyclotome_codec* codec);
int cyclotome_t(const cyclotome_codec* codec);
int cyclotome_symbol_bits(const cyclotome_codec* codec);

/* From k symbols to n. Returns 0. */
int cyclotome_encode(const cyclotome_codec* codec, const uint16_t* message, uint16_t* word);

/* From n symbols to the n of the codeword and the k of its message. `erased` has a flag for each
 * symbol. It and both outputs may be NULL, and an output may be `received` itself.
 * Returns the symbols changed, or CYCLOTOME_FAILED with the word as it came. */
int cyclotome_decode(const cyclotome_codec* codec, const uint16_t* received, const uint8_t* erased,
                     uint16_t* word, uint16_t* message);

#ifdef __cplusplus
}
#endif
#endif
