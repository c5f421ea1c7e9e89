//! Fitting a value to the type that its place needs.

use std::rc::Rc;

use requote_ir::{
    Closure, Effect, Expr, ExprKind, Op, Role, Type, Widening,
    build::{self, op},
};

use super::{
    state::{Checker, Stage},
    types::{has_unknown, is_reordered},
};
use crate::{Lists, lower::outside};

/// Whether `ty` is `wide`, but for parts that are not known yet.
fn is_vague_form_of(ty: Type, wide: Type) -> bool {
    let (own, others) = (ty.parts(), wide.parts());
    ty == wide
        || ty == Type::Unknown
        || (std::mem::discriminant(&ty) == std::mem::discriminant(&wide)
            && !matches!(ty, Type::Function(_))
            && own.len() == others.len()
            && own.into_iter().zip(others).all(|(own, other)| is_vague_form_of(own, other)))
}

impl Checker {
    /// `values` widened to one type, and that type.
    pub(crate) fn unify(&mut self, values: Vec<Expr>) -> (Vec<Expr>, Type) {
        let ty = values.iter().fold(Type::Never, |all, value| self.merge(all, value.ty));
        let ty = if values.is_empty() { Type::Unknown } else { ty };
        (values.into_iter().map(|value| self.coerce(value, ty)).collect(), ty)
    }

    /// Like `coerce`, for a value that gets one more name. A shared container stays the same one.
    pub(super) fn stored(&mut self, value: Expr, ty: Type) -> Expr {
        if self.reader.rules.lists == Lists::Shared && value.ty.is_container() {
            if value.root().is_some() {
                self.pass.second_name.get_or_insert(value.span);
            }
            let is_alike = |variant: &&Type| variant.is_of_kind(value.ty, Widening::NONE);
            if let Some(variant) = ty.variants().iter().find(is_alike)
                && *variant != value.ty
                && self.demand(&value, *variant)
            {
                return self.coerce(value.with_type(*variant), ty);
            }
        }
        self.coerce(value, ty)
    }

    /// `place` as a `ty`, which its variable learns to hold. Anything else is converted.
    pub(super) fn widen_place(&mut self, place: Expr, ty: Type) -> Expr {
        if place.ty != ty && place.root().is_some() && self.demand(&place, ty) {
            return place.with_type(ty);
        }
        self.coerce(place, ty)
    }

    /// `value` as a value of type `ty`, to which its own type must widen.
    pub(crate) fn coerce(&mut self, value: Expr, ty: Type) -> Expr {
        let span = value.span;
        match (value.ty, ty) {
            (own, _) if own == ty => return value,
            (_, Type::Unknown | Type::Foreign | Type::Never) | (Type::Never, _) => return value,
            (Type::Foreign, _) => return value.with_type(ty),
            _ => {}
        }
        let converted = match &value.kind {
            ExprKind::If([condition, then, otherwise]) => {
                let branches = [then, otherwise].map(|branch| self.coerce(branch.clone(), ty));
                let [then, otherwise] = branches;
                Expr::new(ExprKind::If([condition.clone(), then, otherwise]), ty)
            }
            ExprKind::Block(body, last) => {
                let last = last.clone().with_type(value.ty);
                build::block(body.clone(), self.coerce(last, ty))
            }
            ExprKind::Op(Op::Assume(id), args) if value.root().is_none() => {
                let inner = args[0].clone().with_type(value.ty);
                op(Op::Assume(*id), [self.coerce(inner, ty), args[1].clone()])
            }
            ExprKind::Op(Op::Pick, choices) => op(
                Op::Pick,
                choices.iter().map(|it| self.coerce(it.clone(), ty)).collect::<Vec<_>>(),
            ),
            ExprKind::Op(Op::Widen, args) if matches!(ty, Type::Union(_)) => {
                self.coerce(args[0].clone(), ty)
            }
            _ => self.convert(value, ty),
        };
        if converted.span.is_empty() { converted.at(span) } else { converted }
    }

