//! Follows the scopes of a program, to name temporaries and to rename what would hide too much.

use requote_ir::{Expr, ExprKind, Program, Role, Stmt, StmtKind, VarId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{NameKind, Names, Shadowing};

/// Gives a variable that is used outside its scope, if there is one. No name would be right for it.
pub(super) fn resolve(program: &Program, value: Option<&Expr>, names: &mut Names) -> Option<VarId> {
    let mut families = FxHashMap::<_, Vec<_>>::default();
    for var in (0..program.vars.len()).map(VarId).filter(|var| origin(program, *var) != *var) {
        families.entry(origin(program, var)).or_default().push(var);
    }
    let mut scopes = Scopes {
        program,
        names,
        families,
        visible: FxHashMap::default(),
        bound: Vec::new(),
        pools: FxHashMap::default(),
        renamed: FxHashSet::default(),
        depth: 0,
        live: Vec::new(),
        has_ended: vec![false; program.vars.len()],
        stray: None,
    };
    let ids = || (0..program.vars.len()).map(VarId);
    let free: Vec<_> = ids().filter(|var| program[*var].role == Role::Free).collect();
    scopes.scope(&free, &program.body, value);
    // A lowering may let functions see the top level directly.
    for var in program.body.iter().flat_map(Stmt::binds) {
        scopes.has_ended[var.0] = false;
    }
    for function in &program.functions {
        scopes.scope(&function.params, &function.body, None);
    }
    for var in ids() {
        if scopes.names[var].is_empty() && origin(program, var) == var {
            scopes.rename(var);
        }
    }
    let stray = scopes.stray;
    for var in ids().filter(|var| origin(program, *var) != *var) {
        names.vars[var.0] = names[origin(program, var)].to_owned();
    }
    stray
}

/// A source name, and whether it is only a temporary's suggestion.
type Stem<'a> = (&'a str, bool);

struct Scopes<'a> {
    program: &'a Program,
    names: &'a mut Names,
    /// For an outer variable, the parameters through which functions see it. They share its name.
    families: FxHashMap<VarId, Vec<VarId>>,
    /// The variables in scope, with their depths.
    visible: FxHashMap<Stem<'a>, Vec<(VarId, usize)>>,
    bound: Vec<Stem<'a>>,
    /// The names for the first, second and later temporaries of one stem that are in scope at once.
    pools: FxHashMap<&'a str, Vec<String>>,
    /// The variables that have a name of their own.
    renamed: FxHashSet<VarId>,
    depth: usize,
    /// Every variable in scope, the innermost last.
    live: Vec<VarId>,
    has_ended: Vec<bool>,
    stray: Option<VarId>,
}

impl<'a> Scopes<'a> {
    fn scope(&mut self, vars: &[VarId], body: &[Stmt], value: Option<&Expr>) {
        let (outer, live) = (self.bound.len(), self.live.len());
        self.depth += 1;
        for (at, var) in vars.iter().copied().enumerate() {
            // No target takes two parameters of one name.
            let stem @ (_, is_temporary) = self.stem(var);
            if !is_temporary && vars[..at].iter().any(|other| self.stem(*other) == stem) {
                self.rename(var);
            }
            self.bind(var, &[]);
        }
        body.iter().for_each(|stmt| self.statement(stmt));
        value.into_iter().for_each(|value| self.expr(value));
        self.depth -= 1;
        self.live.drain(live..).for_each(|var| self.has_ended[var.0] = true);
        for stem in self.bound.drain(outer..) {
            self.visible.get_mut(&stem).and_then(Vec::pop);
        }
    }

