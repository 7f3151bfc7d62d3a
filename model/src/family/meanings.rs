//! What each key of a CODE means, for the reference in the manual.

/// A key that means something else in one family is listed as `family:key`.
const MEANINGS: &[(&str, &str)] = &[
    ("n", "The symbols of a codeword"),
    ("k", "The symbols of a message"),
    ("t", "The errors to correct in a codeword"),
    ("d", "The distance that the code is designed for"),
    ("q", "The number of values that a symbol can have. It is a prime power, such as 256"),
    ("rs:m", "The bits of a symbol, in place of `q`. By default, the fewest that allow n"),
    ("bch:q", "The number of values that a symbol can have. By default 2, so a symbol is a bit"),
    (
        "bch:m",
        "The decoder computes in a field of q^m elements. By default, the smallest that allows n",
    ),
    ("yekhanin-dumer:m", "A codeword has q^m symbols"),
    (
        "poly",
        "The polynomial that defines the field's multiplication, such as `0x11d`. By default, the smallest primitive one",
    ),
    (
        "first",
        "The exponent of the generator's first root, which standards call b or fcr. By default 1",
    ),
    ("step", "The step between the exponents of the generator's roots. By default 1"),
    ("zeros", "The exponents of the generator's roots, one from each cyclotomic coset"),
    (
        "generator",
        "The polynomial that divides every codeword, with its leading and its constant term",
    ),
    ("checks", "A mask for each check bit, which selects the message bits that it is the XOR of"),
    (
        "b",
        "The exponent at which the run of zeros starts. By default, the one with the fewest check symbols",
    ),
    ("w", "The exponent that chooses the inner code. Its default is found with that of `b`"),
    ("ell", "The length of the inner code. By default q − 1"),
    ("r", "The size of the inner code's field. By default, the smallest that works"),
    ("l", "A codeword has 4^(l+1) − 1 bits"),
    ("shorten", "Leaves out so many symbols at the start of the message"),
    (
        "basis",
        "With `ccsds`, symbols are sent in the dual basis of that standard. It needs `poly=0x187`",
    ),
    (
        "parity_xor",
        "A mask that is XORed onto the check symbols, with the first one highest. q must be a power of 2",
    ),
    ("extend", "With 1, one more check symbol brings the sum of the codeword to zero"),
    ("puncture", "So many of the last check symbols are not sent"),
    (
        "order",
        "With `parity-first` the check symbols are sent before the message, and with `reversed` the whole codeword runs backwards",
    ),
    (
        "systematic",
        "With 0, a codeword is the message times the generator, and does not show the message",
    ),
    (
        "bit_order",
        "How bits fill a byte: `msb` (the default), `lsb`, or eight digits such as `32107654`",
    ),
    ("message_bits", "A message symbol takes only so many bits on the wire"),
];

/// What `key` means in `family`.
pub fn meaning(family: &str, key: &str) -> Option<&'static str> {
    let find = |name: &str| MEANINGS.iter().find(|row| row.0 == name).map(|row| row.1);
    find(&format!("{family}:{key}")).or_else(|| find(key))
}
