//! Variables, and what is learned of their types.

use requote_ir::{Expr, ExprKind, Field, Op, Passing, Role, Type, VarId, Widening, build};
use requote_syntax::{Diagnostic, TextRange};

use super::state::{Checker, Key, VarState};
use crate::{Lists, TEMPORARY, lower::outside};

/// Only a value that holds values of its own type, such as a tree, grows past these.
const DEEPEST_TYPE: usize = 12;
const LARGEST_TYPE: usize = 4096;

/// Takes the parts of `ty` from `budget`, and tells whether they fit in it and in `depth`.
fn fits_within(ty: Type, depth: usize, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else { return false };
    *budget = left;
    ty.parts().into_iter().all(|part| depth > 0 && fits_within(part, depth - 1, budget))
}

pub(super) fn has_unknown(ty: Type) -> bool {
    ty.has(&|part| part == Type::Unknown)
}

/// `whole`, a tuple or record, with another type for one part.
pub(super) fn with_part(whole: Type, at: usize, part: Type) -> Type {
    let mut index = 0;
    whole.map_parts(|own| {
        index += 1;
        if index == at + 1 { part } else { own }
    })
}

/// The map that holds the fields of a record.
pub(super) fn as_map(checker: &Checker, fields: &[Field]) -> Type {
    fields.iter().fold(Type::Unknown, |all, field| checker.merge(all, field.ty)).map()
}

impl Checker {
    pub(crate) fn merge(&self, one: Type, other: Type) -> Type {
        one.merge(other, self.reader.rules.widening)
    }

    /// Like `merge`, for a type that is kept for later passes and so must stop growing.
    pub(super) fn grow(&mut self, known: Type, more: Type, span: TextRange) -> Type {
        let merged = self.merge(known, more);
        if merged == known || fits_within(merged, DEEPEST_TYPE, &mut { LARGEST_TYPE }) {
            return merged;
        }
        let message = outside("a value that holds values of its own type");
        self.known.remarks.push((None, Diagnostic::error(span, message)));
        Type::Foreign
    }

    fn add_var(&mut self, name: &str, span: TextRange, role: Role) -> VarId {
        let is_made_up = name.starts_with(TEMPORARY) || self.frame.snippet.is_some();
        let role = match role {
            Role::Local | Role::Constant if is_made_up => Role::Temporary,
            role => role,
        };
        self.known.vars.push(VarState {
            owner: self.frame.function,
            learned: Type::Unknown,
            stands_for: None,
            first_length: None,
            type_test: None,
            is_made_up,
            is_captured: false,
            is_assigned: false,
            is_changed_in_place: false,
        });
        self.program.add_var(name.trim_start_matches(TEMPORARY), Type::Unknown, span, role)
    }

    /// The variable that is bound at `span`, first to a value of type `ty`.
    pub(super) fn declare(&mut self, name: &str, span: TextRange, role: Role, ty: Type) -> VarId {
        let key = self.key(name, span);
        self.declare_as(key, name, span, role, ty)
    }

    pub(super) fn declare_as(
        &mut self,
        key: Key,
        name: &str,
        span: TextRange,
        role: Role,
        ty: Type,
    ) -> VarId {
        let var = match self.known.var_ids.get(&key) {
            Some(var) => *var,
            None => {
                let var = self.add_var(name, span, role);
                self.known.var_ids.insert(key, var);
                var
            }
        };
        let ty = if ty == Type::Never { Type::Unknown } else { ty };
        self.program.vars[var.0].ty = self.merge(ty, self.known.vars[var.0].learned);
        var
    }

    /// A variable that the source does not have, and that may change.
    pub(super) fn temporary(&mut self, stem: &str, span: TextRange, ty: Type) -> VarId {
        self.declare(&format!("{TEMPORARY}{stem}"), span, Role::Local, ty)
    }

    /// A new name for `value` that never changes. It learns nothing, so no pass needs it again.
    pub(super) fn stand_in(&mut self, stem: &str, value: &Expr, role: Role) -> VarId {
        let var = self.add_var(stem, value.span, role);
        self.program.vars[var.0].ty = value.ty;
        self.known.vars[var.0].stands_for = Some(value.clone());
        var
    }

    pub(super) fn read(&self, var: VarId, span: TextRange) -> Expr {
        build::var(var, self.program[var].ty).at(span)
    }

    /// Widens the type of `var` to hold values of `ty`.
    pub(super) fn learn(&mut self, var: VarId, ty: Type) -> Type {
        let (known, span, role) =
            (self.program[var].ty, self.program[var].span, self.program[var].role);
        let merged = self.grow(known, ty, span);
        if merged != known && merged != Type::Never {
            (self.program.vars[var.0].ty, self.known.vars[var.0].learned) = (merged, merged);
            self.pass.has_learned = true;
            if let Role::Captures(outer) = role {
                self.learn(outer, merged);
            }
        }
        self.program[var].ty
    }

