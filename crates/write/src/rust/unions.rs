//! Writes unions: an `Option` where one variant is the empty value, and an enum for the others.

use requote_ir::{Effect, Expr, ExprKind, Op, Type, Widening};

use super::{
    branch::Arm,
    items::accessor,
    state::{Goal, Rust},
    syntax::{Chain, block, call},
    term::{Held, Term, Typing},
    types::{Access, variant_name},
};
use crate::Code;

/// The position of `variant` among those of an enum.
fn position(union: Type, variant: Type) -> usize {
    let is_it = |other: &Type| other.is_of_kind(variant, Widening::NONE);
    union.variants().iter().position(is_it).unwrap_or_default()
}

fn is_enum(ty: Type) -> bool {
    matches!(ty, Type::Union(_))
}

impl Rust<'_, '_> {
    fn variant_path(&mut self, union: Type, variant: Type) -> String {
        format!("{}::{}", self.define(union).name, variant_name(variant))
    }

    /// The pattern for `variant` of `union`, with `inner` for its value. The variant may also be all
    /// that an `Option` holds.
    pub(super) fn variant_pattern(&mut self, union: Type, variant: Type, inner: &str) -> String {
        match union.present() {
            Some(_) if variant == Type::Unit => "None".to_owned(),
            Some(present) if is_enum(present) && !is_enum(variant) => {
                format!("Some({})", self.variant_pattern(present, variant, inner))
            }
            Some(_) => format!("Some({inner})"),
            None => {
                if inner != "_" {
                    self.define(union).read.insert(position(union, variant));
                }
                format!("{}({inner})", self.variant_path(union, variant))
            }
        }
    }

    /// Whether `value` is, or is not, of the type `variant`.
    pub(super) fn test(&mut self, value: &Expr, variant: Type, holds: bool) -> Code {
        self.lints.note_test(value);
        let term = self.term(value);
        let test = match value.ty.present() {
            _ if variant == Type::Unit => {
                return term.code.then(if holds { "is_none" } else { "is_some" });
            }
            Some(present) if !is_enum(present) => {
                return term.code.then(if holds { "is_some" } else { "is_none" });
            }
            _ if value.ty.is_open() => {
                term.code.then(&format!("is::<{}>", self.type_name(variant)))
            }
            _ => {
                let subject = if term.held == Held::Guard { term.place() } else { term.code };
                call("matches!", [subject, self.variant_pattern(value.ty, variant, "_").into()])
            }
        };
        if holds { test } else { test.after("!") }
    }

    pub(super) fn narrow(&mut self, value: &Expr, variant: Type) -> Term {
        let known = self.narrowed.iter().rev().find(|(subject, _)| subject == value);
        let mut term = match known {
            Some((_, term)) if is_enum(term.ty) || position_matches(term.ty, variant) => {
                term.clone()
            }
            _ if variant == Type::Unit => return self.holding("()".into(), Held::Value, variant),
            _ => self.term(value),
        };
        if let Some(present) = term.ty.present() {
            self.check_unwrap(value);
            let (option, held) = match present {
                _ if term.is_copy || term.held.is_owned() => (term.code, Held::Value),
                Type::Text => (term.code.then("as_deref"), Held::View),
                _ => (term.code.then("as_ref"), Held::Reference),
            };
            term = self.holding(option.then("unwrap"), held, present);
        }
        if !is_enum(term.ty) || is_enum(variant) {
            return term;
        }
        let held = match variant {
            _ if self.is_copy(variant) => Held::Value,
            Type::Text | Type::List(_) => Held::View,
            _ => Held::Reference,
        };
        let code = self.access(term, variant, Access::Shared);
        self.holding(code, held, variant)
    }

    /// `variant` within the place `union`, to be changed.
    pub(super) fn narrow_mut(&mut self, mut union: Term, variant: Type) -> Term {
        if let Some(present) = union.ty.present() {
            union = self.holding(union.code.then("as_mut").then("unwrap"), Held::Loan, present);
        }
        if !is_enum(union.ty) || is_enum(variant) {
            return union;
        }
        let code = self.access(union, variant, Access::Mutable);
        self.holding(code, Held::Loan, variant)
    }

    fn access(&mut self, union: Term, variant: Type, access: Access) -> Code {
        let (at, definition) = (position(union.ty, variant), self.define(union.ty));
        definition.accessors.insert((at, access));
        definition.read.insert(at);
        union.code.then(&accessor(variant, access))
    }

