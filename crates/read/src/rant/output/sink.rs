//! Items as statements, whose output is printed or gathered in a variable.

use requote_ir::{Ending, Form};
use requote_syntax::TextRange;

use super::{
    flow::{Flow, States},
    item::{Exit, Item, ItemKind, Jump, Looping, Repeat, cover},
    state::{Context, Renderer, Setting},
};
use crate::{
    Node, NodeKind, Statement, StatementKind, TEMPORARY,
    rant::{
        builtins::frames,
        nodes::{self, binding, discarded, int, name, statement},
    },
};

#[derive(Clone)]
pub(super) enum Sink {
    Print,
    /// A text that grows.
    Text(String),
    /// A list of the written values, and whether a space may be among them.
    Parts {
        list: String,
        has_space: bool,
    },
    /// The value that each `@edit` replaces.
    Edited(String),
    /// For items that have no output.
    None,
}

/// The frames that gather output around the code at hand, from the outermost on.
pub(super) struct Sinks {
    open: Vec<Sink>,
    /// How many of them lie outside the innermost repeater.
    outside_step: usize,
    /// What callers do with the function's result.
    result: Context,
}

impl Sink {
    /// A variable to gather `items` in, inside so many others.
    pub(super) fn gathering(items: &[Item], context: Context, depth: usize) -> Self {
        let states = Flow::of(items).states();
        let named = |stem: &str| match depth {
            0 => format!("{TEMPORARY}{stem}"),
            _ => format!("{TEMPORARY}{stem}{}", depth + 1),
        };
        if states == States::TEXT || (context == Context::Shown && states.is_flat()) {
            Self::Text(named("text"))
        } else {
            Self::Parts { list: named("parts"), has_space: items.iter().any(Item::has_space) }
        }
    }

    pub(super) fn declaration(&self, span: TextRange) -> Option<Statement> {
        let span = TextRange::empty(span.start());
        match self {
            Self::Text(text) => Some(binding(text, Node::text("", span))),
            Self::Parts { list, .. } => Some(binding(list, nodes::list(Vec::new(), span))),
            Self::Print | Self::Edited(_) | Self::None => None,
        }
    }

    /// The merged output so far.
    pub(super) fn value(&self, span: TextRange) -> Option<Node> {
        match self {
            Self::Text(variable) | Self::Edited(variable) => Some(name(variable, span)),
            Self::Parts { list, has_space } => {
                let merge = if *has_space { frames::spaced_parts } else { frames::parts };
                Some(nodes::through(merge, name(list, span)))
            }
            Self::Print | Self::None => None,
        }
    }

    fn context(&self) -> Context {
        if matches!(self, Self::Print | Self::Text(_)) { Context::Shown } else { Context::Kept }
    }

    /// Writes `value`, which has the sink's context.
    fn write(&self, value: Node, ending: Ending) -> Statement {
        let span = value.span;
        match self {
            Self::Print => statement(StatementKind::Print(value, ending), span),
            Self::Text(text) => {
                let longer = Node::shown(vec![name(text, span), value], span);
                statement(StatementKind::Assign(text.clone(), longer), span)
            }
            Self::Parts { list, .. } => {
                discarded(Node::apply(Form::Update, "push", vec![name(list, span), value], span))
            }
            Self::Edited(_) => {
                discarded(Node::outside(span, "other output in a block with `@edit`"))
            }
            Self::None => discarded(value),
        }
    }

    fn write_kept(&self, value: Node) -> Statement {
        self.write(super::value::within(value, self.context()), Ending::None)
    }
}

impl Sinks {
    pub(super) fn new(sink: Sink, result: Context) -> Self {
        Self { open: vec![sink], outside_step: 0, result }
    }

    fn top(&self) -> &Sink {
        self.open.last().unwrap_or(&Sink::None)
    }

    /// A jump that hands `value` on to where it goes, after the output so far unless that is replaced.
    fn leave(
        &self,
        jump: Jump,
        mut value: Option<Node>,
        exit: Exit,
        span: TextRange,
    ) -> Vec<Statement> {
        let (outside, left) =
            self.open.split_at(if jump == Jump::Return { 0 } else { self.outside_step });
        let mut out = Vec::new();
        for sink in left.iter().rev().filter(|_| exit == Exit::KeepsOutput) {
            if let Some(so_far) = sink.value(span) {
                out.extend(value.replace(so_far).map(|value| sink.write_kept(value)));
            }
        }
        let kind = match (jump, outside.last()) {
            (Jump::Return, _) if self.result == Context::Shown => {
                let value = value.unwrap_or_else(|| Node::text("", span));
                StatementKind::Return(Some(super::value::within(value, self.result)))
            }
            (Jump::Return, _) => StatementKind::Return(value),
            (_, None) => {
                StatementKind::Discard(Node::outside(span, "a jump with no repeater in sight"))
            }
            (_, Some(sink)) => {
                out.extend(value.map(|value| sink.write_kept(value)));
                if jump == Jump::Break { StatementKind::Break } else { StatementKind::Continue }
            }
        };
        out.push(statement(kind, span));
        out
    }
}

impl Renderer {
    /// The statements that write `items` to the innermost of `sinks`.
    pub(super) fn statements(
        &mut self,
        items: Vec<Item>,
        sinks: &mut Sinks,
        setting: Setting,
    ) -> Vec<Statement> {
        let sink = sinks.top().clone();
        let setting = setting.with(sink.context());
        let (mut out, mut line) = (Vec::new(), Vec::new());
        for item in items {
            // Values stay apart in a list, where their types decide how they merge.
            let joins =
                item.is_characters() || (item.is_inline() && setting.context == Context::Shown);
            if joins {
                let ends_line =
                    matches!(&item.kind, ItemKind::Text(text, _) if text.ends_with('\n'));
                line.push(item);
                if ends_line {
                    out.extend(self.line(std::mem::take(&mut line), &sink, setting));
                }
            } else {
                out.extend(self.line(std::mem::take(&mut line), &sink, setting));
                self.control(item, sinks, setting, &mut out);
            }
        }
        out.extend(self.line(line, &sink, setting));
        out
    }

