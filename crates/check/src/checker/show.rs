//! Values as text, in the plainest way that prints what the source prints.

use requote_ir::{
    Comparison, Expr, ExprKind, Notation, Op, Type,
    build::{self, concat, op, text},
    notation::{Brackets, Entries, Order},
};
use requote_syntax::TextRange;

use super::{
    claims::{Claim, Probes},
    state::{Checker, Stage},
    types::has_unknown,
};

/// The escapes that every notation with quotes has.
const ESCAPED: [char; 6] = ['\\', '"', '\'', '\n', '\r', '\t'];

const USUAL_ESCAPES: &str = r#"fn escaped(plain) {
    let inside = plain.replace("\\", "\\\\").replace("\"", "\\\"");
    inside.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t")
}"#;

fn shows_texts_bare(notation: &Notation) -> bool {
    (notation.text)("\"\n") == "\"\n"
}

/// Whether two notations show every value of `ty` alike.
fn agree(one: &Notation, other: &Notation, ty: Type) -> bool {
    let parts_agree = |one, other| ty.parts().into_iter().all(|part| agree(one, other, part));
    let marks = |it: Brackets| [it.open, it.separator, it.close, it.empty];
    one == other
        || match ty {
            Type::Int => true,
            Type::Bool => one.bools == other.bools,
            Type::Unit => one.unit == other.unit,
            Type::Text => shows_texts_bare(one) && shows_texts_bare(other),
            Type::Union(_) => parts_agree(one, other),
            Type::List(_) | Type::Tuple(_) => (one.brackets(ty).zip(other.brackets(ty)))
                .is_some_and(|(a, b)| marks(a) == marks(b) && parts_agree(a.items, b.items)),
            _ => false,
        }
}

/// One value on its way to text.
#[derive(Clone, Copy)]
struct Showing {
    notation: &'static Notation,
    /// How many containers it is inside.
    depth: usize,
    span: TextRange,
}

impl Showing {
    fn inside(self, notation: &'static Notation) -> Self {
        Self { notation, depth: self.depth + 1, ..self }
    }
}

impl Checker {
    /// `value` as the source language shows it.
    pub(crate) fn show(&mut self, value: Expr) -> Expr {
        let (span, show) = (value.span, self.reader.show);
        // A function of the program's own may take over even for a text.
        let is_plain = self.pass.definitions.is_empty() && value.ty == Type::Text;
        match value.ty {
            _ if is_plain => value,
            Type::Never => value,
            Type::Unknown | Type::Foreign => {
                self.pass.has_unknowns |= self.is_program() && value.ty == Type::Unknown;
                self.alone(value, |_, value| concat([value]))
            }
            Type::Union(_) => self
                .by_variant(&value, span, &|checker, variant| Some(checker.show(variant.clone()))),
            _ => self.alone(value, |checker, value| {
                let shown = checker.as_source(|it| it.ask(span, |reading| show(reading, &value)));
                let shown = checker.with_claims_of(std::slice::from_ref(&value), shown);
                checker.without_repeats(&[value], shown)
            }),
        }
    }

    /// `value` as `notation` shows it, inside `depth` containers.
    pub(crate) fn shown(
        &mut self,
        value: &Expr,
        notation: &'static Notation,
        depth: usize,
        span: TextRange,
    ) -> Expr {
        let mut value = value.clone();
        if value.ty.is_container() && has_unknown(value.ty) {
            if !self.is_program() && !matches!(value.kind, ExprKind::List(_) | ExprKind::Map(_)) {
                self.warn(span, "the type of these items is not known, so they are shown as texts");
                // After that warning, the escapes of rare characters are not worth their code.
                let marks = |it: &Notation| it.brackets(value.ty).map(|it| [it.open, it.separator]);
                let is_alike = |it: &&&Notation| {
                    value.ty.is_list()
                        && marks(it) == marks(notation)
                        && it.covers(value.ty.or_text())
                };
                if let Some(native) = self.notations.iter().find(is_alike) {
                    let texts = value.clone().with_type(value.ty.or_text());
                    return self.alone(texts, |_, texts| op(Op::Show(native), [texts]));
                }
            } else if self.stage < Stage::Defaulting {
                return self.pending(vec![value]).with_type(Type::Text);
            }
            value = value.clone().with_type(value.ty.or_text());
        }
        self.alone(value, |checker, value| {
            checker.in_notation(&value, Showing { notation, depth, span })
        })
    }

