//! The model and the command line, as the Python package calls them. That has the interface.

mod rows;

use std::ffi::OsString;
use std::path::PathBuf;

use cyclotome::{CodeSpec, DecoderOptions};
use cyclotome_model::internal::ByteCodec;
use cyclotome_model::wire::Part;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use self::rows::Storage;

pyo3::create_exception!(
    cyclotome,
    Error,
    PyValueError,
    "Bad input, or a tool that is missing or failed."
);

fn raised(cause: cyclotome::Error) -> PyErr {
    Error::new_err(cause.to_string())
}

/// A new buffer of `rows` rows of `bytes`, which `fill` fills without the interpreter's lock.
fn filled<'py>(
    py: Python<'py>,
    (rows, bytes): (usize, usize),
    fill: impl FnOnce((&mut [u8], usize)) -> Result<(), cyclotome::Error> + Send,
) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, rows * bytes, |buffer| {
        py.detach(|| fill((buffer, bytes))).map_err(raised)
    })
}

#[pyclass(frozen)]
struct Code {
    code: cyclotome::Code,
    packed: ByteCodec,
    #[pyo3(get)]
    name: String,
    #[pyo3(get)]
    n: usize,
    #[pyo3(get)]
    k: usize,
    #[pyo3(get)]
    q: usize,
}

#[pymethods]
impl Code {
    #[new]
    fn new(name: &str) -> PyResult<Self> {
        let code =
            CodeSpec::resolve(name).and_then(|spec| cyclotome::Code::new(&spec)).map_err(raised)?;
        let packed = ByteCodec::new(&code);
        Ok(Self { name: code.to_string(), n: code.n(), k: code.k(), q: code.q(), packed, code })
    }

    /// The bytes of a row of messages and of one of words, with symbols of this `size`.
    fn row_bytes(&self, size: usize) -> (usize, usize) {
        [Part::Message, Part::Word]
            .map(|part| Storage::new(&self.code, part, size).row_bytes())
            .into()
    }

    /// Whether any of these packed words has bits set in its padding.
    fn has_stray_padding(&self, words: &[u8]) -> bool {
        let (packing, n) = (self.packed.word(), self.code.n());
        words.chunks(packing.bytes(n)).any(|word| packing.has_stray_padding(word, n))
    }

    fn encode<'py>(
        &self,
        py: Python<'py>,
        data: &[u8],
        width: usize,
        size: usize,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let [from, to] =
            [Part::Message, Part::Word].map(|part| Storage::new(&self.code, part, size));
        from.check(width).map_err(raised)?;
        filled(py, (data.len() / from.row_bytes(), to.row_bytes()), |output| {
            rows::for_each((data, from.row_bytes()), output, |_, row, word| match size {
                0 => self.packed.encode(row).map(|bytes| word.copy_from_slice(&bytes)),
                _ => self.code.encode(&from.read(row)).map(|symbols| to.write(&symbols, word)),
            })
        })
    }
}

#[pyclass(frozen)]
struct Decoder(cyclotome::Decoder, ByteCodec);

#[pymethods]
impl Decoder {
    #[new]
    fn new(
        py: Python,
        code: &Code,
        correct: Option<usize>,
        burst: Option<usize>,
        erasures: bool,
    ) -> PyResult<Self> {
        let mut options = DecoderOptions::default();
        (options.correct, options.burst, options.erasures) = (correct, burst, erasures);
        py.detach(|| cyclotome::Decoder::with_options(&code.code, &options))
            .map(|decoder| Self(decoder, code.packed.clone()))
            .map_err(raised)
    }

    #[getter]
    fn t(&self) -> usize {
        self.0.t()
    }

    /// Each row of the result is a count of four bytes, −1 for a failure; the word; and the message.
    /// `erased` is empty, or has a byte for every symbol.
    fn decode<'py>(
        &self,
        py: Python<'py>,
        data: &[u8],
        width: usize,
        size: usize,
        erased: &[u8],
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let code = self.0.code();
        let [words, messages] =
            [Part::Word, Part::Message].map(|part| Storage::new(code, part, size));
        words.check(width).map_err(raised)?;
        let decode = |index: usize, row: &[u8], result: &mut [u8]| {
            let (count, rest) = result.split_at_mut(4);
            let (word, message) = rest.split_at_mut(row.len());
            let corrected = if size == 0 && erased.is_empty() {
                word.copy_from_slice(row);
                let corrected = self.1.correct(&self.0, word)?;
                message.copy_from_slice(&self.1.message(word));
                corrected
            } else {
                let marks = erased.iter().skip(index * code.n()).take(code.n());
                let erasures = Vec::from_iter(
                    marks.enumerate().filter(|mark| *mark.1 != 0).map(|mark| mark.0),
                );
                let decoded = self.0.decode_with_erasures(&words.read(row), &erasures)?;
                words.write(decoded.codeword(), word);
                messages.write(decoded.message(), message);
                (!decoded.failed()).then(|| decoded.corrected())
            };
            count.copy_from_slice(&corrected.map_or(-1, |count| count as i32).to_ne_bytes());
            Ok(())
        };
        let shape = (data.len() / words.row_bytes(), 4 + words.row_bytes() + messages.row_bytes());
        filled(py, shape, |output| rows::for_each((data, words.row_bytes()), output, decode))
    }
}

/// Runs a command, with the tools of this Python `environment` if it has any.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>, environment: PathBuf) -> u8 {
    cyclotome_tools::run_in_environment(environment);
    py.detach(|| cyclotome::cli::main(&arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("Error", module.py().get_type::<Error>())?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Code>()?;
    module.add_class::<Decoder>()?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