    pub(super) fn widen(&mut self, value: &Expr, union: Type, typing: Typing) -> Code {
        let inner = union.present().unwrap_or(union);
        let is_same = |ty| self.closures.canonical(ty) == self.closures.canonical(inner);
        let (holds_all, option_holds_all) =
            (is_same(value.ty), value.ty.present().is_some_and(is_same));
        let code = match value.ty.present() {
            _ if !is_enum(union)
                || value.ty == Type::Never
                || value.ty.is_open()
                || option_holds_all =>
            {
                return self.owned_in(value, typing);
            }
            _ if value.ty == Type::Unit => return self.none(value, inner, typing),
            Some(present) => {
                let constructor = self.constructor(present, inner);
                return self.owned_in(value, Typing::Open).dot("map", [constructor.into()]);
            }
            None if holds_all => self.owned_in(value, typing),
            None => call(&self.constructor(value.ty, inner), [self.owned(value)]),
        };
        if inner == union { code } else { call("Some", [code]) }
    }

    fn none(&mut self, value: &Expr, inner: Type, typing: Typing) -> Code {
        let none = match typing {
            Typing::Known => "None".to_owned(),
            Typing::Open => format!("None::<{}>", self.type_name(inner)),
        };
        // Without its call, rustc would warn that a function is never used.
        let is_kept = matches!(value.kind, ExprKind::Block(..) | ExprKind::Call(..));
        if value.effect == Effect::None && !is_kept {
            return none.into();
        }
        let mut lines = self.arm(Arm::of_value(value), Goal::Effect).lines;
        lines.line(none);
        block(lines)
    }

    /// The function that makes the enum `union` of a variant, or of a narrower enum.
    fn constructor(&mut self, from: Type, union: Type) -> String {
        let source = self.closures.canonical(from);
        let definition = self.define(union);
        definition.built.extend(from.variants().iter().map(|variant| position(union, *variant)));
        if !is_enum(from) {
            return self.variant_path(union, from);
        }
        definition.sources.insert(source);
        let path = format!("{}::from", definition.name);
        self.define(from).read.extend(0..from.variants().len());
        path
    }

    /// A choice that `Option` or a map has a method for.
    pub(super) fn defaulted(
        &mut self,
        condition: &Expr,
        then: &Expr,
        otherwise: &Expr,
    ) -> Option<Code> {
        let is_none = |value: &Expr| matches!(value.as_op(), Some((Op::Widen, [unit])) if unit.kind == ExprKind::Unit);
        let (option, default) = match (condition.as_op()?, then.as_op()) {
            ((Op::Not, [opposite]), _) => return self.defaulted(opposite, otherwise, then),
            ((Op::Is(Type::Unit), [option]), _) => match otherwise.as_op()? {
                (Op::Narrow, [narrowed])
                    if narrowed == option
                        && option.ty.present() == Some(otherwise.ty)
                        && is_cheap(then) =>
                {
                    self.check_literal_option(option);
                    // The second use is the one that may be the last.
                    (self.owned_in(narrowed, Typing::Open), then)
                }
                _ => return None,
            },
            ((Op::Contains, tested), Some((Op::Widen, [entry])))
                if entry.as_op() == Some((Op::Entry, tested))
                    && then.ty.present() == Some(entry.ty)
                    && is_none(otherwise) =>
            {
                return self.looked_up(tested, entry.ty);
            }
            ((Op::Contains, tested), Some((Op::Entry, entry)))
                if tested == entry && is_cheap(otherwise) =>
            {
                (self.looked_up(tested, then.ty)?, otherwise)
            }
            _ => return None,
        };
        let is_empty = default.as_text() == Some("")
            || matches!(&default.kind, ExprKind::List(items) | ExprKind::Map(items) if items.is_empty());
        Some(match is_empty {
            true => option.then("unwrap_or_default"),
            false => option.dot("unwrap_or", [self.owned(default)]),
        })
    }

    fn looked_up(&mut self, args: &[Expr], ty: Type) -> Option<Code> {
        let [map, key] = args else { return None };
        let found = self.receiver(map).dot("get", [self.term(key).key()]);
        Some(found.then(if self.is_copy(ty) { "copied" } else { "cloned" }))
    }
}

fn position_matches(one: Type, other: Type) -> bool {
    one.is_of_kind(other, Widening::NONE)
}

/// Whether it can be worked out even where it is not needed.
fn is_cheap(value: &Expr) -> bool {
    value.size == 1
        && value.effect == Effect::None
        && !matches!(value.kind, ExprKind::Call(..) | ExprKind::Invalid | ExprKind::Never)
        && (value.as_var().is_none()
            || matches!(value.ty, Type::Int | Type::Float | Type::Bool | Type::Char))
}
