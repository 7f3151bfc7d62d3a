//! Reads the expressions that the generator writes, for their names and their widths.

use std::collections::BTreeMap;

/// Longer ones first, so that none is taken for its own start.
const OPERATORS: [&str; 9] = ["<<", ">>", "&&", "||", "==", "!=", "<=", ">=", "+:"];
/// The binary operators, the loosest first.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// The bits of a value. `None` if it has no size of its own, or one that only a template knows.
pub(super) type Width = Option<usize>;
type Reading = Result<Width, String>;

/// The words, numbers and operators of some Verilog.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let word =
            text.find(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).unwrap_or(text.len());
        let operator = OPERATORS
            .iter()
            .find(|it| text.starts_with(**it))
            .map_or(text.chars().next()?.len_utf8(), |it| it.len());
        let token;
        (token, text) = text.split_at(if word > 0 { word } else { operator });
        Some(token)
    })
}

/// The one width of two values that must agree.
pub(super) fn agree(one: Width, other: Width) -> Reading {
    match one.zip(other) {
        Some((one, other)) if one != other => Err(format!("{one} bits meet {other}")),
        _ => Ok(one.or(other)),
    }
}

/// The width of an expression of these `names`, or what is wrong with it.
pub(super) fn width(text: &str, names: &BTreeMap<String, Width>) -> Reading {
    let mut reader = Reader { rest: tokens(text).collect(), names };
    reader.rest.reverse();
    let width = reader.choice()?;
    reader.rest.pop().map_or(Ok(width), |token| Err(format!("`{token}` is left over")))
}

struct Reader<'a> {
    /// The next token is the last.
    rest: Vec<&'a str>,
    names: &'a BTreeMap<String, Width>,
}

impl Reader<'_> {
    fn takes(&mut self, token: &str) -> bool {
        self.rest.pop_if(|next| *next == token).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        self.takes(token).then_some(()).ok_or_else(|| format!("`{token}` is missing"))
    }

    /// A plain number, if that is all there is before one of `ends`.
    fn number(&self, ends: &[&str]) -> Option<usize> {
        let &[end, number] = self.rest.last_chunk()?;
        number.parse().ok().filter(|_| ends.contains(&end))
    }

    fn choice(&mut self) -> Reading {
        let condition = self.binary(0)?;
        if !self.takes("?") {
            return Ok(condition);
        }
        let then = agree(condition, Some(1)).and(self.choice())?;
        self.expect(":")?;
        agree(then, self.choice()?)
    }

    fn binary(&mut self, level: usize) -> Reading {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = self.rest.pop_if(|next| operators.contains(next)) {
            let right = self.binary(level + 1)?;
            left = match operator {
                "<<" | ">>" => left,
                "&&" | "||" => agree(left, Some(1)).and(agree(right, Some(1)))?,
                "==" | "!=" | "<" | "<=" | ">" | ">=" => agree(left, right).map(|_| Some(1))?,
                "*" => left.zip(right).map(|(left, right)| left.max(right)),
                _ => agree(left, right)?,
            };
        }
        Ok(left)
    }

    /// The sum of the widths up to a closing token.
    fn list(&mut self, end: &str) -> Reading {
        let mut sum = self.choice()?;
        while self.takes(",") {
            sum = sum.zip(self.choice()?).map(|(sum, more)| sum + more);
        }
        self.expect(end).map(|()| sum)
    }

    fn operand(&mut self) -> Reading {
        match self.rest.pop().ok_or("a value is missing")? {
            "~" | "-" => self.operand(),
            "!" => agree(self.operand()?, Some(1)),
            "&" | "|" | "^" => self.operand().map(|_| Some(1)),
            "(" => self.list(")"),
            "{" => {
                let copies = self.number(&["{"]);
                let mut all = self.choice()?;
                if self.takes("{") {
                    all = copies.zip(self.list("}")?).map(|(copies, each)| copies * each);
                } else if self.takes(",") {
                    return Ok(all.zip(self.list("}")?).map(|(first, rest)| first + rest));
                }
                self.expect("}").map(|()| all)
            }
            number if number.starts_with(|c: char| c.is_ascii_digit()) => {
                Ok(number.split_once('\'').and_then(|sized| sized.0.parse().ok()))
            }
            name => self.named(name),
        }
    }

    fn named(&mut self, name: &str) -> Reading {
        let whole = *self.names.get(name).ok_or_else(|| format!("`{name}` is not declared"))?;
        if self.takes("(") {
            return self.list(")").map(|_| None);
        } else if !self.takes("[") {
            return Ok(whole);
        }
        let high = self.number(&[":", "]"]);
        if let Some((high, bits)) = high.zip(whole).filter(|(high, bits)| high > bits) {
            return Err(format!("`{name}` has {bits} bits, and so no bit {high}"));
        }
        self.binary(0)?;
        let Some(range) = self.rest.pop_if(|next| [":", "+:"].contains(next)) else {
            return self.expect("]").map(|()| whole.map(|_| 1));
        };
        let second = self.number(&["]"]);
        self.list("]")?;
        Ok(if range == "+:" {
            second
        } else {
            high.zip(second).map(|(high, low)| (high + 1).saturating_sub(low))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_follow_from_names_and_must_agree() {
        let names = BTreeMap::from(
            [("a", Some(8)), ("b", Some(4)), ("go", Some(1)), ("T", None)]
                .map(|it| (it.0.to_owned(), it.1)),
        );
        for (text, bits) in [
            ("go ? a ^ {b, b} : 8'd0", 8),
            ("{2{a[5:3]}}", 6),
            ("|a && b > T", 1),
            ("a[T*2 +: 2] << b", 2),
        ] {
            assert_eq!(width(text, &names), Ok(Some(bits)), "{text}");
        }
        for (text, complaint) in [
            ("a ^ b", "8 bits meet 4"),
            ("a ? b : b", "8 bits meet 1"),
            ("c", "not declared"),
            ("b[7:0]", "no bit 7"),
            ("(a", "missing"),
        ] {
            assert!(width(text, &names).unwrap_err().contains(complaint), "{text}");
        }
    }
}