    /// Widens whatever gives `value`, so that it is a `ty` in the next pass. `false` if nothing can.
    pub(super) fn demand(&mut self, value: &Expr, ty: Type) -> bool {
        if is_reordered(value.ty, ty) {
            return false;
        }
        match &value.kind {
            ExprKind::Var(var) => {
                if let Some(origin) = self.known.vars[var.0].stands_for.clone() {
                    return self.demand(&origin, ty);
                }
                let ty = match (self.program[*var].ty, ty) {
                    (_, Type::Named(_) | Type::Union(_) | Type::Foreign) => ty,
                    (Type::Named(named), held) if value.ty != self.program[*var].ty => {
                        Type::named(named.name, held)
                    }
                    _ => ty,
                };
                self.learn(*var, ty);
                true
            }
            ExprKind::Op(op, args) if let Some(whole) = args.first() => match op {
                Op::Index(_) if whole.ty.is_list() => self.demand(whole, ty.list()),
                Op::Entry => self.demand(whole, ty.map()),
                Op::Values => self.demand(whole, ty.item().map()),
                Op::Entries if let Type::Tuple([_, item]) = ty.item() => {
                    self.demand(whole, item.map())
                }
                Op::Enumerate | Op::Zip => {
                    let parts = ty.item().parts().into_iter().rev();
                    args.iter().rev().zip(parts).all(|(list, item)| {
                        list.ty.item() == item || self.demand(list, item.list())
                    })
                }
                Op::Field(at) => self.demand(whole, with_part(whole.ty, *at, ty)),
                Op::Narrow | Op::Lend | Op::Assume(_) => self.demand(whole, ty),
                Op::Slice(_) | Op::Reverse(_) | Op::Filter | Op::SortBy => self.demand(whole, ty),
                _ => false,
            },
            ExprKind::Call(function, _) => {
                self.pass.visits.entry(*function).or_default().is_relied_on = true;
                self.learn_result(*function, ty);
                true
            }
            ExprKind::Invoke(args) if let Type::Function(ids) = args[0].ty => {
                self.learn_signature(ids, &[], ty, value.span);
                true
            }
            ExprKind::Block(_, last) => self.demand(last, ty),
            _ => false,
        }
    }

    /// Flags a change to `var` if that is a constant. One that only names a shared container is none.
    pub(super) fn doubt_constant(&mut self, var: VarId, span: TextRange) {
        let origin = match self.program[var].role {
            Role::Captures(outer) => outer,
            _ => var,
        };
        if self.program[origin].role == Role::Constant && self.reader.rules.lists != Lists::Shared {
            self.warn(span, "this changes a constant, where the source stops or changes a copy");
        }
    }

    /// Notes a change to `var`, and tells whether it may change.
    pub(super) fn note_change(&mut self, var: VarId, change: Change, span: TextRange) -> bool {
        let role = self.program[var].role;
        if role == Role::Free {
            self.refuse(span, outside("changing an outer variable from inside a hole"));
            return false;
        }
        self.doubt_constant(var, span);
        let state = &mut self.known.vars[var.0];
        let seen = match change {
            Change::Whole => &mut state.is_assigned,
            Change::InPlace => &mut state.is_changed_in_place,
        };
        let is_news = !std::mem::replace(seen, true);
        // Only there does a binding depend on later changes.
        let matters = self.sharing == super::state::Sharing::Places || state.type_test.is_some();
        self.pass.has_learned |= is_news && matters;
        self.pass.changes_containers |= change == Change::InPlace;
        if let Role::Captures(outer) = role {
            self.set_passing(var, Passing::InOut);
            self.note_change(outer, change, span);
        }
        true
    }

    pub(super) fn set_passing(&mut self, param: VarId, passing: Passing) {
        let is_new = std::mem::replace(&mut self.program.vars[param.0].passing, passing) != passing;
        if let Some(function) = self.known.vars[param.0].owner.filter(|_| is_new) {
            self.function_changed(function);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    /// The name gets another value.
    Whole,
    /// Its container changes, which every other name of a shared one sees.
    InPlace,
}

/// Whether records in the two types have the same fields in another order, which no variable learns.
pub(super) fn is_reordered(one: Type, other: Type) -> bool {
    one.has(&|part| matches!(part, Type::Record(_)))
        && one.merge(other, Widening::BOTH) != other.merge(one, Widening::BOTH)
}
