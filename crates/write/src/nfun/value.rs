//! Written expressions, with what decides their NFun type.

use requote_syntax::{Dialect, Form, Hole, Part};

use crate::{Code, Delimiters, Power, code};

/// Longer code stays out of holes, where it could not be broken over lines.
const LONGEST_HOLE: usize = 60;

pub(super) const ARRAY: Delimiters = Delimiters::SQUARE.trailing();

/// How many bits an integer, or each one in a list or optional, may need besides its sign.
///
/// NFun computes in 32 bits unless an operand has 64. A wide value always has 64.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bits(pub(super) u32);

impl Bits {
    /// Assumed of a free name, whose type is the host's choice.
    pub(super) const FREE: Self = Self(15);
    pub(super) const LENGTH: Self = Self(24);
    pub(super) const WIDEST_NARROW: Self = Self(31);
    pub(super) const WIDE: Self = Self(63);

    pub(super) fn of(value: i64) -> Self {
        Self(u64::BITS - value.unsigned_abs().leading_zeros())
    }

    pub(super) fn widest<'v>(values: impl IntoIterator<Item = &'v Value>) -> Self {
        values.into_iter().map(|value| value.bits).max().unwrap_or_default()
    }

    pub(super) fn is_wide(self) -> bool {
        self > Self::WIDEST_NARROW
    }
}

#[derive(Clone, Default)]
pub(super) struct Value {
    pub(super) code: Code,
    pub(super) bits: Bits,
    makeup: Makeup,
    /// Whether this list comes from `append` or `set`, whose type the engine fails to infer if a
    /// `join` takes it.
    pub(super) is_amended: bool,
}

/// What an enclosing text takes over from this one.
#[derive(Clone, Default)]
enum Makeup {
    #[default]
    Opaque,
    Literal(Vec<Part>),
    Joined(Vec<Value>),
}

impl From<Code> for Value {
    fn from(code: Code) -> Self {
        Self::sized(code, Bits::default())
    }
}

impl Value {
    pub(super) fn sized(code: Code, bits: Bits) -> Self {
        Self { code, bits, ..Self::default() }
    }

    /// Other code with integers of the same size.
    pub(super) fn map(self, change: impl FnOnce(Code) -> Code) -> Self {
        Self { is_amended: self.is_amended, ..Self::sized(change(self.code), self.bits) }
    }

    /// `self.name(args)`, with the widest integers of them all.
    pub(super) fn method(self, name: &str, args: impl IntoIterator<Item = Self>) -> Self {
        let args: Vec<_> = args.into_iter().collect();
        let bits = Bits::widest(&args).max(self.bits);
        let is_amended = match name {
            "append" | "set" => true,
            "map" | "fold" | "join" => false,
            _ => self.is_amended || args.iter().any(|arg| arg.is_amended),
        };
        let args = args.into_iter().map(|arg| arg.code);
        Self { is_amended, ..Self::sized(Delimiters::ROUND.method(self.code, name, args), bits) }
    }

    /// A one-line literal, which can hold any text.
    pub(super) fn text(parts: Vec<Part>) -> Self {
        let count = |quote| {
            let texts = parts.iter().filter_map(|part| match part {
                Part::Text(text) => Some(text.matches(quote).count()),
                Part::Hole(_) => None,
            });
            texts.sum::<usize>()
        };
        let form = if count('\'') > count('"') { Form::Double } else { Form::Single };
        let code = Code::atom(Dialect::NFun.spell(&parts, form).unwrap_or_default());
        Self { code, bits: Bits::default(), makeup: Makeup::Literal(parts), is_amended: false }
    }

    /// The texts one after the other. A single one needs no literal around it.
    pub(super) fn concat(texts: Vec<Self>) -> Self {
        let mut runs: Vec<Vec<Self>> = Vec::new();
        let pieces = texts.into_iter().flat_map(|text| match text.makeup {
            Makeup::Joined(pieces) => pieces,
            Makeup::Literal(parts) if parts.is_empty() => Vec::new(),
            _ => vec![text],
        });
        for piece in pieces {
            match runs.last_mut() {
                Some(run) if piece.suits_literal() && run[0].suits_literal() => run.push(piece),
                _ => runs.push(vec![piece]),
            }
        }
        let pieces = runs.into_iter().map(|run| match <[Self; 1]>::try_from(run) {
            Ok([only]) => only,
            Err(run) => Self::text(run.into_iter().flat_map(Self::into_parts).collect()),
        });
        match <[Self; 1]>::try_from(pieces.collect::<Vec<_>>()) {
            Ok([only]) => only,
            Err(pieces) if pieces.is_empty() => Self::text(Vec::new()),
            Err(pieces) => {
                let code = ARRAY.list(pieces.iter().map(|piece| piece.code.clone()));
                Self { makeup: Makeup::Joined(pieces), ..code.postfix(".join('')").into() }
            }
        }
    }

    fn suits_literal(&self) -> bool {
        matches!(self.makeup, Makeup::Literal(_)) || self.is_within(LONGEST_HOLE)
    }

    pub(super) fn is_within(&self, width: usize) -> bool {
        self.code.width().is_some_and(|own| own <= width)
    }

    pub(super) fn into_parts(self) -> Vec<Part> {
        match self.makeup {
            Makeup::Literal(parts) => parts,
            _ => vec![Part::Hole(Hole::new(self.code.flat()))],
        }
    }

    /// A literal of just this value under the format specifier `spec`.
    pub(super) fn formatted(self, spec: String) -> Self {
        let hole = match &self.makeup {
            Makeup::Literal(parts)
                if let [Part::Hole(hole @ Hole { spec: None, .. })] = &parts[..] =>
            {
                hole.clone()
            }
            _ => Hole::new(self.code.flat()),
        };
        Self::text(vec![Part::Hole(Hole { spec: Some(spec), ..hole })])
    }

    /// This integer in 64 bits.
    pub(super) fn wide(self) -> Self {
        match self.bits.is_wide() {
            true => self,
            false => Self::sized(self.code.method("toInt64", []), Bits::WIDE),
        }
    }

    /// This integer in the 32 bits that positions and counts have.
    pub(super) fn narrow(self) -> Self {
        match self.bits.is_wide() {
            true => Self::sized(self.code.method("toInt", []), Bits::WIDEST_NARROW),
            false => self,
        }
    }
}

/// `if(condition) then else otherwise`.
pub(super) fn conditional(condition: Code, then: Value, otherwise: Value) -> Value {
    let bits = then.bits.max(otherwise.bits);
    let branch = |value: Code| code![Code::line(), value].indented().group();
    let then = branch(then.code.at(Power::LOOSEST.tighter()));
    let otherwise = match otherwise.code {
        chain if chain.power == Power::LOOSEST => code![" ", chain],
        value => branch(value),
    };
    let code = code!["if(", condition, ")", then, Code::line(), "else", otherwise];
    Value::sized(code.group(), bits)
}
