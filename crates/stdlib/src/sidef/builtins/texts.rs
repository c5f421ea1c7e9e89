//! The methods of strings.

use requote_ir::{
    Align,
    Casing::PerChar,
    Comparison::{Equal, NotEqual},
    Empties, Expr, ExprKind,
    Form::Method,
    Matches, Op,
    Rounding::Truncate,
    Type,
    Unit::{Byte, CodePoint, Grapheme},
    build::{
        self, at_least_zero, compare, emptiness, if_else, int, length, minus, op, slice, text,
    },
    facts::{Constant, Traits},
};

use super::{ranges, slices, unless_empty};
use crate::{
    Builtin,
    Param::{self, Any, Function, Int, Rest, Sequence, Shown, Text},
    Reading, lower,
    sidef::INEXACT,
};

/// A test of each character of a text that is not empty, which is only right for ASCII.
macro_rules! class {
    ($names:literal, $test:literal) => {
        Builtin::new(Method, $names, &[Text], |reading, args| {
            let source = concat!("|text| !text.is_empty() && text.chars().all(|c| ", $test, ")");
            for_ascii(reading, source, args)
        })
    };
}

pub(super) const TEXTS: &[Builtin] = &[
    Builtin::new(Method, "len length size", &[Sequence], |_, args| match args[0].as_op() {
        Some((Op::Chars(unit), [text])) => length(text, unit),
        _ => length(&args[0], CodePoint),
    }),
    Builtin::new(Method, "is_empty", &[Sequence], lower::is_empty),
    Builtin::op(Method, "reverse flip", Op::Reverse(CodePoint)),
    Builtin::typed(Method, "contains contain has include includes", &[Text, Shown], Op::Contains),
    Builtin::new(Method, "chars", &[Text], |_, args| chars(&args[0])),
    Builtin::new(Method, "graphs graphemes", &[Text], |_, args| {
        op(Op::Chars(Grapheme), args).with_type(Type::List(&Type::Text))
    }),
    Builtin::new(Method, "bytes", &[Text], |reading, args| {
        for_ascii(reading, "|text| text.chars().map(|c| c.code())", args)
    }),
    Builtin::new(Method, "ord", &[Text], |reading, args| {
        unless_empty(reading, &args[0], ranges::code(&args[0]))
    }),
    Builtin::new(Method, "chomp", &[Text], |reading, args| {
        let ends_line = op(Op::EndsWith, [args[0].clone(), text("\n")]);
        if_else(ends_line, slices::chop(reading, args), args[0].clone())
    }),
    Builtin::op(Method, "starts_with begins_with", Op::StartsWith),
    Builtin::new(Method, "ends_with", &[Text, Text], ends_with),
    Builtin::typed(Method, "index", &[Text, Shown], Op::Find(CodePoint)),
    Builtin::snippet(Method, "index", &[Text, Shown, Int], INDEX_FROM),
    Builtin::snippet(Method, "rindex", &[Text, Shown], RINDEX),
    Builtin::snippet(
        Method,
        "count",
        &[Text, Function],
        "|text, test| text.items().filter(test).len()",
    ),
    Builtin::new(Method, "count", &[Text, Shown], count),
    Builtin::op(Method, "sub replace", Op::Replace(Matches::First)),
    Builtin::op(Method, "gsub replace_all", Op::Replace(Matches::All)),
    Builtin::new(Method, "tr translit", &[Text, Text, Text], transliterate),
    Builtin::op(Method, "uc upper upcase uppercase", Op::Upper(PerChar)),
    Builtin::op(Method, "lc lower downcase lowercase", Op::Lower(PerChar)),
    Builtin::new(Method, "tc ucfirst titlecase", &[Text], title),
    Builtin::new(Method, "tclc capitalize", &[Text], |reading, args| {
        title(reading, &[op(Op::Lower(PerChar), args)])
    }),
    Builtin::snippet(Method, "lcfirst", &[Text], "|text| text.slice(0, 1).lower() + text.slice(1)"),
    Builtin::new(Method, "trim strip", &[Text], |reading, args| {
        check_blanks(reading, &args[0], Traits::ODD_BLANK);
        op(Op::Trim, args)
    }),
    Builtin::new(Method, "ltrim lstrip trim_beg strip_beg trim_left", &[Text], lower::trim_start),
    Builtin::new(Method, "rtrim rstrip trim_end strip_end trim_right", &[Text], |reading, args| {
        check_blanks(reading, &args[0], Traits::ODD_BLANK);
        lower::trim_end(reading, args)
    }),
    Builtin::new(Method, "split", &[Text, Text], |reading, args| match args[1].as_text() {
        Some("") => chars(&args[0]),
        _ => lower::split(reading, args, Empties::DropTrailing),
    }),
    Builtin::new(Method, "split", &[Text, Text, Int], split_with_limit),
    Builtin::snippet(Method, "split slices", &[Text, Int], SLICES),
    Builtin::snippet(Method, "cons", &[Text, Param::AtLeast(1)], CONS),
    Builtin::new(Method, "split words", &[Text], |reading, args| {
        check_blanks(reading, &args[0], Traits::ODD_BLANK);
        lower::words(reading.facts, &args[0])
    }),
    Builtin::new(Method, "lines", &[Text], |reading, args| {
        check_blanks(reading, &args[0], Traits::ODD_BLANK | Traits::JOINING);
        op(Op::Split(Empties::DropTrailing), [args[0].clone(), text("\n")])
    }),
    Builtin::new(Method, "concat append", &[Text, Shown], lower::concat),
    Builtin::snippet(Method, "prepend", &[Text, Shown], "|text, start| start + text"),
    Builtin::snippet(Method, "repeat", &[Text, Int], "|text, count| text.repeat(max(count, 0))"),
    Builtin::new(Method, "join", &[Text, Rest], |reading, args| {
        let pieces: Vec<_> = args[1..].iter().map(|piece| reading.show(piece)).collect();
        build::concat(pieces.into_iter().flat_map(|piece| [args[0].clone(), piece]).skip(1))
    }),
    Builtin::new(Method, "center", &[Text, Int], centre),
    Builtin::new(Method, "center", &[Text, Int, Text], centre),
    Builtin::new(Method, "is_palindrome", &[Text], |_, args| {
        compare(args[0].clone(), Equal, op(Op::Reverse(CodePoint), args))
    }),
    Builtin::snippet(Method, "sort", &[Text], r#"|text| text.chars().sorted().join("")"#),
    Builtin::snippet(
        Method,
        "sort",
        &[Text, Function],
        r#"|text, order| method("sort", text.items(), order).join("")"#,
    ),
    Builtin::snippet(
        Method,
        "uniq unique distinct",
        &[Text],
        r#"|text| method("uniq", text.items()).join("")"#,
    ),
    Builtin::snippet(Method, "rotate", &[Sequence, Int], ROTATE),
    Builtin::snippet(Method, "lev leven levenshtein", &[Text, Text], LEVENSHTEIN),
    Builtin::snippet(
        Method,
        "digits",
        &[Text],
        "|text| text.chars().filter(|c| c >= '0' && c <= '9').map(|c| c.code() - 48)",
    ),
    Builtin::new(Method, "to_n to_num num", &[Text], number),
    Builtin::new(Method, "to_n to_num num to_i to_int", &[Text, Int], |_, args| {
        op(Op::ParseInt, args)
    }),
    Builtin::snippet(
        Method,
        "to_i to_int",
        &[Text],
        r#"|text| method("int", method("to_n", text))"#,
    ),
    Builtin::snippet(
        Method,
        "to_f to_float",
        &[Text],
        r#"|text| method("float", text.parse_float())"#,
    ),
    Builtin::snippet(Method, "bin", &[Text], "|text| text.parse_int(2)"),
    Builtin::snippet(Method, "oct", &[Text], "|text| text.parse_int(8)"),
    Builtin::snippet(Method, "hex", &[Text], "|text| text.parse_int(16)"),
    Builtin::snippet(Method, "to_a to_array", &[Text], "|text| [text]"),
    Builtin::new(Method, "collect", &[Text, Any], |reading, args| {
        reading.foreign(Method, "collect", args)
    }),
    class!("is_digit", "c >= '0' && c <= '9'"),
    class!("is_uppercase is_uc", "c >= 'A' && c <= 'Z'"),
    class!("is_lowercase is_lc", "c >= 'a' && c <= 'z'"),
    class!("is_alpha", "c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'"),
    class!(
        "is_alnum is_alphanum",
        "c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9'"
    ),
    class!("is_space", "c == ' ' || c.code() >= 9 && c.code() <= 13"),
];

const INDEX_FROM: &str = "fn index_from(text, part, from) {
    let start = min(max(from, 0), text.len());
    let at = text.slice(start).find(part);
    if at < 0 { -1 } else { start + at }
}";

