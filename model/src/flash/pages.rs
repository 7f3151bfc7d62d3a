//! Encodes and decodes whole pages.

use std::ops::Range;

use super::layout::{PageLayout, Role};
use crate::code::Layout;
use crate::error::{Error, Result};
use crate::packed::ByteCodec;
use crate::wire::{Order, Part};
use crate::{Code, Decoder};

/// What became of a page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// The symbols that were changed, those of erased codewords too.
    pub corrected: usize,
    /// Whether every codeword is all ones.
    pub erased: bool,
    /// The codewords that failed and stay as they came, counted from 0.
    pub failed: Vec<usize>,
}

/// The pages of one layout and one code. The bytes of each role are dealt to the codewords in equal
/// shares, and a message is its share of the data and then of the spare bytes.
#[derive(Debug)]
pub struct Pages {
    code: Code,
    size: usize,
    data: Vec<usize>,
    /// For each codeword, the places of its bytes.
    words: Vec<Vec<usize>>,
    /// Those of them that hold the message.
    message: Range<usize>,
    codec: ByteCodec,
}

impl Pages {
    /// Refuses a layout whose bytes are not those of some whole codewords.
    pub fn new(code: &Code, page: &PageLayout) -> Result<Self> {
        let layout = Layout::of(code);
        let [message, word] = [Part::Message, Part::Word].map(|part| layout.packing(part, 1));
        let (bits, checks) = (message.bits(code.k()), word.bits(code.n()) - message.bits(code.k()));
        let parity_first = layout.wire.order != Order::MessageFirst;
        let refuse = |reason: String| Err(Error::Input(format!("--layout: {reason}")));
        if !layout.wire.systematic || !code.q().is_power_of_two() {
            return refuse("flash needs a systematic code whose symbols are any bits".into());
        }
        if !bits.is_multiple_of(8) || (parity_first && !checks.is_multiple_of(8)) {
            return refuse(format!(
                "{code} has {bits} message bits and {checks} check bits, which share a byte"
            ));
        }
        let [data, spare, parity] =
            [Role::Data, Role::Spare, Role::Parity].map(|role| page.places(role));
        let (count, checks) = ((data.len() + spare.len()) / (bits / 8), checks.div_ceil(8));
        let whole = count * bits / 8 == data.len() + spare.len() && count * checks == parity.len();
        if data.is_empty() || !whole || !data.len().is_multiple_of(count) {
            return refuse(format!(
                "a page has {} data, {} spare and {} parity bytes, and each codeword of {code} needs a like share: {} of \
                 data and spare, and {checks} of parity",
                data.len(),
                spare.len(),
                parity.len(),
                bits / 8
            ));
        }
        let parts = if parity_first { [&parity, &data, &spare] } else { [&data, &spare, &parity] };
        let places = |index: usize| {
            parts.map(|all| &all[all.len() / count * index..][..all.len() / count]).concat()
        };
        let (words, start) =
            ((0..count).map(places).collect(), if parity_first { checks } else { 0 });
        let (message, codec) = (start..start + bits / 8, ByteCodec::new(code));
        Ok(Self { code: code.clone(), size: page.size(), data, words, message, codec })
    }

    /// The data bytes of a page.
    pub fn data_bytes(&self) -> usize {
        self.data.len()
    }

    /// The data in a page.
    pub fn data(&self, page: &[u8]) -> Vec<u8> {
        gather(page, &self.data)
    }

    /// The page for some data. Its spare bytes, and those that are skipped, are all ones.
    pub fn encode(&self, data: &[u8]) -> Result<Vec<u8>> {
        let mut page = vec![0xff; self.size];
        scatter(&mut page, &self.data, data);
        for places in &self.words {
            let message = gather(&page, &places[self.message.clone()]);
            scatter(&mut page, places, &self.codec.encode(&message)?);
        }
        Ok(page)
    }

    /// Corrects a page where it lies. A codeword that is all ones but for up to t symbols is an
    /// erased one, even if the code has no such word.
    pub fn decode(&self, decoder: &Decoder, page: &mut [u8]) -> Result<Outcome> {
        let mut outcome = Outcome { erased: true, ..Outcome::default() };
        for (index, places) in self.words.iter().enumerate() {
            let mut bytes = gather(page, places);
            let flipped = self.flipped(&bytes, decoder.t());
            if flipped == Some(0) {
                continue;
            }
            let corrected = self.codec.correct(decoder, &mut bytes)?;
            if let Some(flipped) =
                flipped.filter(|&flipped| corrected.is_none_or(|corrected| flipped <= corrected))
            {
                places.iter().for_each(|&place| page[place] = 0xff);
                outcome.corrected += flipped;
                continue;
            }
            match corrected {
                None => outcome.failed.push(index),
                Some(0) => {}
                Some(_) => scatter(page, places, &bytes),
            }
            (outcome.erased, outcome.corrected) =
                (false, outcome.corrected + corrected.unwrap_or(0));
        }
        Ok(outcome)
    }

    /// The symbols of a word that are not all ones, if they are at most `most`.
    fn flipped(&self, bytes: &[u8], most: usize) -> Option<usize> {
        // A symbol touches up to three bytes, and the padding one.
        if bytes.iter().filter(|&&byte| byte != 0xff).nth(3 * most + 1).is_some() {
            return None;
        }
        let inverted = Vec::from_iter(bytes.iter().map(|byte| !byte));
        let flipped = self
            .codec
            .word()
            .unpack(&inverted, self.code.n())
            .into_iter()
            .filter(|&symbol| symbol != 0)
            .count();
        (flipped <= most).then_some(flipped)
    }
}

fn gather(page: &[u8], places: &[usize]) -> Vec<u8> {
    places.iter().map(|&place| page[place]).collect()
}

fn scatter(page: &mut [u8], places: &[usize], bytes: &[u8]) {
    places.iter().zip(bytes).for_each(|(&place, &byte)| page[place] = byte);
}
