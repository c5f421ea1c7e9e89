//! Takes out of the last pass what only the checker needs.

use std::rc::Rc;

use requote_ir::{
    Effect, Expr, ExprKind, Function, FunctionId, Op, Program, Rewrite, Role, Stmt, StmtKind, Type,
    Var, VarId, Visibility, build, eval::Run, facts::Facts,
};
use requote_syntax::{Diagnostic, Severity, TextRange};
use rustc_hash::FxHashMap;

use super::{HostName, open::host_names, state::Checker};

pub struct Checked {
    pub program: Program,
    pub facts: Facts,
    /// An error marks code that became a placeholder, and a warning code that may mean something else.
    pub diagnostics: Vec<Diagnostic>,
    pub host_names: Vec<HostName>,
    /// The place of each statement that was checked, at any depth.
    pub statements: Vec<TextRange>,
}

/// Numbers the variables and functions that are left, and settles their types.
struct Compact {
    old_vars: Vec<Var>,
    vars: Vec<Var>,
    var_ids: Vec<Option<VarId>>,
    function_ids: FxHashMap<FunctionId, FunctionId>,
    types: FxHashMap<Type, Type>,
    /// How often each new variable is named, its binding included.
    mentions: Vec<usize>,
    /// Whether a free name can leave a type unknown.
    is_expression: bool,
}

fn plain(ty: Type) -> Type {
    match ty.held() {
        Type::Unknown => Type::Text,
        ty => ty.map_parts(plain),
    }
}

impl Rewrite for Compact {
    fn expr(&mut self, expr: &Expr) -> Expr {
        let expr = expr.rewritten(self);
        match &expr.kind {
            ExprKind::Call(function, args) if self.function_ids[function] != *function => {
                expr.with_kind(ExprKind::Call(self.function_ids[function], args.clone()))
            }
            // The items of a list that stays empty had no type to tell this by.
            ExprKind::Op(Op::Is(variant), args)
                if !matches!(args[0].ty, Type::Union(_))
                    && !args[0].ty.is_open()
                    && args[0].effect == Effect::None =>
            {
                build::boolean(args[0].ty == self.ty(**variant)).at(expr.span)
            }
            ExprKind::Op(Op::Is(variant), args) => {
                expr.with_kind(ExprKind::Op(Op::Is(self.ty(**variant).interned()), args.clone()))
            }
            _ => expr,
        }
    }

    fn stmt(&mut self, stmt: &Stmt, out: &mut Vec<Stmt>) {
        out.push(match stmt.kind {
            StmtKind::Function(id) => {
                Stmt { kind: StmtKind::Function(self.function_ids[&id]), span: stmt.span }
            }
            _ => stmt.rewritten(self),
        });
    }

    fn var(&mut self, var: VarId) -> VarId {
        if let Some(known) = self.var_ids[var.0] {
            self.mentions[known.0] += 1;
            return known;
        }
        let old = self.old_vars[var.0].clone();
        let role = if let Role::Captures(outer) = old.role {
            Role::Captures(self.var(outer))
        } else {
            old.role
        };
        let ty = self.ty(old.ty);
        self.vars.push(Var { ty, role, ..old });
        self.mentions.push(1);
        *self.var_ids[var.0].insert(VarId(self.vars.len() - 1))
    }

    fn ty(&mut self, ty: Type) -> Type {
        match ty {
            Type::Unknown if self.is_expression => ty,
            Type::Int | Type::Text | Type::Bool => ty,
            _ => *self.types.entry(ty).or_insert_with(|| plain(ty)),
        }
    }
}

impl Checker {
    pub(super) fn finish(mut self, run: Rc<Run>) -> Checked {
        self.say_guesses();
        let mut visited: Vec<_> = self.pass.visits.keys().copied().collect();
        visited.sort();
        let mut compact = Compact {
            var_ids: vec![None; self.program.vars.len()],
            old_vars: std::mem::take(&mut self.program.vars),
            vars: Vec::new(),
            function_ids: visited
                .iter()
                .enumerate()
                .map(|(at, id)| (*id, FunctionId(at)))
                .collect(),
            types: FxHashMap::default(),
            mentions: Vec::new(),
            is_expression: !self.is_program(),
        };
        let body = compact.body(&self.program.body);
        let function = |id: &FunctionId| {
            let old = &self.program[*id];
            Function {
                name: old.name.clone(),
                params: old.params.iter().map(|param| compact.var(*param)).collect(),
                returns: compact.ty(old.returns),
                body: compact.body(&old.body),
                ..*old
            }
        };
        let functions = visited.iter().map(function).collect();
        let mut signatures = std::mem::take(&mut self.program.signatures);
        for signature in &mut signatures {
            signature
                .params
                .iter_mut()
                .chain([&mut signature.returns])
                .for_each(|ty| *ty = compact.ty(*ty));
        }
        let mut program = Program { vars: compact.vars, functions, signatures, body };
        super::handover::shorten(&mut program, &compact.mentions);
        self.pass.statements.sort_by_key(|span| (span.start(), span.end()));
        self.pass.statements.dedup();
        self.say_skipped();
        Checked {
            facts: Facts::of(&program).with_run(Some(run)),
            program,
            diagnostics: self.pass.diagnostics,
            host_names: host_names(self.pass.carried),
            statements: self.pass.statements,
        }
    }

    /// Says what was taken for granted while types were learned.
    fn say_guesses(&mut self) {
        // A guess in a function that nothing can call changes nothing.
        let is_dead = |function: FunctionId| {
            self.known.instances[function.0].is_root
                && self.program[function].visibility == Visibility::Private
        };
        let matters = |(function, _): &(Option<FunctionId>, Diagnostic)| {
            function.is_none_or(|id| self.pass.visits.contains_key(&id) && !is_dead(id))
        };
        let mut said: Vec<_> = self
            .known
            .remarks
            .iter()
            .filter(|it| matters(it))
            .map(|(_, said)| said.clone())
            .collect();
        for id in self
            .pass
            .visits
            .keys()
            .filter(|id| self.known.instances[id.0].is_root && !is_dead(**id))
        {
            let function = &self.program[*id];
            for (param, given) in function.params.iter().zip(&self.known.instances[id.0].given) {
                let Var { name, ty, .. } = &self.program[*param];
                if *given == Type::Unknown && *ty != Type::Foreign {
                    let message =
                        format!("`{name}` of `{}` is taken as {}", function.name, ty.or_text());
                    said.push(Diagnostic::new(Severity::Note, function.span, message));
                }
            }
        }
        self.pass.diagnostics.extend(said);
    }
}
