//! The keys of the wire format.

use super::order::Order;
use super::packing::BitOrder;
use crate::algebra::number::bits;
use crate::error::Result;
use crate::input::keys::Keys;
use crate::structure::Structure;

/// How a codeword is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire {
    /// The last check symbols of the structure that are not sent.
    pub punctured: usize,
    /// The order of the others.
    pub order: Order,
    /// If not, the word is the message times the generator.
    pub systematic: bool,
    /// How symbols fill bytes.
    pub bit_order: BitOrder,
    /// The bits that are sent of a message symbol, if they are not all.
    pub message_bits: Option<usize>,
}

impl Wire {
    pub(crate) const KEYS: [&str; 5] =
        ["puncture", "order", "systematic", "bit_order", "message_bits"];

    /// Also returns whether an overall parity symbol is sent, which is the first to be punctured.
    pub(crate) fn new(keys: &Keys, structure: &Structure) -> Result<(Self, bool)> {
        let (extended, symbol_bits) = (keys.flag("extend")?, bits(structure.symbols().size() - 1));
        let checks = structure.checks() + usize::from(extended);
        let punctured = keys.optional("puncture", 0..=checks - 1)?.unwrap_or(0);
        let order = keys.text("order").map_or(Some(Order::MessageFirst), |name| {
            Order::ALL.into_iter().find(|order| order.name() == name.replace('_', "-"))
        });
        let bit_order = keys.text("bit_order").map_or(Some(BitOrder::MSB), BitOrder::named);
        let wire = Self {
            punctured: punctured.saturating_sub(extended.into()),
            order: order.ok_or_else(|| {
                keys.refuse("order", "expected message-first, parity-first or reversed")
            })?,
            systematic: keys.text("systematic").is_none() || keys.flag("systematic")?,
            bit_order: bit_order.ok_or_else(|| {
                keys.refuse(
                    "bit_order",
                    "expected msb, lsb, or the digits 0 to 7 once each, like 32107654",
                )
            })?,
            message_bits: keys
                .optional("message_bits", 1..=symbol_bits)?
                .filter(|&bits| bits < symbol_bits),
        };
        let conflict = match wire {
            Self { systematic: true, .. } => None,
            _ if structure.generator().is_none() => {
                Some("this code has no generator polynomial to multiply by")
            }
            Self { order: Order::ParityFirst, .. } => {
                Some("such a word has no message and parity for order=parity-first to exchange")
            }
            Self { message_bits: Some(_), .. } => {
                Some("such a word has no message symbols for message_bits to narrow")
            }
            _ => None,
        };
        conflict.map_or(Ok((wire, extended && punctured == 0)), |reason| {
            Err(keys.refuse("systematic", reason))
        })
    }

    /// A sentence for each way in which it is not the default.
    pub fn describe(&self) -> Vec<String> {
        let order = match self.order {
            Order::MessageFirst => None,
            Order::ParityFirst => Some("The check symbols come before the message."),
            Order::Reversed => {
                Some("The word runs backwards, lowest power first, and so does the message.")
            }
        };
        let lines = [
            (self.punctured > 0).then(|| {
                format!(
                    "The last {0} check symbols are punctured, which takes {0} from the distance.",
                    self.punctured
                )
            }),
            (!self.systematic).then(|| "The word is the message times the generator.".into()),
            order.map(String::from),
            self.message_bits.map(|bits| {
                format!("A message symbol has {bits} bits, and a correction that needs more fails.")
            }),
            (self.bit_order != BitOrder::MSB)
                .then(|| format!("Bytes are filled in bit_order={}.", self.bit_order.name())),
        ];
        lines.into_iter().flatten().collect()
    }

    /// Whether a word is its message and then its checks.
    pub fn is_plain(&self) -> bool {
        self.systematic && self.order == Order::MessageFirst
    }

    /// The values that a message symbol can take, as a mask.
    pub fn message_mask(&self) -> u16 {
        self.message_bits.map_or(!0, |bits| (1 << bits) - 1)
    }
}
