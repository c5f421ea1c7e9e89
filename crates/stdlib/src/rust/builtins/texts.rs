//! `str`, `String` and `char`. Positions count bytes.

use requote_ir::{
    Casing,
    Comparison::{Equal, Greater, GreaterOrEqual, NotEqual},
    Empties, Expr,
    Form::{Function, Infix, Method, Update},
    Matches, Op,
    Unit::{Byte, CodePoint},
    build::{self, compare, concat, emptiness, int, op, slice, text},
};

use super::{method, snippet};
use crate::{
    Builtin,
    Param::{self, Char, Int, Text, TextOrChar},
    Reading,
    lower::{self, identity, outside},
    shared::{self, or_empty},
};

const PATTERN: &[Param] = &[Text, TextOrChar];

pub(super) const ROWS: &[Builtin] = &[
    Builtin::new(Infix, "+", &[Text, Text], lower::concat),
    Builtin::new(Function, "String::from(T)->str", &[TextOrChar], lower::concat),
    method("str.as_str()->str str.into()->str", &[Text], identity),
    Builtin::typed(Method, "str.len()->usize", &[Text], Op::Length(Byte)),
    method("str.is_empty()->bool", &[Text], lower::is_empty),
    Builtin::op(Method, "str.chars()->Iter<char>", Op::Chars(CodePoint)),
    method("str.bytes()->Iter<u8> str.as_bytes()->Vec<u8>", &[Text], |reading, args| {
        of_ascii(reading, "|whole| whole.chars().map(|letter| code(letter))", args)
    }),
    method("str.char_indices()->Iter<(usize,char)>", &[Text], |reading, args| {
        of_ascii(reading, "|whole| whole.chars().enumerate()", args)
    }),
    Builtin::typed(Method, "str.contains(Pattern)->bool", PATTERN, Op::Contains),
    snippet(
        "str.contains(Pattern)->bool",
        &[Text, Param::Function],
        "|whole, test| whole.chars().any(test)",
    ),
    Builtin::typed(Method, "str.starts_with(Pattern)->bool", PATTERN, Op::StartsWith),
    Builtin::typed(Method, "str.ends_with(Pattern)->bool", PATTERN, Op::EndsWith),
    method("str.find(Pattern)->Option<usize>", PATTERN, |reading, args| {
        or_empty(reading, op(Op::Contains, args), op(Op::Find(Byte), args))
    }),
    method("str.strip_prefix(Pattern)->Option<str>", PATTERN, |reading, args| {
        let rest = reading.snippet("|whole, part| whole.slice(part.len())", args);
        or_empty(reading, op(Op::StartsWith, args), rest)
    }),
    method("str.strip_suffix(Pattern)->Option<str>", PATTERN, |reading, args| {
        let rest =
            reading.snippet("|whole, part| whole.slice(0, max(whole.len() - part.len(), 0))", args);
        or_empty(reading, op(Op::EndsWith, args), rest)
    }),
    method("str.split_once(Pattern)->Option<(str,str)>", PATTERN, |reading, args| {
        let halves = "|whole, part| (whole.slice(0, whole.find(part)), whole.slice(whole.find(part) + part.len()))";
        let halves = reading.snippet(halves, args);
        or_empty(reading, op(Op::Contains, args), halves)
    }),
    Builtin::op(Method, "str.repeat(usize)->str", Op::Repeat),
    Builtin::typed(
        Method,
        "str.replace(Pattern,str)->str",
        &[Text, TextOrChar, Text],
        Op::Replace(Matches::All),
    ),
    method(
        "str.replacen(Pattern,str,usize)->str",
        &[Text, TextOrChar, Text, Int],
        |reading, args| match args[3].as_int() {
            Some(1) => op(Op::Replace(Matches::First), &args[..3]),
            _ => reading.refuse(outside("replacing any number of matches but one or all")),
        },
    ),
    Builtin::op(Method, "str.to_uppercase()->str", Op::Upper(Casing::Full)),
    Builtin::op(Method, "str.to_lowercase()->str", Op::Lower(Casing::Full)),
    method("str.to_ascii_uppercase()->str", &[Text], |reading, args| {
        of_ascii(reading, "|whole| whole.upper()", args)
    }),
    method("str.to_ascii_lowercase()->str", &[Text], |reading, args| {
        of_ascii(reading, "|whole| whole.lower()", args)
    }),
    Builtin::op(Method, "str.trim()->str", Op::Trim),
    method("str.trim_start()->str", &[Text], lower::trim_start),
    method("str.trim_end()->str", &[Text], lower::trim_end),
    method("str.split(Pattern)->Iter<str>", PATTERN, |reading, args| {
        lower::split(reading, args, Empties::Keep)
    }),
    method("str.split_whitespace()->Iter<str>", &[Text], shared::words),
    method("str.lines()->Iter<str>", &[Text], lines),
    method("str.parse()->Result<int>", &[Text], |reading, args| {
        let is_plain = build::not(op(Op::StartsWith, [args[0].clone(), text("-0")]));
        let number = reading.snippet(shared::PARSE_INTEGER, args);
        reading.assume(is_plain, number, "if this is `-0`, only a signed type takes it")
    }),
    // Before `unwrap`, where no code of the source is there for a failure.
    method("str.parse_surely()->Result<int>", &[Text], |reading, args| {
        let value = op(Op::ParseInt, [args[0].clone(), int(10)]);
        let is_valid = compare(value.clone(), Equal, value.clone());
        let is_plain = op(Op::And, [is_valid, compare(args[0].clone(), NotEqual, text("-0"))]);
        reading.choose(is_plain, value, |reading| reading.snippet(shared::PARSE_INTEGER, args))
    }),
    method(
        "str.parse()->Result<float> str.parse_surely()->Result<float>",
        &[Text],
        |reading, args| {
            let value = op(Op::ParseFloat, args);
            let is_valid = compare(value.clone(), Equal, value.clone());
            reading.assume(is_valid, value, "a text that is not a number now stops the program")
        },
    ),
    Builtin::new(Update, "str.push(char) str.push_str(str)", PATTERN, lower::concat),
    Builtin::new(
        Update,
        "str.insert(usize,char) str.insert_str(usize,str)",
        &[Text, Int, TextOrChar],
        |_, args| match args[1].as_int() {
            Some(0) => concat([args[2].clone(), args[0].clone()]),
            _ => concat([
                slice(&args[0], int(0), Some(args[1].clone()), Byte),
                args[2].clone(),
                slice(&args[0], args[1].clone(), None, Byte),
            ]),
        },
    ),
    method("str.pop()->Option<char>", &[Text], |reading, args| {
        let last = op(Op::Index(CodePoint), [args[0].clone(), int(-1)]);
        let rest = slice(&args[0], int(0), Some(int(-1)), CodePoint);
        let popped = shared::take_out(reading, &args[0], &last, rest);
        or_empty(reading, emptiness(&args[0], NotEqual), popped)
    })
    .changing(),
    Builtin::new(Update, "str.truncate(usize)", &[Text, Int], |_, args| {
        slice(&args[0], int(0), Some(args[1].clone()), Byte)
    }),
    Builtin::new(Update, "str.clear()", &[Text], lower::emptied),
    snippet("char.to_uppercase()->Iter<char>", &[Char], "|letter| letter.upper().chars()"),
    snippet("char.to_lowercase()->Iter<char>", &[Char], "|letter| letter.lower().chars()"),
    snippet(
        "char.to_ascii_uppercase()->char",
        &[Char],
        "|c| if c >= 'a' && c <= 'z' { c.upper()[0] } else { c }",
    ),
    snippet(
        "char.to_ascii_lowercase()->char",
        &[Char],
        "|c| if c >= 'A' && c <= 'Z' { c.lower()[0] } else { c }",
    ),
    snippet("char.is_whitespace()->bool", &[Char], r#"|c| c.trim() == """#),
    snippet("char.is_ascii()->bool", &[Char], "|c| code(c) < 128"),
    snippet("char.is_ascii_digit()->bool", &[Char], DIGIT),
    snippet("char.is_ascii_uppercase()->bool", &[Char], UPPER),
    snippet("char.is_ascii_lowercase()->bool", &[Char], LOWER),
    snippet("char.is_ascii_alphabetic()->bool", &[Char], LETTER),
    snippet("char.is_ascii_alphanumeric()->bool", &[Char], LETTER_OR_DIGIT),
    method("char.is_numeric()->bool", &[Char], |reading, args| of_ascii(reading, DIGIT, args)),
    method("char.is_uppercase()->bool", &[Char], |reading, args| of_ascii(reading, UPPER, args)),
    method("char.is_lowercase()->bool", &[Char], |reading, args| of_ascii(reading, LOWER, args)),
    method("char.is_alphabetic()->bool", &[Char], |reading, args| of_ascii(reading, LETTER, args)),
    method("char.is_alphanumeric()->bool", &[Char], |reading, args| {
        of_ascii(reading, LETTER_OR_DIGIT, args)
    }),
    method("char.is_digit(u32)->bool", &[Char, Int], |reading, args| {
        compare(digit(reading, args), GreaterOrEqual, int(0))
    }),
    method("char.to_digit(u32)->Option<u32>", &[Char, Int], |reading, args| {
        let value = digit(reading, args);
        or_empty(reading, compare(value.clone(), GreaterOrEqual, int(0)), value)
    }),
    Builtin::new(Function, "char::from_u32(u32)->Option<char>", &[Int], |reading, args| {
        let exists =
            reading.snippet("|code| code < 55296 || (code > 57343 && code <= 1114111)", args);
        or_empty(reading, exists, op(Op::FromCode, args))
    }),
    Builtin::new(
        Function,
        "char::from_digit(u32,u32)->Option<char>",
        &[Int, Int],
        |reading, args| {
            let digit = op(Op::Index(CodePoint), [text(DIGITS), args[0].clone()]);
            or_empty(reading, compare(args[1].clone(), Greater, args[0].clone()), digit)
        },
    ),
];

const DIGITS: &str = "0123456789abcdefghijklmnopqrstuvwxyz";

const DIGIT: &str = "|c| c >= '0' && c <= '9'";
const UPPER: &str = "|c| c >= 'A' && c <= 'Z'";
const LOWER: &str = "|c| c >= 'a' && c <= 'z'";
const LETTER: &str = "|c| (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')";
const LETTER_OR_DIGIT: &str =
    "|c| (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9')";

const LINES: &str = r#"
fn lines(whole) {
    let pieces = whole.replace("\r\n", "\n").split("\n");
    if pieces[-1] == "" { pieces.slice(0, -1) } else { pieces }
}"#;

/// The snippet `source`, which is right for ASCII only.
fn of_ascii(reading: &mut Reading<'_>, source: &'static str, args: &[Expr]) -> Expr {
    let whole = concat([args[0].clone()]);
    let is_ascii = compare(build::length(&whole, Byte), Equal, build::length(&whole, CodePoint));
    let value = reading.snippet(source, args);
    reading.assume(is_ascii, value, "this is right for ASCII only")
}

/// `(char, radix)` gives the digit's value, or -1.
fn digit(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[1].as_int() {
        Some(radix @ 2..=10) => {
            op(Op::Find(CodePoint), [text(&DIGITS[..radix as usize]), concat([args[0].clone()])])
        }
        _ => reading.snippet(
            "|c, radix, digits| if code(c) < 128 { digits.slice(0, radix).find(c.lower()) } else { -1 }",
            &[args[0].clone(), args[1].clone(), text(DIGITS)],
        ),
    }
}

/// A final line break starts no line, and an empty text has none.
fn lines(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let is_plain = r#"|whole| whole != "" && !whole.ends_with("\n") && !whole.contains("\r")"#;
    let (is_plain, pieces) = (
        reading.snippet(is_plain, args),
        op(Op::Split(Empties::Keep), [args[0].clone(), text("\n")]),
    );
    reading.choose(is_plain, pieces, |reading| reading.snippet(LINES, args))
}