    fn convert(&mut self, value: Expr, ty: Type) -> Expr {
        let span = value.span;
        match (value.ty, ty) {
            (Type::Unknown, _) => {
                self.pass.has_unknowns = true;
                // Beside the empty value, it is still anything.
                if self.stage > Stage::Inferring && ty != Type::Unit {
                    self.demand(&value, ty.present().unwrap_or(ty));
                }
                value.with_type(ty)
            }
            (Type::Union(own), Type::Union(all)) if own.iter().all(|it| all.contains(it)) => {
                self.widened(value, ty)
            }
            (Type::Union(_), _) => self.by_variant(&value, span, &|checker, variant| {
                let is_alike = |it: &Type| {
                    it.is_of_kind(variant.ty, Widening::BOTH)
                        && it.merge(variant.ty, Widening::BOTH).is_of_kind(*it, Widening::NONE)
                };
                ty.variants().iter().any(is_alike).then(|| checker.coerce(variant.clone(), ty))
            }),
            (own, Type::Union(all)) => {
                let alike = |widening| all.iter().find(|it| it.is_of_kind(own, widening));
                match alike(Widening::NONE).or_else(|| alike(Widening::BOTH)) {
                    Some(variant) => {
                        let value = self.coerce(value, *variant);
                        self.in_order(vec![value], 0, |checker, mut args| {
                            checker.widened(args.remove(0), ty)
                        })
                    }
                    None => self.mismatch(&value, ty),
                }
            }
            (Type::Char, Type::Text) => self.alone(value, |_, value| build::concat([value])),
            (Type::Int, Type::Float) => self.alone(value, |_, value| build::to_float(&value)),
            (Type::Function(own), Type::Function(all)) => {
                self.learn_signature(&[own, all].concat(), &[], Type::Unknown, span);
                value.with_type(ty)
            }
            (Type::Named(_), _) | (_, Type::Named(_)) => {
                let held = value.ty.held();
                self.coerce(value.with_type(held), ty.held()).with_type(ty)
            }
            (own, _) if own.is_container() && ty.is_container() => self.container(value, ty),
            _ => self.mismatch(&value, ty),
        }
    }

    /// `build` on `value`, which it gets without effects.
    pub(super) fn alone(
        &mut self,
        value: Expr,
        build: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        self.in_order(vec![value], 0, |checker, mut args| build(checker, args.remove(0)))
    }

    fn mismatch(&mut self, value: &Expr, ty: Type) -> Expr {
        self.refuse(value.span, format!("this is {}, where {ty} is needed", value.ty))
    }

    fn widened(&mut self, value: Expr, union: Type) -> Expr {
        // A union tells its variants apart by how they are held.
        let variants = union.variants();
        for (at, one) in variants.iter().enumerate() {
            let is_held_alike = |other: &&Type| one.held().is_of_kind(other.held(), Widening::NONE);
            if let Some(other) = variants[..at].iter().find(is_held_alike) {
                let construct = format!("a value that is sometimes {other} and sometimes {one}");
                return self.refuse(value.span, outside(&construct));
            }
        }
        op(Op::Widen, [value]).with_type(union)
    }

    fn container(&mut self, value: Expr, ty: Type) -> Expr {
        // What `ty` leaves open stays as it is.
        let ty = if has_unknown(ty) && ty.is_of_kind(value.ty, Widening::NONE) {
            ty.merge(value.ty, Widening::BOTH)
        } else {
            ty
        };
        if ty == value.ty {
            return value;
        }
        let item = ty.item();
        match (&value.kind, value.ty, ty) {
            (ExprKind::List(items), _, Type::List(_))
            | (ExprKind::Parts(items), Type::Tuple(_), Type::List(_)) => {
                let items = items.iter().map(|it| self.stored(it.clone(), item)).collect();
                self.in_order(items, 0, |_, items| Expr::new(ExprKind::List(items), ty))
            }
            (ExprKind::Map(entries), _, Type::Map(_)) => {
                let types = [Type::Text, item].into_iter().cycle();
                let entries = entries.iter().zip(types).map(|(it, ty)| self.stored(it.clone(), ty));
                let entries = entries.collect();
                self.in_order(entries, 0, |_, entries| Expr::new(ExprKind::Map(entries), ty))
            }
            (ExprKind::Op(Op::Chars(_), _), _, Type::List(&Type::Text)) => value.with_type(ty),
            (ExprKind::Op(Op::Filled, args), _, Type::List(_)) => {
                op(Op::Filled, [self.stored(args[0].clone(), item), args[1].clone()])
            }
            (ExprKind::Parts(parts), ..) => self
                .in_order(parts.clone(), 0, |checker, parts| checker.of_parts(&value, parts, ty)),
            (_, own, _)
                if is_vague_form_of(own, ty)
                    && !is_reordered(own, ty)
                    && (self.demand(&value, ty) || !self.is_program()) =>
            {
                value.with_type(ty)
            }
            // Nothing was ever put into it.
            (_, Type::List(&Type::Unknown), Type::List(_))
            | (_, Type::Map(&Type::Unknown), Type::Map(_)) => {
                self.pass.has_unknowns = true;
                build::then(value, build::placeholder(ty))
            }
            (_, Type::List(_), Type::List(_)) => {
                self.alone(value, |checker, list| checker.each_item(list, item))
            }
            (_, Type::Map(_), Type::Map(_)) => self.alone(value, |checker, map| {
                let entry = Type::tuple(&[Type::Text, item]);
                op(Op::FromEntries, [checker.each_item(op(Op::Entries, [map]), entry)])
            }),
            (_, Type::Tuple(_) | Type::Record(_), _) => {
                let mut before = Vec::new();
                let whole = self.named("value", value, &mut before);
                let parts = (0..whole.ty.parts().len()).map(|at| build::field(&whole, at));
                build::block(before, self.of_parts(&whole, parts.collect(), ty))
            }
            _ => self.mismatch(&value, ty),
        }
    }

