//! What is known of an expression, given what is known of each variable and result.

use super::{Constant, Traits, fact::Fact};
use crate::{Expr, ExprKind, Op, Piece, Type, eval::Run};

/// `None` while no value is known to reach the variable or result.
pub(super) struct Values {
    pub(super) vars: Vec<Option<Fact>>,
    pub(super) results: Vec<Option<Fact>>,
}

pub(super) struct Known<'a> {
    pub(super) values: &'a dyn Fn() -> &'a Values,
    /// Of all the characters that the program can come by.
    pub(super) world: Traits,
    pub(super) run: Option<&'a Run>,
}

impl Known<'_> {
    /// `None` for code that no value reaches.
    pub(super) fn fact(&self, expr: &Expr) -> Option<Fact> {
        let mut fact = self.fact_from_code(expr)?;
        let run = self.run.filter(|_| expr.is_observed());
        if let Some(least) = run.and_then(|run| run.least.get(&(expr.span, expr.ty))) {
            fact.least = fact.least.max(*least);
        }
        Some(fact)
    }

    fn anything(&self) -> Fact {
        Fact::made_of(self.world)
    }

    fn fact_from_code(&self, expr: &Expr) -> Option<Fact> {
        let all =
            |exprs: &[Expr]| exprs.iter().map(|expr| self.fact(expr)).collect::<Option<Vec<_>>>();
        Some(match &expr.kind {
            ExprKind::Int(value) => Fact::of_constant(Constant::Int(*value)),
            ExprKind::Bool(value) => Fact::of_constant(Constant::Bool(*value)),
            ExprKind::Char(c) => Fact::of_text(c.encode_utf8(&mut [0; 4])),
            ExprKind::Text(pieces, _) => self.template(pieces)?,
            ExprKind::Var(var) => {
                (self.values)().vars.get(var.0).cloned().unwrap_or_else(|| Some(self.anything()))?
            }
            // No `return` carries this value.
            ExprKind::Call(..) if expr.ty == Type::Unit => Fact::NOTHING,
            ExprKind::Call(function, _) => (self.values)()
                .results
                .get(function.0)
                .cloned()
                .unwrap_or_else(|| Some(self.anything()))?,
            ExprKind::List(items) => {
                let items = all(items)?;
                let list = Constant::list(items.iter().map(|item| item.constant().cloned()));
                Fact { values: list.map(|list| vec![list]), ..Fact::of_items(items.into_iter()) }
            }
            ExprKind::Unit | ExprKind::Float(_) | ExprKind::Closure(_) => Fact::NOTHING,
            ExprKind::Parts(parts) | ExprKind::Map(parts) => {
                Fact { values: None, ..Fact::of_items(all(parts)?.into_iter()) }
            }
            ExprKind::Op(Op::Assume(_) | Op::Lend, args) => self.fact(args.first()?)?,
            ExprKind::Op(Op::Filter | Op::SortBy, args) => {
                Fact { values: None, ..self.fact(args.first()?)? }
            }
            ExprKind::Op(Op::FindIndex, _) => Fact { least: -1, ..Fact::NOTHING },
            ExprKind::Op(op, _) if op.runs_closure() => self.anything(),
            ExprKind::Invoke(_) => self.anything(),
            ExprKind::Op(op, args) => Fact::of_op(*op, &all(args)?, args),
            ExprKind::If([condition, then, otherwise])
                if let Some(Constant::Bool(holds)) = self.fact(condition)?.constant() =>
            {
                self.fact(if *holds { then } else { otherwise })?
            }
            ExprKind::If([_, then, otherwise]) => match (self.fact(then), self.fact(otherwise)) {
                (Some(then), Some(otherwise)) => then.join(&otherwise),
                (then, otherwise) => then.or(otherwise)?,
            },
            ExprKind::Block(_, value) => self.fact(value)?,
            ExprKind::Never => return None,
            ExprKind::Foreign(..) | ExprKind::Invalid => Fact::FREE,
        })
    }

    fn template(&self, pieces: &[Piece]) -> Option<Fact> {
        let (mut parts, mut least, mut traits) = (Vec::new(), 0, Traits::empty());
        for piece in pieces {
            let (fact, ty) = match piece {
                Piece::Text(text) => (Fact::of_text(text), Type::Text),
                Piece::Hole(hole) => (self.fact(hole)?, hole.ty),
            };
            let is_never_empty =
                fact.least > 0 || matches!(ty, Type::Int | Type::Bool | Type::Char);
            least = least.max(is_never_empty.into());
            if is_never_empty {
                traits.set(Traits::OPEN_LINE, matches!(ty, Type::Int | Type::Bool));
            }
            traits |= fact.traits;
            parts.push(fact);
        }
        let joined = |choice: &[Constant]| {
            Constant::text(&choice.iter().map(Constant::shown).collect::<Option<String>>()?)
        };
        let mut fact =
            Fact::of_each(&parts, joined).unwrap_or(Fact { values: None, least, traits });
        fact.traits.set(
            Traits::NO_ITEMS,
            !parts.is_empty() && parts.iter().all(|part| part.traits.contains(Traits::NO_ITEMS)),
        );
        Some(fact)
    }
}
