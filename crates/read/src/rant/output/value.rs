//! Items as one value: an argument, an assigned value, or what a function or the program gives.

use std::rc::Rc;

use requote_ir::{Ending, Form, Lines, Type};
use requote_syntax::TextRange;

use super::{
    flow::{Flow, Kinds, States},
    item::{Exit, Exits, Item, ItemKind, Jump, cover},
    sink::{Sink, Sinks},
    state::{Beside, Context, Pending, Renderer, Setting},
};
use crate::{
    Arity, Definition, Node, NodeKind, Segment, Statement, StatementKind, TEMPORARY,
    rant::{
        builtins::frames,
        nodes::{self, binding, name, statement, through},
    },
};

/// Statements, and the value after them if there is one.
pub(crate) struct Given {
    pub(crate) body: Vec<Statement>,
    pub(crate) value: Option<Node>,
}

impl Given {
    fn into_statements(mut self) -> Vec<Statement> {
        self.body.extend(self.value.map(Statement::from));
        self.body
    }

    fn into_node(self, span: TextRange) -> Node {
        nodes::after(self.body, self.value.unwrap_or_else(|| nodes::nothing(span)), span)
    }
}

impl Renderer {
    pub(crate) fn program(&mut self, mut items: Vec<Item>, span: TextRange) -> Vec<Statement> {
        end_without_return(&mut items);
        let setting = Setting::new(Context::Shown, span);
        let print = |value: Node| {
            let span = value.span;
            statement(StatementKind::Print(value, Ending::None), span)
        };
        if Exits::of(&items).function != Exit::None {
            // The core can only return from a function.
            let (name, start) = ("output-of-program".to_owned(), TextRange::empty(span.start()));
            let call = print(nodes::call(&name, Vec::new(), start));
            let body = self.giving(items, setting, span).into_statements();
            let definition = Definition {
                name,
                span: start,
                params: Vec::new(),
                returns: Type::Unknown,
                arity: Arity::Exact,
                body,
            };
            return vec![statement(StatementKind::Function(Rc::new(definition)), span), call];
        }
        if Flow::of(&items).states().is_flat() && !items.iter().any(|item| item.edits) {
            return self.statements(items, &mut Sinks::new(Sink::Print, Context::Shown), setting);
        }
        let mut given = self.giving(items, setting, span);
        given.body.extend(given.value.map(print));
        given.body
    }

    pub(crate) fn function_body(
        &mut self,
        items: Vec<Item>,
        result: Context,
        span: TextRange,
    ) -> Vec<Statement> {
        let mut setting = Setting::new(result, span);
        if result == Context::Shown {
            setting.pending = Pending::Anything;
        }
        self.giving(items, setting, span).into_statements()
    }

    /// The value of a sequence, with its type.
    pub(crate) fn value(&mut self, items: Vec<Item>, span: TextRange) -> Node {
        self.hoisted(items, span).into_node(span)
    }

    /// The same, for a sequence whose definitions outlast it.
    pub(crate) fn hoisted(&mut self, items: Vec<Item>, span: TextRange) -> Given {
        if items.iter().any(Item::jumps) {
            return Given {
                body: Vec::new(),
                value: Some(Node::outside(span, "a jump inside a value")),
            };
        }
        self.giving(items, Setting::new(Context::Kept, span), span)
    }

    /// Inline items as one text, whatever their types.
    pub(crate) fn shown(&mut self, items: Vec<Item>, span: TextRange) -> Node {
        self.text(items, Setting::new(Context::Shown, span), span)
    }

