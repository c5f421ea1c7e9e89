//! Expressions.

use requote_ir::{Expr, ExprKind, Op, Piece, Type, Unit, build};
use requote_syntax::{MAX_DEPTH, TextRange};

use super::state::{Call, Checker, Usage};
use crate::{Junction, Lists, Meaning, Node, NodeKind, Param, Segment, lower::outside};

/// Bounds the recursion through calls, since a function is checked where it is first called.
const MAX_CALL_DEPTH: usize = 16 * MAX_DEPTH;

/// Whether every target can have a field of this name.
fn is_field_name(key: &str) -> bool {
    key.starts_with(|c: char| c.is_ascii_alphabetic())
        && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl Checker {
    pub(super) fn value(&mut self, node: &Node) -> Expr {
        self.expr(node, Usage::Value)
    }

    pub(super) fn expr(&mut self, node: &Node, usage: Usage) -> Expr {
        let expr = self.unchecked_expr(node, usage);
        if self.is_unchecked(&expr) { self.with_closures_checked(&expr) } else { expr }
    }

    /// Like `expr`, but a closure waits until it is known what is done with it.
    pub(super) fn unchecked_expr(&mut self, node: &Node, usage: Usage) -> Expr {
        let span = self.place_of(node.span);
        if let NodeKind::Name(name) = &node.kind {
            return self.name(name, span, Usage::Value);
        }
        if self.pass.depth == MAX_CALL_DEPTH {
            return self.refuse(
                span,
                format!("calls nest deeper than the limit of {MAX_CALL_DEPTH} levels"),
            );
        }
        let Some(fuel) = self.fuel.checked_sub(1) else { return build::refused(span) };
        self.fuel = fuel;
        self.pass.depth += 1;
        let expr = self.expr_kind(node, span, usage);
        self.pass.depth -= 1;
        // Repeated operands can double the size at every level.
        if expr.size > 8192 + 64 * usize::from(span.len()) {
            return self.refuse(span, "the exact form of this expression would be too large");
        }
        self.sourced(expr, span)
    }

    pub(super) fn condition(&mut self, node: &Node) -> Expr {
        if let NodeKind::Lazy(junction @ (Junction::And | Junction::Or), sides) = &node.kind {
            let (left, right) = (self.condition(&sides[0]), self.condition(&sides[1]));
            return self.both(*junction, left, right).at(self.place_of(node.span));
        }
        let value = self.value(node);
        self.truth(value)
    }

    fn expr_kind(&mut self, node: &Node, span: TextRange, usage: Usage) -> Expr {
        match &node.kind {
            NodeKind::Unit | NodeKind::Unset => build::unit(),
            NodeKind::Int(value) => build::int(*value),
            NodeKind::Float(value) => build::float(*value),
            NodeKind::Bool(value) => build::boolean(*value),
            NodeKind::Char(value) => build::character(*value),
            NodeKind::Text(segments, lines) => self.text(segments, *lines),
            NodeKind::Name(name) => self.name(name, span, Usage::Value),
            NodeKind::Global(name) => self.global(name, span, Usage::Value),
            NodeKind::List(items) => self.list_literal(items),
            NodeKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.value(part)).collect();
                self.in_order(parts, 0, |_, parts| build::tuple(parts))
            }
            NodeKind::Map(entries) => self.map_literal(entries),
            NodeKind::Spread(_) => self.refuse(span, outside("a spread in this place")),
            NodeKind::Labelled(..) => self.refuse(span, outside("a named argument in this place")),
            NodeKind::Closure(definition) => self.closure(definition, span),
            NodeKind::Invoke(nodes) => match nodes.split_first() {
                Some((callee, args)) => {
                    let callee = self.unchecked_expr(callee, Usage::Value);
                    self.invoke_nodes(callee, args, span, usage)
                }
                None => build::unit(),
            },
            NodeKind::Lazy(junction, sides) => {
                let (left, right) = (self.value(&sides[0]), self.value(&sides[1]));
                self.lazy(*junction, left, right)
            }
            NodeKind::Assign(operator, sides) => {
                self.assign(operator.as_deref(), sides, span, usage)
            }
            NodeKind::Doubt(warning, inner) => {
                self.warn(span, warning);
                self.unchecked_expr(inner, usage)
            }
            NodeKind::Apply(form, name, args) => {
                self.apply(Call { form: *form, name, span, usage }, args)
            }
            NodeKind::Op(Op::Pick, choices) => {
                let choices = choices.iter().map(|choice| self.value(choice)).collect();
                build::op(Op::Pick, self.unify(choices).0)
            }
            NodeKind::Op(op @ (Op::And | Op::Or), sides)
                if let [left, right] = sides.as_slice() =>
            {
                let (left, right) = (self.condition(left), self.condition(right));
                self.both(if *op == Op::And { Junction::And } else { Junction::Or }, left, right)
            }
            NodeKind::Op(op, args) => {
                self.apply_chosen(Param::of(*op), Meaning::Op(*op), args, span)
            }
            NodeKind::Lowered(lower, param, args) => {
                self.apply_chosen(&vec![*param; args.len()], Meaning::Lower(*lower), args, span)
            }
            NodeKind::If(condition, then, otherwise) => {
                let condition = self.condition(condition);
                let otherwise = otherwise.as_deref().unwrap_or_default();
                if let Some(only) = self.only_branch(&condition, [then, otherwise]) {
                    return self.block_value(only, span);
                }
                let then = self.block_value(then, span);
                let otherwise = self.block_value(otherwise, span);
                self.if_else(condition, then, otherwise)
            }
            NodeKind::Block(body) => self.block_value(body, span),
            NodeKind::Refused(message) => self.refuse(span, message),
        }
    }

    fn text(&mut self, segments: &[Segment], lines: requote_ir::Lines) -> Expr {
        let mut holes = Vec::new();
        for segment in segments {
            if let Segment::Hole(node) = segment {
                holes.push(self.value(node));
            }
        }
        self.in_order(holes, 0, |checker, holes| {
            let shown = holes.into_iter().map(|hole| checker.show(hole)).collect();
            checker.in_order(shown, 0, |_, shown| {
                let mut shown = shown.into_iter();
                let piece = |segment: &Segment| match segment {
                    Segment::Text(text) => Some(Piece::Text(text.clone())),
                    Segment::Hole(_) => shown.next().map(Piece::Hole),
                };
                build::template(segments.iter().filter_map(piece), lines)
            })
        })
    }

    fn list_literal(&mut self, nodes: &[Node]) -> Expr {
        let is_spread = |node: &Node| matches!(node.kind, NodeKind::Spread(_));
        let item = |node: &Node| match &node.kind {
            NodeKind::Spread(list) => {
                let list = self.value(list);
                self.items(list)
            }
            _ => self.value(node),
        };
        let items = nodes.iter().map(item).collect();
        if !nodes.iter().any(is_spread) {
            return self.list_of(items);
        }
        self.in_order(items, 0, |checker, items| {
            checker.concatenated(items.into_iter().zip(nodes.iter().map(is_spread)))
        })
    }

    /// One list of values, each of them an item or, if it is marked, a list of items.
    pub(super) fn concatenated(&mut self, values: impl Iterator<Item = (Expr, bool)>) -> Expr {
        let values: Vec<_> = values.collect();
        let runs = values.chunk_by(|(_, one), (_, other)| !one && !other);
        let lists = runs.map(|run| match run {
            [(list, true)] => list.clone(),
            _ => self.list_of(run.iter().map(|(item, _)| item.clone()).collect()),
        });
        let lists = lists.collect();
        let (lists, _) = self.unify(lists);
        self.in_order(lists, 0, |checker, lists| {
            // `[list...]` is a new list, not a second name for that one.
            if let ([only], [(_, true)]) = (&lists[..], &values[..])
                && only.root().is_some()
                && checker.rules().lists == Lists::Shared
            {
                return build::slice(only, build::int(0), None, Unit::CodePoint);
            }
            let all = lists.into_iter().reduce(|all, list| build::op(Op::Concat, [all, list]));
            all.unwrap_or_else(|| checker.list_of(Vec::new()))
        })
    }

    fn map_literal(&mut self, entries: &[(Node, Node)]) -> Expr {
        let mut parts = Vec::new();
        for (key, value) in entries {
            let key = self.value(key);
            parts.extend([self.show(key), self.value(value)]);
        }
        self.in_order(parts, 0, |checker, parts| {
            // A later value for the same key wins.
            let mut seen = rustc_hash::FxHashSet::default();
            let is_last = |(key, _): &(&Expr, &Expr)| {
                key.as_text().is_none_or(|key| seen.insert(key.to_owned()))
            };
            let mut entries: Vec<_> =
                parts.chunks(2).rev().map(|it| (&it[0], &it[1])).filter(is_last).collect();
            entries.reverse();
            let are_literal = entries.iter().all(|(key, _)| key.as_text().is_some());
            let names = entries.iter().filter_map(|(key, _)| key.as_text());
            if are_literal && !entries.is_empty() && names.clone().all(is_field_name) {
                let values = entries.iter().map(|(_, value)| (*value).clone());
                return checker.in_usual_order(build::record(names.zip(values)));
            }
            let item =
                entries.iter().fold(Type::Unknown, |all, (_, value)| checker.merge(all, value.ty));
            let entry =
                |(key, value): (&Expr, &Expr)| [key.clone(), checker.stored(value.clone(), item)];
            Expr::new(ExprKind::Map(entries.into_iter().flat_map(entry).collect()), item.map())
        })
    }
}