    /// The literal `record`. Where records are shared, no copy may reorder it later, so it gets the
    /// order of the first with its fields now.
    pub(super) fn in_usual_order(&mut self, record: Expr) -> Expr {
        let (Type::Record(fields), Lists::Shared) = (record.ty, self.reader.rules.lists) else {
            return record;
        };
        let names = fields.iter().map(|field| field.name).collect();
        let first = self.known.field_orders.entry(names).or_insert(fields).iter();
        let own = first.filter_map(|first| fields.iter().find(|it| it.name == first.name));
        let ty = Type::record(&own.copied().collect::<Vec<_>>());
        self.coerce(record, ty)
    }

    /// A `ty` made of the `parts` of `whole`, a tuple or record.
    fn of_parts(&mut self, whole: &Expr, parts: Vec<Expr>, ty: Type) -> Expr {
        let kind = match (whole.ty, ty) {
            (Type::Tuple(own), Type::Tuple(all)) if own.len() == all.len() => ExprKind::Parts(
                parts.into_iter().zip(all).map(|(it, ty)| self.stored(it, *ty)).collect(),
            ),
            (Type::Tuple(_), Type::List(item)) => {
                ExprKind::List(parts.into_iter().map(|it| self.stored(it, *item)).collect())
            }
            (Type::Record(own), Type::Record(all)) => {
                let mut ordered = Vec::new();
                for (position, field) in all.iter().enumerate() {
                    let Some((at, _)) = whole.ty.field(field.name) else {
                        return self.mismatch(whole, ty);
                    };
                    let is_news = (at != position || own.len() != all.len())
                        && !self.known.has_reordered_fields;
                    self.known.has_reordered_fields |= is_news;
                    ordered.push(self.stored(parts[at].clone(), field.ty));
                }
                ExprKind::Parts(ordered)
            }
            (Type::Record(own), Type::Map(item)) => {
                let entry = |(field, part): (&requote_ir::Field, Expr)| {
                    [build::text(field.name), self.stored(part, *item)]
                };
                ExprKind::Map(own.iter().zip(parts).flat_map(entry).collect())
            }
            _ => return self.mismatch(whole, ty),
        };
        Expr::new(kind, ty)
    }

    fn each_item(&mut self, list: Expr, item: Type) -> Expr {
        let sample = build::unit().with_type(list.ty.item()).at(list.span);
        let param = self.stand_in("item", &sample, Role::Argument);
        let body = self.coerce(self.read(param, list.span), item);
        let id = self.closure_id(list.span);
        self.program.signatures[id.0] =
            requote_ir::Signature { params: vec![sample.ty], returns: item, effect: Effect::None };
        let closure =
            Closure { id, params: vec![param], returns: item, effect: Effect::None, body };
        op(Op::Map, [list, Expr::new(ExprKind::Closure(Rc::new(closure)), Type::function(&[id]))])
    }

    pub(crate) fn list_of(&mut self, items: Vec<Expr>) -> Expr {
        let item = items.iter().fold(Type::Unknown, |all, item| self.merge(all, item.ty));
        let items = items.into_iter().map(|value| self.stored(value, item)).collect();
        self.in_order(items, 0, |_, items| Expr::new(ExprKind::List(items), item.list()))
    }
}