    fn in_notation(&mut self, value: &Expr, showing: Showing) -> Expr {
        let Showing { notation, span, .. } = showing;
        match (&value.kind, value.ty) {
            (_, Type::Int | Type::Unknown | Type::Foreign) => return concat([value.clone()]),
            (_, Type::Unit) => return text(notation.unit),
            (ExprKind::Bool(it), _) if notation.bools != ["false", "true"] => {
                return text(notation.bools[usize::from(*it)]);
            }
            (_, Type::Bool) if notation.bools == ["false", "true"] => {
                return concat([value.clone()]);
            }
            (_, Type::Text) if shows_texts_bare(notation) => return value.clone(),
            (_, Type::Char) if (notation.char)('"') == "\"" => return concat([value.clone()]),
            (ExprKind::Char(c), Type::Char) => return text(&(notation.char)(*c)),
            (_, Type::Text) if let Some(literal) = value.as_text() => {
                return text(&(notation.text)(literal));
            }
            (ExprKind::Float(literal), Type::Float) => return text(&(notation.float)(literal.0)),
            _ => {}
        }
        if let Type::Record(_) = value.ty
            && self.known.has_reordered_fields
            && notation.record.is_some_and(|entries| entries.order == Order::Written)
        {
            self.warn(span, "the fields of this record may be shown in another order");
        }
        let mut probes = Probes::default();
        if notation.covers(value.ty) {
            let natives = self.notations.iter().filter(|native| native.covers(value.ty));
            let show = |notation| op(Op::Show(notation), [value.clone()]);
            if let Some(native) = natives.clone().find(|native| agree(notation, native, value.ty)) {
                return show(native);
            }
            let is_scalar = matches!(value.ty, Type::Text | Type::Char | Type::Bool);
            let natives = natives.filter(|_| !is_scalar).map(|native| show(native));
            let shortcuts = natives.chain(self.shortcut(value, notation)).collect::<Vec<_>>();
            for (at, shortcut) in
                shortcuts.into_iter().enumerate().filter(|_| self.is_program()).collect::<Vec<_>>()
            {
                let claim = self.shows_as(value, &shortcut, at, showing);
                if self.is_proven(claim, &mut probes) {
                    return shortcut;
                }
            }
        }
        let general = self.spelled_out(value, showing, &mut probes);
        probes.before(general)
    }

    /// That `candidate`, the one at `rank`, gives the text of `value`.
    fn shows_as(&self, value: &Expr, candidate: &Expr, rank: usize, showing: Showing) -> Claim {
        let wanted = op(Op::Show(showing.notation), [value.clone()]);
        let condition = build::compare(wanted, Comparison::Equal, candidate.clone());
        Claim::about(
            (value.ty, showing.notation.name, showing.depth, rank),
            showing.span,
            condition,
        )
    }

    /// What shows the usual floats and texts.
    fn shortcut(&self, value: &Expr, notation: &Notation) -> Option<Expr> {
        let sample = match value.ty {
            Type::Float => return Some(op(Op::Decimal, [value.clone()])),
            Type::Text => (notation.text)("x"),
            Type::Char => (notation.char)('x'),
            _ => return None,
        };
        let (open, close) = sample.split_once('x')?;
        Some(concat([text(open), value.clone(), text(close)]))
    }

    fn spelled_out(&mut self, value: &Expr, showing: Showing, probes: &mut Probes) -> Expr {
        let Showing { notation, depth, span } = showing;
        match value.ty {
            Type::Bool => {
                build::if_else(value.clone(), text(notation.bools[1]), text(notation.bools[0]))
            }
            Type::Float => match self.reader.show_float {
                Some(snippet) if self.is_program() => {
                    self.snippet(snippet, std::slice::from_ref(value), span)
                }
                _ => {
                    let digits = op(Op::Decimal, [value.clone()]);
                    let claim = self.shows_as(value, &digits, usize::MAX, showing);
                    if self.reader.show_float.is_some() {
                        self.expect(
                            claim,
                            probes,
                            "a whole, very large or very small float is shown differently",
                        );
                    }
                    digits
                }
            },
            Type::Text | Type::Char => {
                let escaped = self.escaped(value, notation);
                let claim = self.shows_as(value, &escaped, usize::MAX, showing);
                self.expect(claim, probes, "a rare character in this text is escaped differently");
                escaped
            }
            Type::Union(_) => self.by_variant(value, span, &|checker, variant| {
                Some(checker.in_notation(variant, showing))
            }),
            ty => match (notation.brackets(ty), notation.entries(ty)) {
                (_, Some(entries)) => self.entries(value, entries, showing),
                (Some(brackets), _) if ty.is_list() => {
                    self.list(value, brackets, showing, &|checker, item| {
                        checker.in_notation(item, showing.inside(brackets.items))
                    })
                }
                (Some(brackets), _) => {
                    let parts = (0..ty.parts().len()).map(|at| {
                        self.in_notation(&build::field(value, at), showing.inside(brackets.items))
                    });
                    between(brackets, parts.collect())
                }
                _ => {
                    let show_other = self.reader.show_other;
                    self.as_source(|it| it.ask(span, |reading| show_other(reading, value, depth)))
                }
            },
        }
    }

