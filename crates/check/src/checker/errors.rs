//! Throwing and catching.

use requote_ir::{Expr, Role, Stmt, StmtKind, Type};
use requote_syntax::TextRange;

use super::{scope::Binding, state::Checker, stmt::Tail};
use crate::Statement;

impl Checker {
    pub(crate) fn throw(&mut self, value: Expr, span: TextRange) -> Stmt {
        let value = match self.known.thrown {
            Some(_) => {
                let ty = self.learn_thrown(value.ty, span);
                self.coerce(value, ty)
            }
            // Nothing catches it, so all that matters is what it says.
            None if value.ty.is_container() && !matches!(value.ty, Type::Union(_)) => value,
            None => self.attempt(|checker| Some(checker.show(value.clone()))).unwrap_or(value),
        };
        Stmt { kind: StmtKind::Throw(value), span }
    }

    pub(crate) fn catches(&self) -> bool {
        self.known.thrown.is_some()
    }

    fn learn_thrown(&mut self, ty: Type, span: TextRange) -> Type {
        let merged = self.grow(self.known.thrown.unwrap_or(Type::Unknown), ty, span);
        self.pass.has_learned |= self.known.thrown.replace(merged) != Some(merged);
        merged
    }

    pub(super) fn try_statement(
        &mut self,
        body: &[Statement],
        name: Option<&str>,
        handler: &[Statement],
        span: TextRange,
        tail: Tail,
    ) -> StmtKind {
        self.learn_thrown(Type::Unknown, span);
        let body = self.body(body, tail);
        let thrown = self.learn_thrown(Type::Unknown, span);
        let var = match name {
            Some(name) => self.declare(name, span, Role::Local, thrown),
            None => self.temporary("error", span, thrown),
        };
        let handler = self.scoped(|checker| {
            name.inspect(|name| checker.bind(name, Binding::Var(var)));
            checker.statements(handler, tail)
        });
        self.learn_thrown(self.program[var].ty, span);
        StmtKind::Try(body, var, handler)
    }
}
