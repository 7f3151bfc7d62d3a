//! An option as text: a flag of the command line, or a key of a suite.

use cyclotome_model::{Code, DecoderKind, Solver};

use super::output::Output;
use super::target::Target;

/// The commands that take an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// All that decode, as the model shares it.
    Decoding,
    /// All that build cores.
    Hardware,
    /// Only `generate`, as it adds a file beside the cores.
    Files,
}

/// How many values a flag takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// None: it is on or off.
    Switch,
    One,
    /// One each time that it is given.
    Many,
}

/// One field of the options `T`.
pub struct Flag<T> {
    /// Its key in a suite and in a manifest.
    pub key: &'static str,
    /// Its name on the command line, without `--`, and that of its value.
    pub name: &'static str,
    pub value_name: &'static str,
    pub help: &'static str,
    pub group: Group,
    /// Random configurations set it one time in so many, to one of these values; never if there are none.
    pub odds: u32,
    pub samples: fn(&Code) -> Vec<String>,
    pub(super) field: fn(&mut T) -> &mut dyn Value,
}

impl<T: Clone + Default> Flag<T> {
    pub fn arity(&self) -> Arity {
        (self.field)(&mut T::default()).arity()
    }

    /// Gives it a value, or says why that is none.
    pub fn set(&self, options: &mut T, text: &str) -> Result<(), String> {
        (self.field)(options).set(text)
    }

    /// Its values as text; none if it is as by default.
    pub fn values(&self, options: &T) -> Vec<String> {
        Some((self.field)(&mut options.clone()).texts())
            .filter(|own| *own != self.default())
            .unwrap_or_default()
    }

    pub fn default(&self) -> Vec<String> {
        (self.field)(&mut T::default()).texts()
    }
}

/// The type of an option.
pub(super) trait Value {
    fn set(&mut self, text: &str) -> Result<(), String>;

    fn texts(&self) -> Vec<String>;

    fn arity(&self) -> Arity {
        Arity::One
    }
}

/// Those that are one value, each with how it is read.
macro_rules! values {
    ($($type:ty, $arity:ident: $read:expr;)*) => {$(
        impl Value for $type {
            fn set(&mut self, text: &str) -> Result<(), String> {
                let read: fn(&str) -> Result<Self, String> = $read;
                read(text).map(|value| *self = value)
            }

            fn texts(&self) -> Vec<String> {
                vec![self.to_string()]
            }

            fn arity(&self) -> Arity {
                Arity::$arity
            }
        }
    )*};
}

values! {
    bool, Switch: truth;
    usize, One: whole_number;
    f64, One: |text| text.trim().parse().map_err(|_| "expected a number".into());
    String, One: |text| Ok(text.into());
    Output, One: parsed;
    Target, One: parsed;
    Solver, One: parsed;
    DecoderKind, One: parsed;
}

fn parsed<T: std::str::FromStr<Err: ToString>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|cause: T::Err| cause.to_string())
}

/// `true` or `false`, or 1 or 0.
pub fn truth(text: &str) -> Result<bool, String> {
    match text.trim().to_lowercase().as_str() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err("expected true or false".into()),
    }
}

/// In decimal, or in hex after `0x`.
pub fn whole_number(text: &str) -> Result<usize, String> {
    let text = text.trim().to_lowercase();
    let number = text.strip_prefix("0x").map_or(text.parse(), |hex| usize::from_str_radix(hex, 16));
    number.map_err(|_| "expected a whole number".into())
}

impl<T: Value + Default> Value for Option<T> {
    fn set(&mut self, text: &str) -> Result<(), String> {
        self.insert(T::default()).set(text)
    }

    fn texts(&self) -> Vec<String> {
        self.iter().flat_map(Value::texts).collect()
    }
}

impl Value for Vec<String> {
    fn set(&mut self, text: &str) -> Result<(), String> {
        self.push(text.into());
        Ok(())
    }

    fn texts(&self) -> Vec<String> {
        self.clone()
    }

    fn arity(&self) -> Arity {
        Arity::Many
    }
}