const RINDEX: &str = "fn last_index(text, part) {
    let at = text.reversed().find(part.reversed());
    if at < 0 { -1 } else { text.len() - part.len() - at }
}";

pub(super) const SLICES: &str =
    "|whole, size| range(0, if size > 0 { whole.len() } else { 0 }, max(size, 1))
    .map(|at| whole.slice(at, at + size))";

pub(super) const CONS: &str =
    "|whole, size| range(0, if size > 0 { whole.len() - size + 1 } else { 0 })
    .map(|at| whole.slice(at, at + size))";

const ROTATE: &str = "fn rotate(whole, count) {
    let at = mod_floor(count, max(whole.len(), 1));
    whole.slice(at) + whole.slice(0, at)
}";

const LEVENSHTEIN: &str = "fn levenshtein(one, other) {
    let costs = range(0, other.len() + 1);
    for a in one {
        let next = [costs[0] + 1];
        for (at, b) in other.chars().enumerate() {
            let replaced = if a == b { costs[at] } else { costs[at] + 1 };
            next.push(min(replaced, min(costs[at + 1], next[at]) + 1));
        }
        costs = next;
    }
    costs[-1]
}";

pub(super) fn chars(text: &Expr) -> Expr {
    op(Op::Chars(CodePoint), [text.clone()]).with_type(Type::List(&Type::Text))
}