    fn line(&mut self, mut line: Vec<Item>, sink: &Sink, setting: Setting) -> Option<Statement> {
        let (span, mut ending) = (cover(&line)?, Ending::None);
        if let (ItemKind::Text(text, _), Sink::Print) = (&mut line.last_mut()?.kind, sink)
            && text.ends_with('\n')
        {
            text.pop();
            ending = Ending::LineBreak;
        }
        Some(sink.write(self.text(line, setting, span), ending))
    }

    fn control(
        &mut self,
        item: Item,
        sinks: &mut Sinks,
        setting: Setting,
        out: &mut Vec<Statement>,
    ) {
        let span = item.span;
        match item.kind {
            ItemKind::Action(kind) => out.push(statement(kind, span)),
            ItemKind::Jump(jump, value) => {
                let exit = item.exits.step.max(item.exits.function);
                out.extend(sinks.leave(jump, value, exit, span));
            }
            ItemKind::If(test, then, otherwise) => {
                let then = self.statements(then, sinks, setting);
                let otherwise = self.statements(otherwise, sinks, setting);
                let otherwise = (!otherwise.is_empty()).then_some(otherwise);
                out.push(discarded(Node::new(NodeKind::If(Box::new(test), then, otherwise), span)));
            }
            ItemKind::Repeat(repeat) => {
                self.repeated(*repeat, sinks, setting.in_loop(span), span, out)
            }
            ItemKind::Edit(input, value) => {
                let Sink::Edited(output) = sinks.top() else {
                    return out.push(discarded(Node::outside(span, "`@edit` beside a jump")));
                };
                out.extend(
                    input
                        .map(|input| binding(&input, name(output, TextRange::empty(span.start())))),
                );
                out.push(statement(StatementKind::Assign(output.clone(), value), span));
            }
            ItemKind::Frame(body) if fits(&body, item.exits.step, sinks.top()) => {
                let is_text = Flow::of(&body).states() == States::TEXT;
                let setting = if is_text { Setting::new(setting.context, span) } else { setting };
                out.extend(self.statements(body, sinks, setting));
            }
            ItemKind::Frame(body) if body.iter().any(Item::jumps) => {
                out.extend(self.jumping_frame(body, sinks, setting, span));
            }
            _ => out.push(sinks.top().write(self.single(item, setting), Ending::None)),
        }
    }

    /// A frame that merges its own output, which it must hand on before it jumps.
    fn jumping_frame(
        &mut self,
        mut body: Vec<Item>,
        sinks: &mut Sinks,
        setting: Setting,
        span: TextRange,
    ) -> Vec<Statement> {
        if let Some(at) = body.iter().position(Item::jumps)
            && let ItemKind::Jump(jump, None) = body[at].kind
        {
            let jump_span = body.remove(at).span;
            let mut given = self.giving(body, setting.with(Context::Kept), span);
            given.body.extend(sinks.leave(jump, given.value, Exit::KeepsOutput, jump_span));
            return given.body;
        }
        let end = Flow::of(&body).end;
        let own = Sink::gathering(&body, setting.context, sinks.open.len());
        let mut out = Vec::from_iter(own.declaration(span));
        let value = own.value(span).filter(|_| !States::EMPTY.contains(end));
        sinks.open.push(own);
        out.extend(self.statements(body, sinks, setting));
        sinks.open.pop();
        out.extend(value.map(|value| sinks.top().write_kept(value)));
        out
    }

    fn repeated(
        &mut self,
        repeat: Repeat,
        sinks: &mut Sinks,
        setting: Setting,
        span: TextRange,
        out: &mut Vec<Statement>,
    ) {
        let Repeat { looping, separator, mut body } = repeat;
        if let Some((is_later, separator)) = separator {
            let span = separator.span;
            body.insert(0, Item::branch(is_later, vec![separator], Vec::new(), span));
        }
        let outside_step = std::mem::replace(&mut sinks.outside_step, sinks.open.len());
        let mut body = self.statements(body, sinks, setting);
        sinks.outside_step = outside_step;
        let kind = match looping {
            Looping::Over(variable, steps) => StatementKind::For(variable, Box::new(steps), body),
            Looping::Forever(counter) => {
                if let Some((counter, first)) = counter {
                    let start = TextRange::empty(span.start());
                    out.push(binding(&counter, int(first - 1, start)));
                    let next = Node::assign(name(&counter, start), Some("+="), int(1, start));
                    body.insert(0, discarded(next));
                }
                StatementKind::While(Node::new(NodeKind::Bool(true), span), body)
            }
        };
        out.push(statement(kind, span));
    }
}

/// Whether a frame can write each of its values straight to the `sink` of the frame around it.
fn fits(body: &[Item], step: Exit, sink: &Sink) -> bool {
    let states = Flow::of(body).states();
    match sink {
        // An inner frame hands on what it writes before a jump.
        _ if !body.iter().any(Item::has_output) => true,
        _ if step == Exit::ReplacesOutput || body.iter().any(|item| item.edits) => false,
        Sink::Print | Sink::Text(_) => states.is_flat(),
        Sink::Parts { .. } => (States::EMPTY | States::ONE).contains(states),
        Sink::Edited(_) | Sink::None => false,
    }
}