    fn statement(&mut self, stmt: &Stmt) {
        // Some targets bind a name before they evaluate its value, so the value's own temporaries
        // must not have it.
        let (early, late): (Vec<_>, Vec<_>) = match &stmt.kind {
            StmtKind::Let(..) | StmtKind::Unpack(..) => {
                stmt.binds().iter().partition(|var| self.stem(**var).1)
            }
            _ => Default::default(),
        };
        early.into_iter().for_each(|var| self.bind(var, &[]));
        stmt.exprs().iter().for_each(|expr| self.expr(expr));
        late.into_iter().for_each(|var| self.bind(var, stmt.exprs()));
        match &stmt.kind {
            StmtKind::Assign(var, _) => self.reveal(*var),
            StmtKind::For(var, _, body) => {
                if self.hides_too_much(*var, self.depth + 1, stmt.exprs()) {
                    self.rename(*var);
                }
                // A target may take the item apart in the loop's head.
                if let Some(Stmt { kind: StmtKind::Unpack(parts, _), .. }) = body.first() {
                    for part in parts {
                        if self.hides_too_much(*part, self.depth + 1, stmt.exprs()) {
                            self.rename(*part);
                        }
                    }
                }
                self.scope(&[*var], body, None);
            }
            StmtKind::Try(body, var, handler) => {
                self.scope(&[], body, None);
                self.scope(&[*var], handler, None);
            }
            _ => stmt.bodies().into_iter().for_each(|body| self.scope(&[], body, None)),
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Var(var) => self.reveal(*var),
            ExprKind::Block(body, value) => self.scope(&[], body, Some(value)),
            ExprKind::Closure(closure) => match &closure.body.kind {
                ExprKind::Block(body, value) => self.scope(&closure.params, body, Some(value)),
                _ => self.scope(&closure.params, &[], Some(&closure.body)),
            },
            kind => kind.operands().for_each(|operand| self.expr(operand)),
        }
    }

    fn stem(&self, var: VarId) -> Stem<'a> {
        let var = &self.program[origin(self.program, var)];
        (&var.name, var.role == Role::Temporary)
    }

    fn bind(&mut self, var: VarId, value: &[Expr]) {
        self.has_ended[var.0] = false;
        self.live.push(var);
        let stem @ (name, is_temporary) = self.stem(var);
        // A temporary that has a name already is in repeated code, among other neighbours.
        if (is_temporary && !self.names[var].is_empty())
            || self.hides_too_much(var, self.depth, value)
        {
            self.rename(var);
        }
        if self.renamed.contains(&var) {
            return;
        }
        let visible = self.visible.entry(stem).or_default();
        if is_temporary {
            let pool = self.pools.entry(name).or_default();
            if pool.len() == visible.len() {
                pool.push(self.names.fresh(name, NameKind::Variable));
            }
            self.names.vars[var.0].clone_from(&pool[visible.len()]);
        }
        visible.push((var, self.depth));
        self.bound.push(stem);
    }

    /// Whether the target forbids binding `var` to `value` at `depth` under its name.
    fn hides_too_much(&self, var: VarId, depth: usize, value: &[Expr]) -> bool {
        let others = self.visible.get(&self.stem(var)).into_iter().flatten().rev();
        let mut others = others.filter(|(other, _)| *other != var && !self.renamed.contains(other));
        let Some(&(hidden, its_depth)) = others.next().filter(|_| !self.stem(var).1) else {
            return false;
        };
        let is_captured = |var| self.families.contains_key(&origin(self.program, var));
        match self.names.naming.shadowing {
            _ if is_captured(hidden) || is_captured(var) => true,
            Shadowing::Anywhere => false,
            Shadowing::InnerBlocks => {
                its_depth == depth || value.iter().any(|value| value.mentions(hidden))
            }
            Shadowing::Never => true,
        }
    }

    /// Renames whatever hides `var` here, where it is used. A lowering can bring that about.
    fn reveal(&mut self, var: VarId) {
        if self.has_ended[var.0]
            && self.program[var].role != Role::Free
            && !self.live.contains(&var)
        {
            self.stray.get_or_insert(var);
        }
        let stem @ (_, false) = self.stem(var) else { return };
        let Some(visible) = self.visible.get(&stem).filter(|_| !self.renamed.contains(&var)) else {
            return;
        };
        let Some(at) = visible.iter().rposition(|(other, _)| *other == var) else { return };
        let hiding: Vec<_> = visible[at + 1..].iter().map(|(other, _)| *other).collect();
        hiding.into_iter().for_each(|other| self.rename(other));
    }

    fn rename(&mut self, var: VarId) {
        let var = origin(self.program, var);
        if self.renamed.insert(var) {
            let kind = self.names.naming.kind_of(&self.program[var]);
            self.names.vars[var.0] = self.names.fresh(&self.program[var].name, kind);
            self.renamed.extend(self.families.get(&var).into_iter().flatten());
        }
    }
}

/// The variable itself, if `var` is a parameter through which a function sees an outer one.
pub(crate) fn origin(program: &Program, var: VarId) -> VarId {
    if let Role::Captures(outer) = program[var].role { origin(program, outer) } else { var }
}
