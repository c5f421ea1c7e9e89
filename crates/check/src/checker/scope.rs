//! The names of one block, and of the blocks around it.

use std::{cell::RefCell, rc::Rc};

use requote_ir::{Expr, VarId};
use rustc_hash::FxHashMap;

use crate::Definition;

/// Orders bindings and definitions within a pass.
pub(super) type Moment = usize;

/// Tells one [`Definition`] from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Address(*const Definition);

impl Address {
    pub(super) fn of(definition: &Rc<Definition>) -> Self {
        Self(Rc::as_ptr(definition))
    }
}

/// A function's definition, among those that a pass has met.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct DefinitionId(pub(super) usize);

#[derive(Clone)]
pub(super) enum Binding {
    Var(VarId),
    /// An argument of this inlined closure, which has not been seen to change it.
    Value(Expr, Address),
    /// Another name for a place.
    Place(Expr),
    /// The name of this closure, which has not been seen to use it.
    Itself(Address),
}

#[derive(Clone, Copy, Default)]
pub(super) enum Border {
    #[default]
    Block,
    Closure,
    /// A function that sees what was bound when it was defined.
    Function(Moment),
    /// A function that sees no outer variable.
    Sealed,
}

pub(super) struct Found {
    pub(super) binding: Binding,
    /// Whether it is bound in the very block at hand.
    pub(super) is_here: bool,
    /// Whether it is bound outside the closure or function at hand.
    pub(super) is_outer: bool,
}

#[derive(Clone, Default)]
pub(super) struct Scope(Rc<Names>);

#[derive(Default)]
struct Names {
    parent: Option<Scope>,
    border: Border,
    values: RefCell<FxHashMap<String, Vec<(Moment, Binding)>>>,
    functions: RefCell<FxHashMap<String, Vec<(Moment, DefinitionId)>>>,
}

impl Scope {
    pub(super) fn inner(&self, border: Border) -> Self {
        Self(Rc::new(Names { parent: Some(self.clone()), border, ..Names::default() }))
    }

    fn outwards(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.0.parent.as_ref())
    }

    pub(super) fn outermost(&self) -> &Self {
        self.outwards().last().unwrap_or(self)
    }

    pub(super) fn bind(&self, name: &str, moment: Moment, binding: Binding) {
        let mut values = self.0.values.borrow_mut();
        values
            .entry(name.to_owned())
            .or_insert_with(|| Vec::with_capacity(1))
            .push((moment, binding));
    }

    /// Adds a function, in place of those of its name that it `replaces`.
    pub(super) fn define(
        &self,
        name: &str,
        entry: (Moment, DefinitionId),
        replaces: impl Fn(DefinitionId) -> bool,
    ) {
        let mut functions = self.0.functions.borrow_mut();
        let all = functions.entry(name.to_owned()).or_default();
        all.retain(|(_, id)| !replaces(*id));
        all.push(entry);
    }

    /// The variable of this name. With `can_hide`, a later function of that name hides it.
    pub(super) fn value(&self, name: &str, can_hide: bool) -> Option<Found> {
        let (mut until, mut is_outer) = (Moment::MAX, false);
        for (depth, scope) in self.outwards().enumerate() {
            let values = scope.0.values.borrow();
            let bound = values.get(name).and_then(|all| {
                all.iter().rfind(|(moment, _)| *moment < until).or_else(|| all.first())
            });
            if can_hide && let Some(all) = scope.0.functions.borrow().get(name) {
                let defined = all.last().map(|(moment, _)| moment);
                if bound.map(|(moment, _)| moment) < defined {
                    return None;
                }
            }
            if let Some((_, binding)) = bound {
                return Some(Found { binding: binding.clone(), is_here: depth == 0, is_outer });
            }
            match scope.0.border {
                Border::Block => {}
                Border::Closure => is_outer = true,
                Border::Function(moment) => (until, is_outer) = (moment, true),
                Border::Sealed => return None,
            }
        }
        None
    }

    /// The functions of this name in the innermost block that has one.
    pub(super) fn functions(&self, name: &str) -> Vec<DefinitionId> {
        let here = |scope: &Self| {
            Some(scope.0.functions.borrow().get(name)?.iter().map(|(_, id)| *id).collect())
        };
        self.outwards().find_map(here).unwrap_or_default()
    }
}
