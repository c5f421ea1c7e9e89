//! Methods and the types in their heads.

use requote_ir::Type;
use requote_syntax::TextRange;

use super::state::{Binding, IMPLICIT, Parser};
use crate::{Arity, Cursor, Definition, Failure, Parameter, ParameterKind, Parsed, TokenKind};

impl Parser {
    pub(super) fn method(
        &self,
        cursor: &mut Cursor<'_>,
        name: String,
        span: TextRange,
    ) -> Parsed<Definition> {
        let is_bare = cursor.at("->");
        let (definition, uses_implicit) = self.within_method(|| {
            let params = match cursor.peek().kind {
                TokenKind::Word => vec![self.parameter(cursor)?],
                _ if cursor.at("(") => {
                    cursor.bump();
                    cursor.list(")", |at| self.parameter(at))?
                }
                _ => Vec::new(),
            };
            let annotated = annotation(cursor)?;
            let returns = if cursor.bump().is("<>") { Type::Unit } else { annotated };
            Ok(Definition {
                name,
                span,
                params,
                returns,
                arity: Arity::Exact,
                body: self.body(cursor)?,
            })
        });
        definition.map(|mut definition| {
            if is_bare && uses_implicit {
                definition.params.push((IMPLICIT.to_owned(), Type::Unknown).into());
            }
            definition
        })
    }

    fn parameter(&self, cursor: &mut Cursor<'_>) -> Parsed<Parameter> {
        let binding = if cursor.eat("~") { Binding::Mutable } else { Binding::Fixed };
        let (name, ty) = (cursor.name()?.to_owned(), annotation(cursor)?);
        let kind = match cursor.eat("=") {
            true => ParameterKind::Optional(self.expr(cursor)?),
            false => ParameterKind::Plain,
        };
        self.bind(&name, binding);
        Ok(Parameter { name, ty, kind })
    }
}

pub(super) fn is_at_method(cursor: &mut Cursor<'_>) -> bool {
    let position = cursor.position;
    if cursor.at("(") {
        cursor.skip_group();
        if cursor.at(":") && cursor.nth(1).text.starts_with(char::is_uppercase) {
            cursor.position += 2;
            while cursor.eat("/") && cursor.name().is_ok() {}
        }
    } else if cursor.peek().kind == TokenKind::Word {
        cursor.bump();
    }
    let is_method = cursor.at("->") || cursor.at("<>");
    cursor.position = position;
    is_method
}

/// `: List/Text` and the like. A number's values tell whether it is whole.
pub(super) fn annotation(cursor: &mut Cursor<'_>) -> Parsed<Type> {
    if !cursor.eat(":") {
        return Ok(Type::Unknown);
    }
    let start = cursor.peek().span;
    let mut names = vec![cursor.name()?];
    while cursor.eat("/") {
        names.push(cursor.name()?);
    }
    let ty = names.into_iter().rev().try_fold(Type::Unknown, |inner, name| match name {
        "Text" => Some(Type::Text),
        "Boolean" => Some(Type::Bool),
        "List" => Some(inner.list()),
        "Void" => Some(Type::Unit),
        "Number" | "Scope" | "Method" | "Any" => Some(Type::Unknown),
        _ => None,
    });
    ty.ok_or_else(|| Failure::outside(cursor.since(start), "a declared type"))
}
