//! Variables, functions, classes and modules.

use requote_syntax::TextRange;

use super::{
    operator::Operator,
    state::{Parser, Within},
};
use crate::{
    Failure, Node, Parsed, TokenKind,
    sidef::term::{Class, Function, Kind, Storage, Takes, Variable},
};

impl Parser<'_> {
    /// The declaration that the word at hand starts, if it is such a keyword.
    pub(super) fn declaration(&mut self) -> Parsed<Option<Kind>> {
        let start = self.start();
        let parse: fn(&mut Self, TextRange) -> Parsed<Kind> = match self.cursor.peek().text {
            "var" => |parser, _| parser.binding(Storage::Var),
            "global" => |parser, _| parser.binding(Storage::Global),
            "const" => |parser, _| parser.binding(Storage::Const),
            "define" => |parser, _| parser.binding(Storage::Define),
            "static" => |parser, _| parser.binding(Storage::Static),
            "enum" => |parser, _| parser.binding(Storage::Enum),
            "has" if self.within.class => |parser, _| parser.binding(Storage::Has),
            "del" => |parser, start| {
                parser.variables()?;
                Ok(Kind::Ready(Node::outside(parser.since(start), "`del`")))
            },
            "func" => |parser, start| parser.function(start, false).map(Kind::Function),
            "method" if self.within.class => {
                |parser, start| parser.function(start, true).map(Kind::Function)
            }
            "class" => |parser, _| parser.class(),
            "struct" => |parser, _| {
                let (name, fields) = (parser.path()?, parser.variables()?);
                Ok(Kind::Class(Box::new(Class {
                    name,
                    fields,
                    parents: Vec::new(),
                    body: Vec::new(),
                })))
            },
            "subset" => |parser, _| {
                let (name, parents) = (parser.path()?, parser.parents()?);
                let test = if parser.follows("{") { Some(Box::new(parser.block()?)) } else { None };
                Ok(Kind::Subset(name, parents, test))
            },
            "module" => |parser, _| Ok(Kind::Module(parser.path()?, parser.block()?.body)),
            "import" => |parser, _| {
                Ok(Kind::Import(parser.variables()?.into_iter().map(|name| name.name).collect()))
            },
            "include" => |parser, _| parser.include(),
            _ => return Ok(None),
        };
        self.cursor.bump();
        parse(self, start).map(Some)
    }

    fn binding(&mut self, storage: Storage) -> Parsed<Kind> {
        let variables = self.variables()?;
        let value = if self.eat_on_line("=") { Some(Box::new(self.tight()?)) } else { None };
        Ok(Kind::Declare(storage, variables, value))
    }

    /// One name, or any number between delimiters, where they may have guards and defaults.
    pub(super) fn variables(&mut self) -> Parsed<Vec<Variable>> {
        let delimiters = [("(", ")"), ("|", "|"), ("{", "}"), ("[", "]")];
        let Some((_, closer)) = delimiters.into_iter().find(|(opener, _)| self.eat(opener)) else {
            return Ok(vec![self.variable()?]);
        };
        let mut variables = Vec::with_capacity(1);
        while !self.eat(closer) {
            let is_unnamed = self.at("(") || self.at("{");
            let mut variable =
                if is_unnamed { Variable::plain("", self.start()) } else { self.variable()? };
            if self.eat("<<") || self.eat("<") {
                variable.types.push(self.path()?);
            }
            if is_unnamed || self.follows("{") || self.follows("(") {
                let guard = if self.at("(") { self.brackets() } else { self.block_term() };
                variable.guard = Some(guard?);
            }
            if ["=>", "=", ":"].iter().any(|link| self.eat_on_line(link)) {
                variable.default = Some(self.tight()?);
            }
            variables.push(variable);
            if !self.eat(",") && !self.at(closer) && self.is_on_line() {
                return Err(self.cursor.unexpected());
            }
        }
        Ok(variables)
    }

    /// A name, with or without a type or a sigil before it.
    fn variable(&mut self) -> Parsed<Variable> {
        let (start, takes, mut name) = (self.start(), self.sigil(), self.path()?);
        let mut types = Vec::new();
        if takes == Takes::One && self.at_name() {
            types.push(std::mem::replace(&mut name, self.path()?));
        }
        Ok(Variable { types, takes, ..Variable::plain(&name, self.since(start)) })
    }

    pub(super) fn sigil(&mut self) -> Takes {
        let sigils = [("*", Takes::Array), (":", Takes::Hash)];
        sigils.into_iter().find(|(sigil, _)| self.eat(sigil)).map_or(Takes::One, |(_, takes)| takes)
    }

    /// What follows `func`, `method` or `->`.
    pub(super) fn function(&mut self, start: TextRange, is_method: bool) -> Parsed<Box<Function>> {
        let name = match Operator::at(self.symbols()) {
            Some(operator) if is_method => {
                self.skip(operator.text);
                Some(operator.name.to_owned())
            }
            _ if self.at_name() => Some(self.method_name()?),
            _ => None,
        };
        let span = self.since(start);
        let has_params = self.at("(") || self.at("|") || self.at_name() && !self.cursor.at("is");
        let params = if has_params { self.variables()? } else { Vec::new() };
        let is_cached = self.cursor.eat("is");
        if is_cached {
            self.cursor.expect("cached")?;
        }
        let returns = if self.eat("->") { self.result_classes()? } else { Vec::new() };
        let within = Within { method: self.within.method || is_method, ..self.within };
        let body = self.inside(within, Self::block)?.body;
        Ok(Box::new(Function { name, is_method, is_cached, params, returns, body, span }))
    }

    /// `A` or `(A, B)`.
    fn result_classes(&mut self) -> Parsed<Vec<String>> {
        let term = self.nested(Self::operand)?;
        let terms =
            if let Kind::Group(all) = &term.kind { all } else { std::slice::from_ref(&term) };
        Ok(terms.iter().filter_map(|class| class.as_name().map(str::to_owned)).collect())
    }

    fn class(&mut self) -> Parsed<Kind> {
        let name = if self.at_name() { self.path()? } else { "Anonymous".to_owned() };
        let fields = if self.at("(") { self.variables()? } else { Vec::new() };
        let parents = self.parents()?;
        let within = Within { class: true, method: false, ..self.within };
        let body = self.inside(within, Self::block)?.body;
        Ok(Kind::Class(Box::new(Class { name, fields, parents, body })))
    }

    fn parents(&mut self) -> Parsed<Vec<String>> {
        let mut parents = Vec::new();
        if self.eat_on_line("<<") || self.eat_on_line("<") {
            while self.at_name() {
                parents.push(self.path()?);
                self.eat_on_line(",");
            }
        }
        Ok(parents)
    }

    fn include(&mut self) -> Parsed<Kind> {
        if self.cursor.peek().kind == TokenKind::Word {
            let name = self.path()?;
            return Ok(Kind::Include(name.replace("::", "/"), Some(name)));
        }
        let files = self.nested(Self::operand)?;
        let file = files.as_text();
        let file = file.ok_or_else(|| Failure::outside(files.span, "including several files"))?;
        let stem = [".sf", ".sm"].iter().find_map(|extension| file.strip_suffix(extension));
        Ok(Kind::Include(stem.unwrap_or(file).to_owned(), None))
    }
}