    pub(super) fn giving(
        &mut self,
        mut items: Vec<Item>,
        mut setting: Setting,
        span: TextRange,
    ) -> Given {
        end_without_return(&mut items);
        if items.iter().any(|item| item.edits) {
            return self.edited(items, setting, span);
        }
        let (flow, result) = (Flow::of(&items), setting.context);
        if flow.states() == States::TEXT {
            setting = Setting::new(result, span);
        }
        let first = items.iter().position(Item::has_output).unwrap_or(items.len());
        let rest = || items[first..].iter().filter(|item| !item.is_trivia());
        let is_straight = match rest().count() {
            1 => rest().all(Item::is_single),
            _ => rest().all(|item| !item.jumps() && (item.is_single() || !item.has_output())),
        };
        if !is_straight {
            let sink = Sink::gathering(&items, result, 0);
            let mut body = Vec::from_iter(sink.declaration(span));
            let value = sink.value(span).filter(|_| !flow.end.is_empty());
            let is_shown = matches!(sink, Sink::Text(_));
            body.extend(self.statements(items, &mut Sinks::new(sink, result), setting));
            return Given {
                body,
                value: value.map(|value| if is_shown { value } else { within(value, result) }),
            };
        }
        let is_text = flow.end == States::TEXT || (result == Context::Shown && flow.end.is_flat());
        let each = setting.with(if is_text { Context::Shown } else { Context::Kept });
        let (body, outputs) = self.actions_first(items, each, result);
        let span = cover(&outputs).unwrap_or(span);
        let value = match <[_; 1]>::try_from(outputs) {
            Ok([only]) => Some(self.single(only, setting)),
            Err(_) if flow.end.is_empty() => None,
            Err(outputs) if is_text => Some(self.text(outputs, each, span)),
            Err(outputs) if outputs.is_empty() => None,
            Err(outputs) => Some(self.side_by_side(outputs, setting, span)),
        };
        Given { body, value }
    }

    /// Separates the items without output from the others, binding those that come before one.
    fn actions_first(
        &mut self,
        items: Vec<Item>,
        each: Setting,
        result: Context,
    ) -> (Vec<Statement>, Vec<Item>) {
        let last = items.iter().rposition(|item| !item.has_output() && !item.is_trivia());
        let (mut body, mut outputs) = (Vec::new(), Vec::new());
        let mut sinks = Sinks::new(Sink::None, result);
        for (at, item) in items.into_iter().enumerate() {
            let is_fixed = matches!(&item.kind, ItemKind::Value(value) if value.is_literal());
            if !item.has_output() {
                body.extend(self.statements(vec![item], &mut sinks, each));
            } else if Some(at) > last || is_fixed || item.is_characters() {
                outputs.push(item);
            } else {
                let (variable, gives) =
                    (format!("{TEMPORARY}value{}", outputs.len() + 1), item.gives);
                outputs.push(Item::value(name(&variable, item.span), gives));
                body.push(binding(&variable, self.single(item, each)));
            }
        }
        (body, outputs)
    }

    /// A frame in which blocks with `@edit` replace the output so far.
    fn edited(&mut self, items: Vec<Item>, setting: Setting, span: TextRange) -> Given {
        if items.iter().any(Item::jumps) {
            return Given {
                body: Vec::new(),
                value: Some(Node::outside(span, "`@edit` beside a jump")),
            };
        }
        let output = format!("{TEMPORARY}output");
        let last = items.iter().rposition(Item::has_output);
        let (mut body, mut so_far) = (Vec::new(), Vec::new());
        for (at, item) in items.into_iter().enumerate() {
            if !item.edits {
                so_far.push(item);
                continue;
            }
            let start = TextRange::empty(item.span.start());
            let may_merge_later = Some(at) != last && !Flow::of(&so_far).end.is_flat();
            let given = self.giving(so_far, Setting::new(Context::Kept, start), start);
            let mut value = given.value.unwrap_or_else(|| nodes::nothing(start));
            if may_merge_later && !matches!(item.kind, ItemKind::Edit(..)) {
                value = value
                    .doubted("if no `@edit` runs, Rant merges this with the later output instead");
            }
            body.extend(given.body.into_iter().chain([binding(&output, value)]));
            so_far =
                vec![Item::value(name(&output, TextRange::empty(item.span.end())), Kinds::all())];
            let mut sinks = Sinks::new(Sink::Edited(output.clone()), Context::Kept);
            body.extend(self.statements(vec![item], &mut sinks, setting));
        }
        let given = self.giving(so_far, setting, span);
        body.extend(given.body);
        Given { body, value: given.value }
    }

    fn side_by_side(&mut self, items: Vec<Item>, setting: Setting, span: TextRange) -> Node {
        let values = items.into_iter().map(|item| match item.kind {
            ItemKind::Space(spaces) => through(frames::space, Node::text(&spaces, item.span)),
            _ => self.single(item, setting.with(Context::Kept)),
        });
        let merge = match setting.context {
            Context::Shown => frames::shown_side_by_side,
            Context::Kept => frames::side_by_side,
        };
        nodes::lowered(merge, values.collect(), span)
    }

