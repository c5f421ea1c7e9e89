//! The top level: bindings, functions, and the text that the program prints.

use requote_ir::{Expr, ExprKind, FunctionId, Op, Placement, Rewrite, Stmt, StmtKind, Type};

use super::{
    change::Change,
    lower::Assignments,
    slots::{Shape, Slot, State},
    state::{Frame, NFun, OUTPUT},
    types::equation,
    value::Value,
};
use crate::{Code, Lines, Writing, code};

/// A lone `#` would take the next line with it.
const COMMENT: [&str; 2] = ["#", "##"];

/// One line of the list of printed texts.
enum Printed {
    Text(Value),
    Comment(String, Placement),
}

#[derive(Default)]
pub(super) struct TopLevel {
    pub(super) lines: Lines,
    pub(super) state: State,
    /// The function whose body is the top level.
    entry: Option<FunctionId>,
    printed: Vec<Printed>,
    was_printing: bool,
    /// The engine cannot infer a boolean that is both compared and tested.
    compares_booleans: bool,
}

pub(super) fn expression(cx: &mut Writing<'_>, expr: &Expr) -> Code {
    NFun::new(cx).shown(&Assignments.expr(expr), &State::default()).code
}

pub(super) fn program(cx: &mut Writing<'_>) -> Lines {
    let program = cx.program;
    let mut nfun = NFun::new(cx);
    let mut top = TopLevel { entry: nfun.entry(), ..TopLevel::default() };
    for stmt in &program.body {
        stmt.walk_exprs(&mut |expr| {
            top.compares_booleans |=
                matches!(expr.as_op(), Some((Op::Compare(_), [left, _])) if left.ty == Type::Bool);
        });
    }
    nfun.statements(&program.body, &mut top);
    if let Some(entry) = top.entry {
        nfun.script(&program[entry], &mut top);
    }
    top.lines.blank();
    let TopLevel { lines, printed, entry, .. } = &mut top;
    // An input's check that may throw is the only text that a script with inputs can have.
    let name = if entry.is_some() { nfun.own_name("checks") } else { OUTPUT.to_owned() };
    match printed.as_slice() {
        [] if program.is_library() => {}
        [] => lines.line(equation(name, Code::atom("''"))),
        [Printed::Text(only)] => lines.line(equation(name, only.code.clone())),
        all => {
            lines.open(format!("{name} = ["));
            for printed in all {
                match printed {
                    Printed::Text(text) => lines.line(code![text.code.clone(), ","]),
                    Printed::Comment(text, placement) => lines.comment(COMMENT, text, *placement),
                }
            }
            lines.close("].join('')");
        }
    }
    nfun.write_comments(&mut top);
    nfun.check_recursion();
    top.lines.blank();
    top.lines.append(nfun.cx.take_helpers());
    top.lines
}

impl NFun<'_, '_> {
    /// What a function gives. One without a result gives what it prints, even if that is nothing.
    pub(super) fn signature(&self, id: FunctionId) -> Shape {
        let returns = self.cx.program[id].returns;
        let (result, printed) = ((Slot::Result, returns), (Slot::Printed, Type::Text));
        match (returns, self.printers.contains(&id)) {
            (Type::Unit, _) => vec![printed],
            (_, false) => vec![result],
            (_, true) => vec![result, printed],
        }
    }

    pub(super) fn statements(&mut self, body: &[Stmt], top: &mut TopLevel) {
        for stmt in body {
            self.cx.enter(stmt);
            match &stmt.kind {
                StmtKind::Comment(text, Placement::Trailing) if top.was_printing => {
                    top.printed.push(Printed::Comment(text.clone(), Placement::Trailing));
                }
                StmtKind::Comment(text, Placement::Trailing) if self.comments.is_empty() => {
                    top.lines.comment(COMMENT, text, Placement::Trailing);
                }
                StmtKind::Blank => {
                    self.write_comments(top);
                    top.lines.blank();
                }
                StmtKind::Scope(body) => self.statements(body, top),
                StmtKind::Function(id) if top.entry == Some(*id) => {}
                StmtKind::Function(id) => {
                    self.function(*id);
                    self.write_waiting(top);
                    top.was_printing = false;
                }
                _ => {
                    if let Some(change) = self.change(stmt, &top.state) {
                        self.record(stmt, change, top);
                    }
                }
            }
        }
    }

    fn record(&mut self, stmt: &Stmt, change: Change, top: &mut TopLevel) {
        top.was_printing = matches!(change.shape[..], [(Slot::Printed, _)]);
        if top.was_printing {
            let comments = self.comments.drain(..);
            top.printed.extend(comments.map(|text| Printed::Comment(text, Placement::OwnLine)));
            top.printed.push(Printed::Text(change.value));
            return self.write_waiting(top);
        }
        self.write_waiting(top);
        let Change { shape, value, result, needs_type } = change;
        let stem = self.shape_name(&shape);
        let name = self.claim(&stem);
        // Without its type, the engine may take a list, a char, a rule or `none` for `any`.
        let is_loose = matches!(
            shape[..],
            [(_, Type::List(_) | Type::Char | Type::Union(_) | Type::Function(_))]
        ) || (top.compares_booleans && matches!(shape[..], [(_, Type::Bool)]));
        let is_open = matches!(shape[..], [(_, ty)] if ty.has(&Type::is_open));
        if !is_open && (needs_type || is_loose || value.bits.is_wide()) {
            let is_empty = |value: &Expr| value.kind == ExprKind::List(Vec::new());
            let code = match &stmt.kind {
                StmtKind::Let(_, value) if is_empty(value) => Code::atom("[]"),
                _ => value.code,
            };
            top.lines.line(equation(format!("{name}:{}", self.shape_type(&shape)), code));
            self.unpack(&shape, &name, result, &mut top.state);
            top.printed.extend(top.state.printed.drain(..).map(Printed::Text));
        } else {
            top.lines.line(equation(&name, value.code));
            let slot = if shape[0].0 == Slot::Result { result } else { shape[0].0 };
            top.state.set(slot, Value::sized(Code::atom(name), value.bits));
        }
    }

    pub(super) fn write_comments(&mut self, top: &mut TopLevel) {
        for text in self.comments.drain(..) {
            top.lines.comment(COMMENT, &text, Placement::OwnLine);
        }
    }

    /// The comments and functions that wait. Each function comes before those that split off from it.
    pub(super) fn write_waiting(&mut self, top: &mut TopLevel) {
        self.write_comments(top);
        self.definitions.drain(..).rev().for_each(|definition| top.lines.line(definition));
    }

    fn function(&mut self, id: FunctionId) {
        let (function, name) = (&self.cx.program[id], self.cx.names[id].to_owned());
        let top = std::mem::replace(&mut self.frame, Frame::new(&name, function.returns));
        self.function = Some(id);
        let (mut state, mut params) = (State::default(), Vec::new());
        for param in function.params.iter().copied() {
            let (stem, ty) = (self.slot_name(Slot::Var(param)), self.cx.program[param].ty);
            let name = self.claim(&stem);
            params.push(format!("{name}:{}", self.type_name(ty)));
            state.set(Slot::Var(param), self.declared(name, ty));
        }
        let shape = self.signature(id);
        let body = self.flow(&function.body.iter().collect::<Vec<_>>(), state, &shape);
        let returns = self.shape_type(&shape);
        self.define(&name, params, &returns, body.code);
        (self.frame, self.function) = (top, None);
    }
}