/// Warns where Perl's idea of white space or line breaks may show.
fn check_blanks(reading: &mut Reading<'_>, text: &Expr, unusual: Traits) {
    if reading.facts.traits(text).intersects(unusual) {
        reading.warn("Sidef may treat the unusual blanks of this text differently");
    }
}

fn for_ascii(reading: &mut Reading<'_>, source: &'static str, args: &[Expr]) -> Expr {
    let is_ascii = compare(length(&args[0], Byte), Equal, length(&args[0], CodePoint));
    let value = reading.snippet(source, args);
    reading.assume(is_ascii, value, "this is only converted for ASCII")
}

/// A text that is neither an integer nor a decimal is a fault.
fn number(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let whole = op(Op::ParseInt, [args[0].clone(), int(10)]);
    let has_point = op(Op::Contains, [args[0].clone(), text(".")]);
    let decimal = |reading: &mut Reading<'_>| {
        reading.warn(INEXACT);
        op(Op::ParseFloat, args)
    };
    reading.prefer(build::not(has_point), whole, decimal, "this text is taken to hold an integer")
}

/// Only the empty text ends with the empty text.
fn ends_with(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let ends = op(Op::EndsWith, args);
    if !reading.facts.may_be_empty(&args[1]) {
        return ends;
    }
    if_else(emptiness(&args[1], Equal), emptiness(&args[0], Equal), ends)
}

fn count(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let rest = lower::remove_all(reading, args);
    let removed = minus(&length(&args[0], CodePoint), &length(&rest, CodePoint));
    let count = match reading.facts.length(&args[1], CodePoint) {
        Some(1) => removed,
        _ => op(Op::Divide(Truncate), [removed, length(&args[1], CodePoint)]),
    };
    reading.assume(emptiness(&args[1], NotEqual), count, "counting an empty text is not converted")
}

fn title(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let head = slice(&args[0], int(0), Some(int(1)), CodePoint);
    // Up to here, only `ß` and `ŉ` have a title case that is not their upper case.
    let is_plain = |c| c < 'Ǆ' && !matches!(c, 'ß' | 'ŉ');
    let is_regular = match reading.facts.constant(&head) {
        Some(Constant::Text(head)) => head.chars().all(is_plain),
        _ => !reading.facts.traits(&head).contains(Traits::NON_ASCII),
    };
    if !is_regular && reading.has_facts() {
        reading.warn("a few letters beyond ASCII have a title case that is not their upper case");
    }
    build::concat([op(Op::Upper(PerChar), [head]), slice(&args[0], int(1), None, CodePoint)])
}

/// A negative limit keeps every piece, but an empty text has none.
fn split_with_limit(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let pieces = Type::List(&Type::Text);
    if args[2].as_int().is_none_or(|limit| limit >= 0) {
        return reading.foreign(Method, "split", args).with_type(pieces);
    }
    let all = lower::split(reading, &args[..2], Empties::Keep);
    if !reading.facts.may_be_empty(&args[0]) {
        return all;
    }
    if_else(emptiness(&args[0], Equal), Expr::new(ExprKind::List(Vec::new()), pieces), all)
}

fn centre(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let Some(fill) = args.get(2).map_or(Some(' '), |fill| fill.as_text()?.chars().next()) else {
        return reading.foreign(Method, "center", args).with_type(Type::Text);
    };
    op(Op::Pad(Align::Centre, fill), [args[0].clone(), at_least_zero(reading.facts, &args[1])])
}

/// Perl's `tr`, for two literal sets of as many characters.
fn transliterate(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let expanded = |set: &Expr| {
        let (mut rest, mut all) = (&set.as_text()?.chars().collect::<Vec<_>>()[..], Vec::new());
        while let [first, others @ ..] = rest {
            let (last, others) = if let ['-', last, others @ ..] = others {
                (last, others)
            } else {
                (first, others)
            };
            all.extend(*first..=*last);
            rest = others;
        }
        Some(all)
    };
    match (expanded(&args[1]), expanded(&args[2])) {
        (Some(old), Some(new)) if old.len() == new.len() => {
            let source = r#"fn transliterate(text, old, new) {
                text.chars().map(|c| if old.contains(c) { new[old.find(c)] } else { c }).join("")
            }"#;
            let [old, new] = [old, new].map(|set| text(&String::from_iter(set)));
            reading.snippet(source, &[args[0].clone(), old, new])
        }
        _ => reading.foreign(Method, "tr", args).with_type(Type::Text),
    }
}