    /// The value of an item that [is single](Item::is_single).
    pub(super) fn single(&mut self, item: Item, setting: Setting) -> Node {
        let span = item.span;
        match item.kind {
            ItemKind::Value(value) => self.written(value, item.gives, setting),
            ItemKind::Frame(body) => self.giving(body, setting, span).into_node(span),
            ItemKind::If(test, then, otherwise) => {
                let then = self.giving(then, setting, span).into_statements();
                let mut otherwise = self.giving(otherwise, setting, span).into_statements();
                if otherwise.is_empty() {
                    otherwise.push(nodes::nothing(span).into());
                }
                Node::new(NodeKind::If(Box::new(test), then, Some(otherwise)), span)
            }
            _ if item.is_characters() => self.text(vec![item], setting, span),
            _ => nodes::nothing(span),
        }
    }

    fn written(&mut self, mut value: Node, gives: Kinds, setting: Setting) -> Node {
        if let (NodeKind::Apply(Form::Function, function, _), Context::Shown) =
            (&mut value.kind, setting.context)
        {
            *self.shown_calls.entry(function.clone()).or_default() += 1;
            if function == "join" {
                frames::SHOWN_JOIN.clone_into(function);
            }
        }
        if !gives.contains(Kinds::OTHER) {
            let span = value.span;
            let is_kept = setting.context == Context::Kept || gives == Kinds::TEXT;
            return if is_kept { value } else { Node::shown(vec![value], span) };
        }
        if self.may_change_after(value.span, setting) {
            value = through(if is_copy(&value) { frames::held_copy } else { frames::held }, value);
        }
        match (setting.context, setting.beside) {
            (Context::Shown, Beside::Text) => through(frames::beside_text, value),
            (context, _) => within(value, context),
        }
    }

    pub(super) fn text(&mut self, items: Vec<Item>, setting: Setting, span: TextRange) -> Node {
        let has_text = items.iter().any(|item| matches!(item.kind, ItemKind::Text(..)));
        let beside = if has_text { Beside::Text } else { setting.beside };
        let setting = Setting { beside, ..setting.with(Context::Shown) };
        let (mut segments, mut lines) = (Vec::new(), Lines::Escaped);
        for item in items {
            let segment = match item.kind {
                ItemKind::Text(text, own) => {
                    lines = lines.max(own);
                    Segment::Text(text)
                }
                ItemKind::Space(spaces) => Segment::Text(spaces),
                ItemKind::Value(value) => match value.kind {
                    NodeKind::Int(number) => Segment::Text(number.to_string()),
                    NodeKind::Float(number) if frames::is_plain(number) => {
                        Segment::Text(number.to_string())
                    }
                    _ => Segment::Hole(self.written(value, item.gives, setting)),
                },
                _ => Segment::Hole(self.single(item, setting)),
            };
            match (segments.last_mut(), segment) {
                (Some(Segment::Text(last)), Segment::Text(text)) => last.push_str(&text),
                (_, segment) => segments.push(segment),
            }
        }
        Node::new(NodeKind::Text(segments, lines), span)
    }
}

/// `value` as `context` takes it.
pub(super) fn within(value: Node, context: Context) -> Node {
    match context {
        Context::Kept => value,
        Context::Shown => through(frames::shown, value),
    }
}

/// Whether no variable holds the collection itself that `value` gives.
fn is_copy(value: &Node) -> bool {
    const COPYING: &[&str] =
        &["rev", "sort", "filter", "split", "keys", "values", "zip", "seg", "chunks"];
    match &value.kind {
        NodeKind::Apply(Form::Function, function, _) => COPYING.contains(&function.as_str()),
        NodeKind::Apply(Form::Index, kind, _) => kind == "..",
        kind => matches!(kind, NodeKind::List(_) | NodeKind::Map(_)),
    }
}

/// Leaves out a last `@return` that discards nothing. The end of `items` is that of their function.
fn end_without_return(items: &mut Vec<Item>) {
    let Some(at) = items.iter().rposition(|item| !item.is_trivia()) else { return };
    let has_output = items.iter().any(Item::has_output);
    match &mut items[at].kind {
        ItemKind::Jump(Jump::Return, Some(value)) if !has_output => {
            items[at] = Item::value(value.clone(), Kinds::all());
        }
        ItemKind::Jump(Jump::Return, None) => drop(items.remove(at)),
        _ => {}
    }
}
