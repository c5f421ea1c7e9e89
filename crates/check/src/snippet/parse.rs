//! The grammar of snippets. Their tokens are Rust's.

use std::{cell::RefCell, rc::Rc};

use requote_ir::{Form, Type};
use requote_syntax::{Dialect, TextRange, Tree};
use rustc_hash::FxHashMap;

use crate::{
    Arity, Associativity, Cursor, Definition, Junction, Lexicon, Loop, Node, NodeKind, Parameter,
    ParameterKind, Parsed, Statement, StatementKind, Terminator, Token, TokenKind,
};

static LEXICON: Lexicon = Lexicon {
    symbols: &[
        "..=", "**=", "<<=", ">>=", "..", "**", "==", "!=", "<=", ">=", "&&", "||", "??", "<<",
        ">>", "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "#{",
    ],
    is_word: |c| c.is_alphanumeric() || c == '_',
};

#[derive(Clone)]
pub(crate) struct Snippet {
    pub(crate) definition: Rc<Definition>,
    pub(crate) is_inlined: bool,
}

impl Snippet {
    /// The same source gives the very same definition, which is how its helper is found again.
    pub(crate) fn parse(source: &'static str) -> Result<Self, String> {
        thread_local!(static PARSED: RefCell<FxHashMap<&'static str, Result<Snippet, String>>> = RefCell::default());
        PARSED.with_borrow_mut(|parsed| {
            parsed.entry(source).or_insert_with(|| Self::read(source)).clone()
        })
    }

    fn read(source: &str) -> Result<Self, String> {
        let tree = Tree::parse(source, Dialect::Rust);
        let mut cursor = Cursor::new(&tree, tree.root(), &LEXICON);
        let is_inlined = !cursor.eat("fn");
        let parsed = if is_inlined { closure(&mut cursor) } else { function(&mut cursor) };
        match parsed.and_then(|it| if cursor.at_end() { Ok(it) } else { Err(cursor.unexpected()) })
        {
            Ok(definition) => Ok(Self { definition, is_inlined }),
            Err(failure) => Err(format!("{} in `{source}`", failure.message)),
        }
    }
}

fn parameter(cursor: &mut Cursor<'_>) -> Parsed<Parameter> {
    let kind = if cursor.eat("&") { ParameterKind::InOut } else { ParameterKind::Plain };
    Ok(Parameter { name: cursor.name()?.to_owned(), ty: Type::Unknown, kind })
}

fn definition(name: &str, params: Vec<Parameter>, body: Vec<Statement>) -> Rc<Definition> {
    Rc::new(Definition {
        name: name.to_owned(),
        span: TextRange::default(),
        params,
        returns: Type::Unknown,
        arity: Arity::Exact,
        body,
    })
}

fn function(cursor: &mut Cursor<'_>) -> Parsed<Rc<Definition>> {
    let name = cursor.name()?;
    cursor.expect("(")?;
    Ok(definition(name, cursor.list(")", parameter)?, block(cursor)?))
}

fn closure(cursor: &mut Cursor<'_>) -> Parsed<Rc<Definition>> {
    let params = if cursor.eat("||") {
        Vec::new()
    } else {
        cursor.expect("|").and_then(|()| cursor.list("|", parameter))?
    };
    let span = cursor.peek().span;
    let body = if cursor.at("{") {
        block(cursor)?
    } else {
        vec![Statement { kind: statement(cursor)?, span }]
    };
    Ok(definition("", params, body))
}

fn block(cursor: &mut Cursor<'_>) -> Parsed<Vec<Statement>> {
    cursor.block(Terminator::Brace, statement)
}

fn names(cursor: &mut Cursor<'_>) -> Parsed<Vec<String>> {
    cursor.list(")", |cursor| cursor.name().map(str::to_owned))
}

fn statement(cursor: &mut Cursor<'_>) -> Parsed<StatementKind> {
    let span = cursor.peek().span;
    if cursor.eat("let") {
        cursor.eat("mut");
        let names = if cursor.eat("(") { Err(names(cursor)?) } else { Ok(cursor.name()?) };
        cursor.expect("=")?;
        return Ok(match names {
            Ok(name) => StatementKind::Let(name.to_owned(), Type::Unknown, expr(cursor)?),
            Err(names) => StatementKind::Unpack(names, expr(cursor)?),
        });
    }
    if cursor.eat("for") {
        return for_loop(cursor);
    }
    if cursor.eat("while") {
        return Ok(StatementKind::While(expr(cursor)?, block(cursor)?));
    }
    if cursor.eat("loop") {
        return Ok(StatementKind::While(Node::new(NodeKind::Bool(true), span), block(cursor)?));
    }
    if cursor.eat("throw") {
        return Ok(StatementKind::Throw(expr(cursor)?));
    }
    if ["break", "continue", "return"].iter().any(|word| cursor.at(word)) {
        return cursor.jump(expr);
    }
    let kind = if cursor.at("if") {
        StatementKind::Expression(operand(cursor)?)
    } else {
        cursor.assignment(expr)?
    };
    Ok(match kind {
        StatementKind::Expression(node) if cursor.at(";") => StatementKind::Discard(node),
        kind => kind,
    })
}

fn for_loop(cursor: &mut Cursor<'_>) -> Parsed<StatementKind> {
    let names = if cursor.eat("(") { Err(names(cursor)?) } else { Ok(cursor.name()?) };
    cursor.expect("in")?;
    let first = expr(cursor)?;
    let name = match names {
        Ok(name) => name.to_owned(),
        Err(names) => return Ok(StatementKind::unpacking_for(names, first, block(cursor)?)),
    };
    let over = match () {
        () if cursor.eat("..") => Loop::Until(first, expr(cursor)?),
        () if cursor.eat("..=") => Loop::Through(first, expr(cursor)?),
        () => Loop::Each(first),
    };
    Ok(StatementKind::For(name, Box::new(over), block(cursor)?))
}

fn operator(token: &Token<'_>) -> Option<(u8, Associativity)> {
    const LEVELS: [&str; 10] =
        ["||", "&&", "== != < <= > >=", "??", "|", "^", "&", "<< >>", "+ -", "* / %"];
    let level = LEVELS.iter().position(|level| level.split(' ').any(|symbol| token.is(symbol)));
    match level {
        Some(level) => Some((level as u8, Associativity::Left)),
        None => token.is("**").then_some((LEVELS.len() as u8, Associativity::Right)),
    }
}

fn expr(cursor: &mut Cursor<'_>) -> Parsed<Node> {
    cursor.binary(0, operator, unary).map(with_junctions)
}

fn with_junctions(node: Node) -> Node {
    let span = node.span;
    let NodeKind::Apply(Form::Infix, name, sides) = &node.kind else { return node };
    let [left, right] = [0, 1].map(|at| with_junctions(sides[at].clone()));
    match name.as_str() {
        "&&" => Node::lazy(left, Junction::And, right),
        "||" => Node::lazy(left, Junction::Or, right),
        "??" => Node::lazy(left, Junction::Otherwise, right),
        _ => Node::apply(Form::Infix, name, vec![left, right], span),
    }
}

fn unary(cursor: &mut Cursor<'_>) -> Parsed<Node> {
    let span = cursor.peek().span;
    if cursor.at("-") || cursor.at("!") {
        let sign = cursor.bump().text;
        return Ok(Node::apply(Form::Prefix, sign, vec![unary(cursor)?], span));
    }
    let mut node = operand(cursor)?;
    loop {
        node = if cursor.eat("[") {
            let index = expr(cursor)?;
            cursor.expect("]")?;
            Node::apply(Form::Index, "", vec![node, index], span)
        } else if cursor.eat(".") {
            let name = cursor.bump().text;
            match cursor.eat("(") {
                true => Node::apply(
                    Form::Method,
                    name,
                    [vec![node], cursor.list(")", expr)?].concat(),
                    span,
                ),
                false => name
                    .split('.')
                    .fold(node, |whole, it| Node::apply(Form::Field, it, vec![whole], span)),
            }
        } else {
            return Ok(node);
        };
    }
}

fn operand(cursor: &mut Cursor<'_>) -> Parsed<Node> {
    let span = cursor.peek().span;
    if cursor.at("|") || cursor.at("||") {
        return Ok(Node::new(NodeKind::Closure(closure(cursor)?), span));
    }
    if cursor.at("{") {
        return Ok(Node::new(NodeKind::Block(block(cursor)?), span));
    }
    let token = cursor.bump();
    let kind = match (&token.kind, token.text) {
        (TokenKind::Number, digits) => return Ok(Node::number(digits, span)),
        (TokenKind::Literal(node), _) => {
            return Ok(cursor.literal(node, |_, _| Node::outside(span, "a hole")));
        }
        (TokenKind::Word, "true" | "false") => NodeKind::Bool(token.text == "true"),
        (TokenKind::Word, "if") => cursor.conditional(expr, block, operand)?,
        (TokenKind::Word, name) if cursor.eat("(") => {
            NodeKind::Apply(Form::Function, name.to_owned(), cursor.list(")", expr)?)
        }
        (TokenKind::Word, name) => NodeKind::Name(name.to_owned()),
        (_, "[") => NodeKind::List(cursor.list("]", expr)?),
        (_, "#{") => cursor.expect("}").map(|()| NodeKind::Map(Vec::new()))?,
        (_, "(") => {
            let mut parts = cursor.list(")", expr)?;
            match parts.len() {
                0 => NodeKind::Unit,
                1 => return Ok(parts.remove(0)),
                _ => NodeKind::Tuple(parts),
            }
        }
        _ => return Err(token.unexpected()),
    };
    Ok(Node::new(kind, span))
}
