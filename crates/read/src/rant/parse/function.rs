//! Functions and lambdas.

use std::rc::Rc;

use requote_ir::Type;
use requote_syntax::TextRange;

use super::{
    names::{self, Definer, Name, Reach, out_of_reach},
    scopes::{Binding, Holding, Meaning, Nesting, Signature},
    state::{Formats, Parser, Spacing},
    survey::{CLOSURES, Global},
};
use crate::{
    Cursor, Definition, Node, NodeKind, Parameter, ParameterKind, Parsed, Statement, StatementKind,
    rant::{
        builtins::formats::NumberFormat,
        nodes::{self, statement},
        output::{Context, Item, ItemKind, Kinds},
    },
};

/// The position and name of each optional parameter that has no default.
type WithoutDefault = Vec<(usize, String)>;

impl<'t> Parser<'t> {
    pub(super) fn lambda(&mut self, cursor: &mut Cursor<'t>, span: TextRange) -> Parsed<Node> {
        cursor.expect("[")?;
        cursor.expect("?")?;
        self.closure(cursor, span)
    }

    fn closure(&mut self, cursor: &mut Cursor<'t>, span: TextRange) -> Parsed<Node> {
        let (definition, signature) = self.function(cursor, CLOSURES, span)?;
        Ok(as_value(Node::new(NodeKind::Closure(Rc::new(definition)), span), &signature))
    }

    pub(super) fn definition(
        &mut self,
        cursor: &mut Cursor<'t>,
        span: TextRange,
    ) -> Parsed<Statement> {
        cursor.expect("[")?;
        cursor.bump();
        let path = self.path(cursor)?;
        let Some(target) = path.as_name() else {
            let closure = self.closure(cursor, span)?;
            let body = self.set(path, None, closure, span);
            return Ok(nodes::discarded(Node::new(NodeKind::Block(body), span)));
        };
        self.found.entry(target.text).is_function = true;
        let is_variable = self.known.holds(target.text, |name| name.is_assigned)
            || (target.reach == Reach::Global
                && self.known.global(target.text) == Some(Global::Variable));
        if is_variable {
            let closure = self.closure(cursor, span)?;
            let definition = self.define(target, Definer::Variable, Some(closure));
            return Ok(statement(
                definition.map_or(StatementKind::Blank, |definition| definition.kind),
                span,
            ));
        }
        let (definition, signature) = self.function(cursor, target.text, span)?;
        Ok(match self.function_name(target, signature) {
            Some(name) => statement(
                StatementKind::Function(Rc::new(Definition {
                    name,
                    span: target.span,
                    ..definition
                })),
                span,
            ),
            None => out_of_reach(target.span),
        })
    }

    /// Binds a function, unless its scope is out of reach.
    fn function_name(&mut self, target: Name<'t>, signature: Signature) -> Option<String> {
        let Reach::Outward(outward) = target.reach else {
            let is_plain = self.scopes.is_top_level();
            let global = &mut self.found.entry(target.text).global;
            *global = Some(if global.is_none() && is_plain {
                Global::Function
            } else {
                Global::Variable
            });
            self.global_functions.insert(target.text, signature);
            return Some(self.global_name(target.text));
        };
        let meaning = Meaning::Function(signature);
        match self.scopes.innermost(target.text).filter(|_| outward == 0).cloned() {
            Some(Binding { name, meaning: Meaning::Declared, depth }) => {
                self.scopes.bind(target.text, 0, Binding { name: name.clone(), meaning, depth });
                return Some(name);
            }
            Some(Binding { meaning: Meaning::Empty(start), .. }) => {
                self.found.declarations.insert(start);
                // The two are one definition.
                self.found.entry(target.text).definitions -= 1;
            }
            _ => {}
        }
        self.scopes.reaches(outward).then(|| self.declare(target.text, outward, meaning))
    }

    /// Reads the parameters and the body of the function that the source calls `source`.
    fn function(
        &mut self,
        cursor: &mut Cursor<'t>,
        source: &'t str,
        span: TextRange,
    ) -> Parsed<(Definition, Signature)> {
        let outer = (
            self.renderer.function.replace(span.start()),
            std::mem::take(&mut self.blocks),
            self.blocks_run,
        );
        self.functions.push(source);
        let formats = self.formats;
        self.formats = Formats { spacing: Spacing::Inherited, numbers: NumberFormat::default() };
        let read = self.scoped(Nesting::Kept, |parser| {
            let (params, optional) = parser.parameters(cursor)?;
            cursor.eat("@text");
            cursor.expect("{")?;
            let items = parser.sequence(cursor);
            // Branches may give a text or a number, if no caller can tell.
            let is_shown = parser.known.holds(source, |name| name.is_only_shown)
                && items.iter().any(may_give_text);
            let (result, gives) = if is_shown {
                (Context::Shown, Kinds::TEXT)
            } else {
                (Context::Kept, Kinds::of_body(&items))
            };
            let body = parser.renderer.function_body(items, result, span);
            let definition = Definition::anonymous(params, body, span);
            Ok((
                definition,
                Signature { gives, runs_blocks: parser.blocks_run > outer.2, optional },
            ))
        });
        self.functions.pop();
        self.formats = formats;
        (self.renderer.function, self.blocks, self.blocks_run) = outer;
        read
    }

    fn parameters(&mut self, cursor: &mut Cursor<'t>) -> Parsed<(Vec<Parameter>, WithoutDefault)> {
        let (mut params, mut optional) = (Vec::new(), Vec::new());
        while cursor.eat(":") || cursor.eat(";") {
            cursor.eat("@text");
            let (span, source) = (cursor.peek().span, names::word(cursor)?);
            let mut holding = Holding::Unknown;
            let kind = if cursor.eat("?") {
                ParameterKind::Optional(self.optional_operand(cursor).unwrap_or_else(|| {
                    holding = Holding::Optional;
                    optional.push((params.len(), source.to_owned()));
                    nodes::nothing(span)
                }))
            } else if cursor.eat("*") || cursor.eat("+") {
                ParameterKind::Rest
            } else {
                ParameterKind::Plain
            };
            let name = self.declare(source, 0, self.variable(source, holding, Kinds::all()));
            params.push(Parameter { name, ty: Type::Unknown, kind });
        }
        cursor.expect("]")?;
        Ok((params, optional))
    }
}

/// A function as a value, whose calls are out of sight.
pub(super) fn as_value(function: Node, signature: &Signature) -> Node {
    match signature.optional.first() {
        Some((_, name)) => {
            function.doubted(format!("an empty `{name}` is taken as one that was not passed"))
        }
        None => function,
    }
}

fn may_give_text(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Text(..) | ItemKind::Jump(_, Some(Node { kind: NodeKind::Text(..), .. })) => true,
        ItemKind::Frame(body) => body.iter().any(may_give_text),
        ItemKind::If(_, then, otherwise) => then.iter().chain(otherwise).any(may_give_text),
        ItemKind::Repeat(repeat) => {
            repeat.separator.iter().map(|(_, item)| item).chain(&repeat.body).any(may_give_text)
        }
        _ => item.gives == Kinds::TEXT,
    }
}
