//! The functions of `include/cyclotome.h`, which says what each needs of its pointers.

#![expect(clippy::missing_safety_doc, reason = "the header is the documentation")]

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use cyclotome_model::{Code, CodeSpec, Decoder, DecoderOptions, Error, Symbol};

const FAILED: c_int = -1;
const ERROR: c_int = -2;

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// What `work` gives; or `otherwise`, with its error or its panic kept as the message.
fn guarded<T>(otherwise: T, work: impl FnOnce() -> Result<T, Error>) -> T {
    let message = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => return value,
        Ok(Err(cause)) => cause.to_string(),
        Err(_) => "cyclotome itself failed".into(),
    };
    // A thread that is ending has no place for it.
    let _ = MESSAGE.try_with(|kept| {
        kept.replace(CString::new(message.replace('\0', " ")).unwrap_or_default())
    });
    otherwise
}

fn present<T>(pointer: *const T, name: &str) -> Result<*const T, Error> {
    if pointer.is_null() { Err(Error::Input(format!("`{name}` is NULL"))) } else { Ok(pointer) }
}

unsafe fn with_codec(
    codec: *const Decoder,
    work: impl FnOnce(&Decoder) -> Result<c_int, Error>,
) -> c_int {
    // SAFETY: a codec that is not null came from `cyclotome_open`, and is still open.
    guarded(ERROR, || work(unsafe { &*present(codec, "codec")? }))
}

unsafe fn give(symbols: &[Symbol], to: *mut Symbol) {
    if !to.is_null() {
        // SAFETY: the caller has room for them, and they are no part of the caller's memory.
        unsafe { ptr::copy_nonoverlapping(symbols.as_ptr(), to, symbols.len()) }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cyclotome_open(
    code: *const c_char,
    correct: c_int,
    erasures: c_int,
) -> *mut Decoder {
    guarded(ptr::null_mut(), || {
        // SAFETY: it is a C string.
        let name = unsafe { CStr::from_ptr(present(code, "code")?) }.to_string_lossy();
        let mut options = DecoderOptions::default();
        (options.correct, options.erasures) = (correct.try_into().ok(), erasures != 0);
        let decoder = Decoder::with_options(&Code::new(&CodeSpec::resolve(&name)?)?, &options)?;
        Ok(Box::into_raw(Box::new(decoder)))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cyclotome_close(codec: *mut Decoder) {
    if !codec.is_null() {
        // SAFETY: it came from `cyclotome_open`, and is closed once.
        drop(unsafe { Box::from_raw(codec) });
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn cyclotome_error() -> *const c_char {
    MESSAGE.try_with(|kept| kept.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

macro_rules! figures {
    ($($name:ident: $figure:expr;)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(codec: *const Decoder) -> c_int {
            let figure: fn(&Decoder) -> usize = $figure;
            // SAFETY: as for every codec.
            unsafe { with_codec(codec, |decoder| Ok(figure(decoder) as c_int)) }
        }
    )*};
}

figures! {
    cyclotome_n: |decoder| decoder.code().n();
    cyclotome_k: |decoder| decoder.code().k();
    cyclotome_t: Decoder::t;
    cyclotome_symbol_bits: |decoder| decoder.code().symbol_bits();
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cyclotome_encode(
    codec: *const Decoder,
    message: *const Symbol,
    word: *mut Symbol,
) -> c_int {
    // SAFETY: `message` has k symbols, and `word` has room for n.
    unsafe {
        with_codec(codec, |decoder| {
            let (code, message) = (decoder.code(), present(message, "message")?);
            present(word, "word")?;
            give(&code.encode(slice::from_raw_parts(message, code.k()))?, word);
            Ok(0)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cyclotome_decode(
    codec: *const Decoder,
    received: *const Symbol,
    erased: *const u8,
    word: *mut Symbol,
    message: *mut Symbol,
) -> c_int {
    // SAFETY: each pointer that is not null has n items, or k for `message`. The inputs are not
    // borrowed any more when the outputs are written.
    unsafe {
        with_codec(codec, |decoder| {
            let (n, received) = (decoder.code().n(), present(received, "received")?);
            let erasures = Vec::from_iter(
                (0..n).filter(|&index| !erased.is_null() && *erased.add(index) != 0),
            );
            let decoded =
                decoder.decode_with_erasures(slice::from_raw_parts(received, n), &erasures)?;
            give(decoded.codeword(), word);
            give(decoded.message(), message);
            Ok(if decoded.failed() { FAILED } else { decoded.corrected() as c_int })
        })
    }
}

#[test]
fn a_panic_becomes_an_error() {
    assert_eq!(guarded(ERROR, || panic!("on purpose")), ERROR);
    assert!(MESSAGE.with_borrow(|kept| kept.to_string_lossy().contains("itself failed")));
}