    /// A text or char in quotes, with the common escapes.
    fn escaped(&mut self, value: &Expr, notation: &Notation) -> Expr {
        let quoted = |c: char| match value.ty {
            Type::Char => (notation.char)(c),
            _ => (notation.text)(c.encode_utf8(&mut [0; 4])),
        };
        let sample = quoted('x');
        let (open, close) = sample.split_once('x').unwrap_or_default();
        let escape = |c: char| {
            let shown = quoted(c);
            let escape = shown.strip_prefix(open)?.strip_suffix(close)?;
            (escape != c.to_string()).then(|| (c, escape.to_owned()))
        };
        let escapes: Vec<_> = ESCAPED.into_iter().filter_map(escape).collect();
        let usual = ['\\', '"', '\n', '\r', '\t'].map(|c| (c, c.escape_default().to_string()));
        let mut inside = concat([value.clone()]);
        if self.is_program() && escapes == usual {
            inside = self.snippet(USUAL_ESCAPES, &[inside], value.span);
        } else {
            for (c, escape) in escapes {
                let args = [inside, text(&c.to_string()), text(&escape)];
                inside = op(Op::Replace(requote_ir::Matches::All), args);
            }
        }
        concat([text(open), inside, text(close)])
    }

    fn list(
        &mut self,
        list: &Expr,
        brackets: Brackets,
        showing: Showing,
        show_item: &dyn Fn(&mut Self, &Expr) -> Expr,
    ) -> Expr {
        let each = self.lambda(&[("item", list.ty.item())], showing.span, |checker, item| {
            show_item(checker, &item[0])
        });
        let is_as_in_holes = each.as_closure().is_some_and(|closure| {
            closure.body.as_shown().unwrap_or(&closure.body).as_var() == Some(closure.params[0])
        });
        let items = if is_as_in_holes { list.clone() } else { op(Op::Map, [list.clone(), each]) };
        let full = self.alone(items, |_, items| {
            concat([
                text(brackets.open),
                op(Op::Join, [items, text(brackets.separator)]),
                text(brackets.close),
            ])
        });
        if brackets.empty.strip_prefix(brackets.open) == Some(brackets.close) {
            return full;
        }
        let mut probes = Probes::default();
        let has_items = build::emptiness(list, Comparison::NotEqual);
        match self.is_proven(
            Claim::about((list.ty, showing.depth), showing.span, has_items.clone()),
            &mut probes,
        ) {
            true => full,
            false => probes.before(build::if_else(has_items, full, text(brackets.empty))),
        }
    }

    fn entries(&mut self, value: &Expr, entries: Entries, showing: Showing) -> Expr {
        let entry = |checker: &mut Self, key: &Expr, value: &Expr| {
            let key = checker.in_notation(key, showing.inside(entries.keys));
            concat([
                key,
                text(entries.link),
                checker.in_notation(value, showing.inside(entries.brackets.items)),
            ])
        };
        let Type::Record(fields) = value.ty else {
            return self.list(
                &op(Op::Entries, [value.clone()]),
                entries.brackets,
                showing,
                &|checker, pair| entry(checker, &build::field(pair, 0), &build::field(pair, 1)),
            );
        };
        let mut fields: Vec<_> = fields.iter().enumerate().collect();
        if entries.order == Order::Sorted {
            fields.sort_by_key(|(_, field)| field.name);
        }
        let parts = fields
            .into_iter()
            .map(|(at, field)| entry(self, &text(field.name), &build::field(value, at)));
        between(entries.brackets, parts.collect())
    }
}

fn between(brackets: Brackets, parts: Vec<Expr>) -> Expr {
    if parts.is_empty() {
        return text(brackets.empty);
    }
    let separated = parts.into_iter().flat_map(|part| [text(brackets.separator), part]).skip(1);
    concat([text(brackets.open)].into_iter().chain(separated).chain([text(brackets.close)]))
}
